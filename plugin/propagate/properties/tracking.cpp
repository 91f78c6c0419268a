// SPDX-License-Identifier: MIT

// The properties that control tracking.

#include "propagate/properties/property.h"

namespace mrf {
namespace {

constexpr int kMinSuperpixels = 16;
constexpr int kMaxSuperpixels = 20'000;
constexpr double kMinKernelSize = 0.1;
constexpr double kMaxKernelSize = 1000;

/**
 * GstMrfMethod:
 * @adaptive: uses optical flow and online appearance models
 * @classic: the published method, on superpixels; less accurate, and never recovers from a loss
 *
 * The methods of tracking.
 *
 * Since: 0.1
 */
constexpr std::array kMethods{
    choice(MethodKind::Adaptive, "adaptive", "Uses optical flow and online appearance models"),
    choice(MethodKind::Classic, "classic",
           "The published method, on superpixels; less accurate, and never recovers from a loss"),
    GEnumValue{}};

/**
 * GstMrfSpeedPreset:
 * @fast: less CPU, for a rougher outline
 * @balanced: between fast and best
 * @best: the most accurate matte, for more CPU
 *
 * The limits on the work that the adaptive method does for a frame.
 *
 * Since: 0.1
 */
constexpr std::array kSpeeds{choice(Speed::Fast, "fast", "Less CPU, for a rougher outline"),
                             choice(Speed::Balanced, "balanced", "Between fast and best"),
                             choice(Speed::Best, "best", "The most accurate matte, for more CPU"),
                             GEnumValue{}};

} // namespace

std::vector<Property> trackingProperties()
{
    const Settings &defaults = kDefaults.tracking;
    return {
        /**
         * GstMrfPropagate:max-subjects:
         *
         * How many subjects to track. At 1, all labels of a mask are one subject. Lowering it
         * drops the subjects with the highest numbers.
         *
         * Since: 0.1
         */
        {g_param_spec_int("max-subjects", "Maximum subjects",
                          "Most subjects to track, each with its own matte; above 1, each label "
                          "of a mask is a subject",
                          1, kMaxSubjects, defaults.maxSubjects, kLiveProperty),
         [](PropagateElement &self, GValue *value) {
             write(value, self.options().get().tracking.maxSubjects);
         },
         [](PropagateElement &self, const GValue *value) {
             self.setMaxSubjects(read<int>(value));
         }},
        /**
         * GstMrfPropagate:method:
         *
         * How the subject is tracked. After a change, the new method starts from the last
         * matte.
         *
         * Since: 0.1
         */
        option(enumSpec("method", "Method", "How the subject is tracked",
                        registerEnum("GstMrfMethod", kMethods.data()), defaults.method),
               &Options::tracking, &Settings::method),
        /**
         * GstMrfPropagate:speed-preset:
         *
         * How the adaptive method trades accuracy against CPU time. A change keeps the subject.
         *
         * Since: 0.1
         */
        option(enumSpec("speed-preset", "Speed preset",
                        "How method=adaptive trades accuracy against CPU time",
                        registerEnum("GstMrfSpeedPreset", kSpeeds.data()), defaults.speed),
               &Options::tracking, &Settings::speed),
        /**
         * GstMrfPropagate:n-threads:
         *
         * The number of threads that process each frame, up to 16. 0 means one for each core
         * that the cgroup's CPU quota allows. The output does not depend on it.
         *
         * Since: 0.1
         */
        option(g_param_spec_uint("n-threads", "Threads",
                                 "Threads that share each frame's work, or 0 for one per core; "
                                 "more threads lower latency, and never change the output",
                                 0, G_MAXINT, kDefaults.threads, kLiveProperty),
               &Options::threads),
    };
}

std::vector<Property> classicProperties()
{
    const Settings &defaults = kDefaults.tracking;
    return {
        /**
         * GstMrfPropagate:superpixels:
         *
         * About how many regions the classic method divides a frame into. A subject must cover
         * a few of them, and move less than three from one frame to the next.
         *
         * Since: 0.1
         */
        option(g_param_spec_int("superpixels", "Superpixels",
                                "Number of regions into which method=classic divides a frame; "
                                "more can follow finer outlines",
                                kMinSuperpixels, kMaxSuperpixels, defaults.classic.superpixels,
                                kLiveProperty),
               &Options::tracking, &Settings::classic, &ClassicSettings::superpixels),
        /**
         * GstMrfPropagate:kernel-size:
         *
         * The colour distance, in 8-bit levels, that weakens a path of the classic method's
         * filter by 1/e.
         *
         * Since: 0.1
         */
        option(g_param_spec_double("kernel-size", "Kernel size",
                                   "Colour difference, in 8-bit levels, over which method=classic "
                                   "lets the subject spread; larger crosses stronger edges",
                                   kMinKernelSize, kMaxKernelSize, defaults.classic.kernelSize,
                                   kLiveProperty),
               &Options::tracking, &Settings::classic, &ClassicSettings::kernelSize),
    };
}

} // namespace mrf

// SPDX-License-Identifier: MIT

// The properties that shape or report the result.

#include "propagate/properties/property.h"

namespace mrf {
namespace {

constexpr double kMaxAdjustmentPixels = 256;
constexpr auto kReadOnly =
    static_cast<GParamFlags>(int{G_PARAM_READABLE} | int{G_PARAM_STATIC_STRINGS});

/**
 * GstMrfOutput:
 * @alpha: the video with the matte as its straight alpha
 * @mask: the matte as full-range GRAY8, white on the subject
 * @overlay: the whole frame with the subject outlined, for checking
 * @labels: GRAY8 in which each pixel is its subject's number, or 0
 *
 * The kinds of video that the `src` pad can carry.
 *
 * Since: 0.1
 */
constexpr std::array kOutputs{
    choice(Output::Alpha, "alpha", "The video with the matte as its straight alpha"),
    choice(Output::Mask, "mask", "The matte as full-range GRAY8, white on the subject"),
    choice(Output::Overlay, "overlay", "The whole frame with the subject outlined, for checking"),
    choice(Output::Labels, "labels", "GRAY8 in which each pixel is its subject's number, or 0"),
    GEnumValue{}};

/**
 * GstMrfFallback:
 * @transparent: hide everything
 * @opaque: show everything
 *
 * The mattes for a frame that has no subject.
 *
 * Since: 0.1
 */
constexpr std::array kFallbacks{choice(Fallback::Transparent, "transparent", "Hide everything"),
                                choice(Fallback::Opaque, "opaque", "Show everything"),
                                GEnumValue{}};

} // namespace

std::vector<Property> outputProperties()
{
    return {
        /**
         * GstMrfPropagate:output:
         *
         * What the `src` pad carries. A change renegotiates its caps.
         *
         * Since: 0.1
         */
        option(enumSpec("output", "Output", "What the src pad carries",
                        registerEnum("GstMrfOutput", kOutputs.data()), kDefaults.output),
               &Options::output),
        /**
         * GstMrfPropagate:fallback:
         *
         * The matte before a seed and after a loss. #GstMrfPropagate:grow,
         * #GstMrfPropagate:feather and #GstMrfPropagate:invert do not apply to it.
         *
         * Since: 0.1
         */
        option(enumSpec("fallback", "Fallback",
                        "The matte while there is no subject, before a seed or after a loss",
                        registerEnum("GstMrfFallback", kFallbacks.data()), kDefaults.fallback),
               &Options::fallback),
        /**
         * GstMrfPropagate:blank-hidden:
         *
         * With `output=alpha`, paints black where alpha is 0, so that an element that drops
         * alpha reveals nothing. mrfbackground needs the background, so leave it off there.
         *
         * Since: 0.1
         */
        option(g_param_spec_boolean("blank-hidden", "Blank hidden",
                                    "Paint black where alpha is 0, so that dropping alpha "
                                    "downstream reveals nothing; leave it off for mrfbackground",
                                    kDefaults.blankHidden, kLiveProperty),
               &Options::blankHidden),
        /**
         * GstMrfPropagate:despill:
         *
         * With `output=alpha`, gives soft pixels the subject's own colour, without the old
         * background's. Set it for compositor, and for files with alpha.
         *
         * Since: 0.1
         */
        option(g_param_spec_boolean("despill", "Despill",
                                    "Remove the background's colour from soft edges, for "
                                    "compositor and files with alpha; mrfbackground always does",
                                    kDefaults.despill, kLiveProperty),
               &Options::despill),
    };
}

std::vector<Property> adjustmentProperties()
{
    const MatteAdjustments &adjustments = kDefaults.adjustments;
    return {
        /**
         * GstMrfPropagate:feather:
         *
         * Fades the matte over this many pixels to either side of the boundary, after
         * #GstMrfPropagate:grow.
         *
         * Since: 0.1
         */
        option(g_param_spec_double("feather", "Feather",
                                   "Pixels to either side of the outline over which the matte "
                                   "fades; never affects tracking",
                                   0, kMaxAdjustmentPixels, adjustments.feather,
                                   kControllableProperty),
               &Options::adjustments, &MatteAdjustments::feather),
        /**
         * GstMrfPropagate:grow:
         *
         * Moves the matte's boundary outwards by this many pixels, or inwards if it is
         * negative.
         *
         * Since: 0.1
         */
        option(g_param_spec_double("grow", "Grow",
                                   "Pixels by which the matte grows, or shrinks if negative; "
                                   "never affects tracking",
                                   -kMaxAdjustmentPixels, kMaxAdjustmentPixels, adjustments.grow,
                                   kControllableProperty),
               &Options::adjustments, &MatteAdjustments::grow),
        /**
         * GstMrfPropagate:invert:
         *
         * Hides the subject and shows the rest, after #GstMrfPropagate:grow and
         * #GstMrfPropagate:feather.
         *
         * Since: 0.1
         */
        option(g_param_spec_boolean("invert", "Invert",
                                    "Hide the subject and show the rest; the fallback is not "
                                    "inverted",
                                    adjustments.invert, kControllableProperty),
               &Options::adjustments, &MatteAdjustments::invert),
    };
}

std::vector<Property> statusProperties()
{
    return {
        /**
         * GstMrfPropagate:state:
         *
         * Whether the last frame had a subject. With several, it is `tracking` while any of
         * them is. Each change is notified.
         *
         * Since: 0.1
         */
        {enumSpec("state", "State",
                  "Whether the last frame had a subject in it; each change is notified, and "
                  "posted as an element message named mrfpropagate",
                  stateType(), TrackingState::Unseeded, kReadOnly),
         [](PropagateElement &self, GValue *value) { write(value, self.reporter().state()); }},
        /**
         * GstMrfPropagate:presence:
         *
         * With #GstMrfPropagate:auto-seed, whether somebody is in view, nobody is, or the detector
         * is still looking. Each change is notified.
         *
         * Since: 0.1
         */
        {enumSpec(
             "presence", "Presence",
             "Whether auto-seed has a subject, is still looking, or has found nobody; each "
             "change is notified, and posted as an element message named mrfpropagate-presence",
             presenceType(), Presence::Unknown, kReadOnly),
         [](PropagateElement &self, GValue *value) { write(value, self.reporter().presence()); }},
        /**
         * GstMrfPropagate:confidence:
         *
         * An estimate of the last matte's intersection over union with the true one. It is 0
         * with no subject, and the mean if there are several.
         *
         * Since: 0.1
         */
        {g_param_spec_double("confidence", "Confidence",
                             "Confidence in the last frame's matte, from 0 with no subject to 1", 0,
                             1, 0, kReadOnly),
         [](PropagateElement &self, GValue *value) { write(value, self.reporter().confidence()); }},
        /**
         * GstMrfPropagate:stats:
         *
         * A structure of guint64: the `processed` and `dropped` frames since the start, and the
         * `mean-time` and `max-time` that the last second's frames took, in nanoseconds.
         *
         * Since: 0.1
         */
        {g_param_spec_boxed("stats", "Statistics",
                            "Processed and dropped frames, and the time that recent ones took",
                            GST_TYPE_STRUCTURE, kReadOnly),
         [](PropagateElement &self, GValue *value) {
             g_value_take_boxed(value, self.stats().toStructure());
         }},
    };
}

} // namespace mrf

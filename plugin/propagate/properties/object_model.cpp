// SPDX-License-Identifier: MIT

// The properties of the object model.

#include "propagate/properties/property.h"

namespace mrf {
namespace {

/**
 * GstMrfObjectModel:
 * @none: not at all
 * @seed: to turn boxes and points into masks
 * @track: also to segment each subject again as the video runs
 *
 * The uses of the object model.
 *
 * Since: 0.1
 */
constexpr std::array kUses{
    choice(ObjectModelUse::None, "none", "Not at all"),
    choice(ObjectModelUse::Seed, "seed", "To turn boxes and points into masks"),
    choice(ObjectModelUse::Track, "track", "Also to segment each subject again as the video runs"),
    GEnumValue{}};

} // namespace

std::vector<Property> objectModelProperties()
{
    return {
        /**
         * GstMrfPropagate:object-model:
         *
         * How the object model, SAM 2.1, is used. It runs in a child process, and
         * `mrf-get-model object` downloads it. If it is missing, that is an error at start, and a
         * warning while playing.
         *
         * Since: 0.1
         */
        {enumSpec("object-model", "Object model",
                  "How the object model, SAM 2.1, is used; mrf-get-model object downloads it",
                  registerEnum("GstMrfObjectModel", kUses.data()), ObjectModelUse::None),
         [](PropagateElement &self, GValue *value) { write(value, self.objectModel().use()); },
         [](PropagateElement &self, const GValue *value) {
             self.objectModel().setUse(read<ObjectModelUse>(value));
         }},
        /**
         * GstMrfPropagate:object-model-interval:
         *
         * Milliseconds of stream time between the object model's runs on each subject. A file
         * waits for each run. A live stream never waits, and has no more runs than the machine can
         * do.
         *
         * Since: 0.1
         */
        option(g_param_spec_uint("object-model-interval", "Object model interval",
                                 "Milliseconds of stream time between runs of the object model on "
                                 "each subject; 0 is every frame",
                                 0, G_MAXINT, kDefaults.objectModelInterval, kLiveProperty),
               &Options::objectModelInterval),
        /**
         * GstMrfPropagate:object-model-location:
         *
         * The `model.safetensors` of facebook/sam2.1-hiera-tiny. If this is not set, the file that
         * `mrf-get-model object` writes is used.
         *
         * Since: 0.1
         */
        {g_param_spec_string("object-model-location", "Object model location",
                             "The model.safetensors of facebook/sam2.1-hiera-tiny, in place of the "
                             "installed one",
                             nullptr, kLiveProperty),
         [](PropagateElement &self, GValue *value) { self.objectModel().file().get(value); },
         [](PropagateElement &self, const GValue *value) { self.objectModel().setFile(value); }},
    };
}

} // namespace mrf

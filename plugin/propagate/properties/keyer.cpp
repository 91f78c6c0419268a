// SPDX-License-Identifier: MIT

// The properties that an operator holds: the off switch, the fixed mattes, the plate and the fill.

#include "propagate/properties/property.h"

namespace mrf {
namespace {

constexpr guint kMaxFadeMilliseconds = 60'000;

/**
 * GstMrfAlphaMode:
 * @straight: colours as they are
 * @premultiplied: colours scaled towards black by alpha, for a shaped fill
 *
 * How the colours of `output=alpha` relate to its alpha.
 *
 * Since: 0.1
 */
constexpr std::array kAlphaModes{choice(AlphaMode::Straight, "straight", "Colours as they are"),
                                 choice(AlphaMode::Premultiplied, "premultiplied",
                                        "Colours scaled towards black by alpha, for a shaped fill"),
                                 GEnumValue{}};

Property sceneFile(const char *name, const char *nick, const char *blurb,
                   LoadedProperty &(SceneFiles::*file)())
{
    return {
        g_param_spec_string(name, nick, blurb, nullptr, kLiveProperty),
        [file](PropagateElement &self, GValue *value) { (self.scene().*file)().get(value); },
        [file](PropagateElement &self, const GValue *value) { (self.scene().*file)().set(value); }};
}

} // namespace

std::vector<Property> keyerProperties()
{
    return {
        /**
         * GstMrfPropagate:enabled:
         *
         * While it is false, the matte is opaque and nothing is tracked. The subjects are found
         * again afterwards.
         *
         * Since: 0.1
         */
        option(g_param_spec_boolean("enabled", "Enabled",
                                    "False gives an opaque matte, and does no tracking",
                                    kDefaults.enabled, kControllableProperty),
               &Options::enabled),
        /**
         * GstMrfPropagate:garbage-location:
         *
         * A mask of what is never shown, and never tracked as a subject. It overrides
         * #GstMrfPropagate:holdout-location, and holds with no subject too.
         *
         * Since: 0.1
         */
        sceneFile("garbage-location", "Garbage matte",
                  "Image file with a mask of what is never shown", &SceneFiles::garbageFile),
        /**
         * GstMrfPropagate:holdout-location:
         *
         * A mask of what is always shown, with no subject too. It is not in the keys of single
         * subjects.
         *
         * Since: 0.1
         */
        sceneFile("holdout-location", "Hold-out matte",
                  "Image file with a mask of what is always shown", &SceneFiles::holdoutFile),
        /**
         * GstMrfPropagate:plate-location:
         *
         * A picture of the empty scene, as from #GstMrfPropagate::capture-plate. One that does not
         * fit the video is dropped, with a warning.
         *
         * Since: 0.1
         */
        sceneFile("plate-location", "Clean plate", "Image file with a picture of the empty scene",
                  &SceneFiles::plateFile),
        /**
         * GstMrfPropagate:alpha-mode:
         *
         * Caps cannot say that alpha is premultiplied, and compositor and mrfbackground take it as
         * straight. It is for a mixer that expects a shaped fill.
         *
         * Since: 0.1
         */
        option(enumSpec("alpha-mode", "Alpha mode", "Whether colours are multiplied by alpha",
                        registerEnum("GstMrfAlphaMode", kAlphaModes.data()), kDefaults.alphaMode),
               &Options::alphaMode),
        /**
         * GstMrfPropagate:fade-in:
         *
         * The milliseconds over which the matte goes from the fallback to a subject that has
         * appeared. A loss is never faded, since that would show the background.
         *
         * Since: 0.1
         */
        option(g_param_spec_uint("fade-in", "Fade-in",
                                 "Milliseconds over which a subject that appears comes up", 0,
                                 kMaxFadeMilliseconds, kDefaults.fadeIn, kControllableProperty),
               &Options::fadeIn),
    };
}

} // namespace mrf

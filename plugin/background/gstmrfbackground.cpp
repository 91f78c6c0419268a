// SPDX-License-Identifier: MIT

/**
 * SECTION:element-mrfbackground
 * @title: mrfbackground
 *
 * Turns video with alpha into opaque video, by blurring what is transparent or by putting a colour
 * or an image there, or the video that comes on `backdrop_sink`. The blur excludes the subject,
 * and colour spill is removed from soft edges.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 v4l2src ! 'video/x-raw;image/jpeg' ! decodebin ! mrfpropagate auto-seed=person ! \
 *   mrfbackground mode=blur ! videoconvert ! autovideosink
 * ]|
 *
 * Since: 0.1
 */

#include "background/background_element.h"
#include "elements.h"
#include "filter_hooks.h"

using namespace mrf;

struct GstMrfBackground {
    GstVideoFilter parent;
    BackgroundElement *background;
};

struct GstMrfBackgroundClass {
    GstVideoFilterClass parent_class;
};

G_DEFINE_TYPE(GstMrfBackground, gst_mrf_background, GST_TYPE_VIDEO_FILTER)
GST_ELEMENT_REGISTER_DEFINE(mrfbackground, "mrfbackground", GST_RANK_NONE,
                            gst_mrf_background_get_type())

namespace {

enum : guint {
    PROP_MODE = 1,
    PROP_STRENGTH,
    PROP_COLOR,
    PROP_LOCATION,
    PROP_LIGHT_WRAP,
    PROP_BACKDROP_BLUR,
    PROP_FIT
};

GstPtr<GstCaps> input_caps()
{
    return capsOf(kAlphaSet, kDeepAlphaSet);
}

GstPtr<GstCaps> output_caps()
{
    return capsOf(kOpaqueSet | kAlphaSet, kOpaque422Set | kDeepOpaqueSet);
}

/**
 * GstMrfBackgroundMode:
 * @blur: the original background, blurred
 * @color: a plain colour
 * @image: an image from a file
 *
 * What can go behind the subject.
 *
 * Since: 0.1
 */
constexpr std::array kModes{
    choice(BackgroundMode::Blur, "blur", "The original background, blurred"),
    choice(BackgroundMode::Colour, "color", "A plain colour"),
    choice(BackgroundMode::Image, "image", "An image from a file"), GEnumValue{}};

/**
 * GstMrfBackgroundFit:
 * @cover: fill the frame, and crop the rest
 * @contain: show all of it, on the colour
 *
 * How a backdrop of another shape is scaled.
 *
 * Since: 0.1
 */
constexpr std::array kFits{choice(Fit::Cover, "cover", "Fill the frame, and crop the rest"),
                           choice(Fit::Contain, "contain", "Show all of it, on the colour"),
                           GEnumValue{}};

BackgroundElement &element_of(gpointer element)
{
    return *static_cast<GstMrfBackground *>(element)->background;
}

void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    if (id == PROP_LOCATION) {
        element_of(object).file().location().set(value);
        return;
    }
    if (id == PROP_FIT) {
        guarded(object, [&] {
            element_of(object).file().setFit(static_cast<Fit>(g_value_get_enum(value)));
        });
        return;
    }
    element_of(object).options().with([&](BackgroundOptions &options) {
        if (id == PROP_MODE)
            options.mode = static_cast<BackgroundMode>(g_value_get_enum(value));
        else if (id == PROP_STRENGTH)
            options.strength = g_value_get_double(value);
        else if (id == PROP_COLOR)
            options.colour = g_value_get_uint(value);
        else if (id == PROP_LIGHT_WRAP)
            options.lightWrap = g_value_get_double(value);
        else if (id == PROP_BACKDROP_BLUR)
            options.backdropBlur = g_value_get_double(value);
        else
            G_OBJECT_WARN_INVALID_PROPERTY_ID(object, id, spec);
    });
}

void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    const BackgroundOptions options = element_of(object).options().get();
    if (id == PROP_MODE)
        g_value_set_enum(value, static_cast<int>(options.mode));
    else if (id == PROP_STRENGTH)
        g_value_set_double(value, options.strength);
    else if (id == PROP_COLOR)
        g_value_set_uint(value, options.colour);
    else if (id == PROP_LOCATION)
        element_of(object).file().location().get(value);
    else if (id == PROP_LIGHT_WRAP)
        g_value_set_double(value, options.lightWrap);
    else if (id == PROP_BACKDROP_BLUR)
        g_value_set_double(value, options.backdropBlur);
    else if (id == PROP_FIT)
        g_value_set_enum(value, static_cast<int>(element_of(object).file().fit()));
    else
        G_OBJECT_WARN_INVALID_PROPERTY_ID(object, id, spec);
}

void finalize(GObject *object)
{
    delete &element_of(object);
    G_OBJECT_CLASS(gst_mrf_background_parent_class)->finalize(object);
}

GstPad *request_new_pad(GstElement *element, GstPadTemplate *pad_template, const gchar * /*name*/,
                        const GstCaps * /*caps*/)
{
    return guarded<GstPad *>(element, nullptr,
                             [&] { return element_of(element).requestPad(pad_template); });
}

void release_pad(GstElement *element, GstPad *pad)
{
    element_of(element).releasePad(pad);
}

GstStateChangeReturn change_state(GstElement *element, GstStateChange transition)
{
    // The base class takes the stream lock, which is held while a frame waits for its backdrop.
    if (transition == GST_STATE_CHANGE_PAUSED_TO_READY)
        element_of(element).backdrops().setVideoFlushing(true);
    return GST_ELEMENT_CLASS(gst_mrf_background_parent_class)->change_state(element, transition);
}

GstCaps *transform_caps(GstBaseTransform * /*base*/, GstPadDirection direction, GstCaps *caps,
                        GstCaps *filter)
{
    return reformatCaps(caps, direction == GST_PAD_SINK ? output_caps() : input_caps(), filter);
}

GstCaps *fixate_caps(GstBaseTransform *base, GstPadDirection direction, GstCaps *caps,
                     GstCaps *candidates)
{
    if (direction == GST_PAD_SRC)
        return gst_caps_fixate(candidates);
    return fixateOutput(caps, outputCandidates(base, caps, candidates), false);
}

void install_mode_properties(GObjectClass *object)
{
    const BackgroundOptions defaults;
    /**
     * GstMrfBackground:mode:
     *
     * What goes behind the subject, unless video has come on `backdrop_sink`.
     *
     * Since: 0.1
     */
    g_object_class_install_property(
        object, PROP_MODE,
        g_param_spec_enum("mode", "Mode", "What goes behind the subject",
                          registerEnum("GstMrfBackgroundMode", kModes.data()),
                          static_cast<int>(defaults.mode), kLiveProperty));
    /**
     * GstMrfBackground:strength:
     *
     * The width of the blur relative to the frame, so that it looks the same at any resolution.
     *
     * Since: 0.1
     */
    g_object_class_install_property(
        object, PROP_STRENGTH,
        g_param_spec_double("strength", "Strength",
                            "Width of the blur, relative to the frame; 0 disables it", 0, 1,
                            defaults.strength, kControllableProperty));
    /**
     * GstMrfBackground:color:
     *
     * The sRGB colour for `mode=color`. It also shows through the transparent parts of an
     * image.
     *
     * Since: 0.1
     */
    g_object_class_install_property(
        object, PROP_COLOR,
        g_param_spec_uint("color", "Color",
                          "Colour for mode=color and behind a transparent image, as 0xRRGGBB or "
                          "0xAARRGGBB with the alpha ignored",
                          0, G_MAXUINT32, defaults.colour, kControllableProperty));
    /**
     * GstMrfBackground:location:
     *
     * The image file for `mode=image`. One that cannot be read is an error at start. While
     * playing it is a warning, and the previous image is kept.
     *
     * Since: 0.1
     */
    g_object_class_install_property(
        object, PROP_LOCATION,
        g_param_spec_string("location", "Location",
                            "Image for mode=image (PNG, JPEG, GIF, BMP, TIFF, WebP or PPM)",
                            nullptr, kLiveProperty));
}

void install_look_properties(GObjectClass *object)
{
    const BackgroundOptions defaults;
    /**
     * GstMrfBackground:light-wrap:
     *
     * How much of the new background's light falls on the subject's edge. It never darkens.
     *
     * Since: 0.1
     */
    g_object_class_install_property(
        object, PROP_LIGHT_WRAP,
        g_param_spec_double("light-wrap", "Light wrap",
                            "How much of the new background's light falls on the subject's edge", 0,
                            1, defaults.lightWrap, kControllableProperty));
    /**
     * GstMrfBackground:backdrop-blur:
     *
     * Puts a picture or a video backdrop out of focus, by a width that is relative to the frame.
     *
     * Since: 0.1
     */
    g_object_class_install_property(
        object, PROP_BACKDROP_BLUR,
        g_param_spec_double("backdrop-blur", "Backdrop blur",
                            "Softens a picture or video backdrop, as a lens would", 0, 1,
                            defaults.backdropBlur, kControllableProperty));
    /**
     * GstMrfBackground:fit:
     *
     * How a picture or a video backdrop of another shape is scaled.
     *
     * Since: 0.1
     */
    g_object_class_install_property(
        object, PROP_FIT,
        g_param_spec_enum("fit", "Fit", "How a backdrop of another shape is scaled",
                          registerEnum("GstMrfBackgroundFit", kFits.data()),
                          static_cast<int>(Fit::Cover), kLiveProperty));
}

} // namespace

static void gst_mrf_background_class_init(GstMrfBackgroundClass *klass)
{
    GObjectClass *object = G_OBJECT_CLASS(klass);
    object->set_property = set_property;
    object->get_property = get_property;
    object->finalize = finalize;
    install_mode_properties(object);
    install_look_properties(object);

    GstElementClass *element = GST_ELEMENT_CLASS(klass);
    gst_element_class_set_static_metadata(
        element, "Background effects", "Filter/Effect/Video",
        "Blurs or replaces what is transparent, and gives opaque video",
        "The mrfpropagate project");
    addPadTemplate(element, "sink", GST_PAD_SINK, GST_PAD_ALWAYS, input_caps());
    addPadTemplate(element, "src", GST_PAD_SRC, GST_PAD_ALWAYS, output_caps());
    addPadTemplate(element, "backdrop_sink", GST_PAD_SINK, GST_PAD_REQUEST, capsOfAnyFormat());
    element->request_new_pad = request_new_pad;
    element->release_pad = release_pad;
    element->change_state = change_state;

    GstBaseTransformClass *base = GST_BASE_TRANSFORM_CLASS(klass);
    base->transform_caps = transform_caps;
    base->fixate_caps = fixate_caps;
    installFilterHooks<element_of>(GST_VIDEO_FILTER_CLASS(klass));
}

static void gst_mrf_background_init(GstMrfBackground *self)
{
    self->background = new BackgroundElement(&self->parent);
}

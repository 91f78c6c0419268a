// SPDX-License-Identifier: MIT

#include "options.h"

#include <array>

namespace mrf {
namespace {

constexpr double kMaxShapingPixels = 256;
constexpr int kMinSuperpixels = 16;
constexpr int kMaxSuperpixels = 20'000;
constexpr double kMinKernelSize = 0.1;
constexpr double kMaxKernelSize = 1000;

constexpr std::array kMethods{
    choice(MethodKind::Adaptive, "adaptive", "Follows motion and learns the subject and the room"),
    choice(MethodKind::Classic, "classic", "The published method, on superpixels"), GEnumValue{}};
constexpr std::array kSpeeds{choice(Speed::Fast, "fast", "Less CPU, for a rougher outline"),
                             choice(Speed::Balanced, "balanced", "Between the two"),
                             choice(Speed::Best, "best", "The most accurate matte, for more CPU"),
                             GEnumValue{}};
constexpr std::array kOutputs{
    choice(Output::Alpha, "alpha", "The picture with the matte as its alpha"),
    choice(Output::Mask, "mask", "The matte as full-range GRAY8"),
    choice(Output::Overlay, "overlay", "The picture with the subject tinted and outlined"),
    GEnumValue{}};
constexpr std::array kFallbacks{choice(Fallback::Transparent, "transparent", "Hide everything"),
                                choice(Fallback::Opaque, "opaque", "Show everything"),
                                GEnumValue{}};
constexpr std::array kStates{
    choice(TrackingState::Unseeded, "unseeded", "No subject has been marked"),
    choice(TrackingState::Tracking, "tracking", "The subject is in view"),
    choice(TrackingState::Lost, "lost", "The subject is being looked for"), GEnumValue{}};
constexpr std::array kAutoSeeds{
    choice(AutoSeed::None, "none", "Wait to be shown a subject"),
    choice(AutoSeed::Face, "face", "The head and body of the largest face"),
    choice(AutoSeed::Motion, "motion", "What moves against the background"),
    choice(AutoSeed::Roi, "roi", "What the largest region-of-interest meta holds"),
    choice(AutoSeed::Model, "model", "The largest figure that model-location finds"),
    GEnumValue{}};
constexpr std::array kMaskModes{
    choice(MaskMode::Replace, "replace", "The truth"),
    choice(MaskMode::Guide, "guide", "A fallible segmenter's soft opinion"),
    choice(MaskMode::Strokes, "strokes", "Green and red strokes that correct the matte"),
    GEnumValue{}};

void installSeedProperties(GObjectClass *object)
{
    const Options defaults;
    const auto install = std::bind_front(g_object_class_install_property, object);
    install(PROP_BOX, g_param_spec_string("box", "Box",
                                          "Box round the subject in the next frame, as "
                                          "x,y,width,height in pixels",
                                          nullptr, kLiveProperty));
    install(PROP_STROKES_LOCATION,
            g_param_spec_string("strokes-location", "Strokes location",
                                "Picture with green strokes on the subject of the next frame and "
                                "red ones on its background",
                                nullptr, kLiveProperty));
    install(PROP_AUTO_SEED, g_param_spec_enum("auto-seed", "Automatic seed",
                                              "How a subject is found whenever there is none",
                                              registerEnum("GstMrfAutoSeed", kAutoSeeds.data()),
                                              static_cast<int>(AutoSeed::None), kLiveProperty));
    install(PROP_MODEL_LOCATION,
            g_param_spec_string("model-location", "Model location",
                                "ONNX segmentation model that finds the subject and guides the "
                                "tracking; implies auto-seed=model",
                                nullptr, kLiveProperty));
    install(PROP_MODEL_INTERVAL,
            g_param_spec_uint("model-interval", "Model interval",
                              "Milliseconds of stream time between the model's runs; 0 runs it "
                              "only to find a subject",
                              0, G_MAXINT, defaults.modelInterval, kLiveProperty));
    install(PROP_MASK_MODE,
            g_param_spec_enum("mask-mode", "Mask mode", "What a picture on mask_sink means",
                              registerEnum("GstMrfMaskMode", kMaskModes.data()),
                              static_cast<int>(MaskMode::Replace), kLiveProperty));
    install(PROP_INTERACTIVE,
            g_param_spec_boolean("interactive", "Interactive",
                                 "Take boxes and strokes from the pointer in a video sink's window",
                                 defaults.interactive, kLiveProperty));
}

} // namespace

void installProperties(GObjectClass *object)
{
    constexpr auto kReadOnly =
        static_cast<GParamFlags>(int{G_PARAM_READABLE} | int{G_PARAM_STATIC_STRINGS});
    const Options defaults;
    const auto install = [object](Property property, GParamSpec *spec) {
        g_object_class_install_property(object, property, spec);
    };

    install(PROP_MASK_LOCATION,
            g_param_spec_string("mask-location", "Mask location",
                                "Picture that marks the subject in the next frame, as anything "
                                "on black or by its alpha (PNG, JPEG, BMP, TIFF, WebP or PGM)",
                                nullptr, kLiveProperty));
    installSeedProperties(object);
    install(PROP_METHOD,
            g_param_spec_enum("method", "Method", "How the subject is followed",
                              registerEnum("GstMrfMethod", kMethods.data()),
                              static_cast<int>(defaults.tracking.method), kLiveProperty));
    install(PROP_SPEED_PRESET,
            g_param_spec_enum("speed-preset", "Speed preset",
                              "How method=adaptive trades accuracy against CPU time",
                              registerEnum("GstMrfSpeedPreset", kSpeeds.data()),
                              static_cast<int>(defaults.tracking.speed), kLiveProperty));
    install(PROP_N_THREADS,
            g_param_spec_uint("n-threads", "Threads",
                              "Threads that share each frame's work, or 0 for one per core; more "
                              "cut latency, and never change the output",
                              0, G_MAXINT, defaults.threads, kLiveProperty));
    install(PROP_SUPERPIXELS,
            g_param_spec_int("superpixels", "Superpixels",
                             "Number of regions into which method=classic divides a frame",
                             kMinSuperpixels, kMaxSuperpixels,
                             defaults.tracking.classic.superpixels, kLiveProperty));
    install(PROP_KERNEL_SIZE,
            g_param_spec_double("kernel-size", "Kernel size",
                                "Colour difference over which method=classic lets energy spread; "
                                "larger crosses stronger edges",
                                kMinKernelSize, kMaxKernelSize,
                                defaults.tracking.classic.kernelSize, kLiveProperty));
    install(PROP_OUTPUT, g_param_spec_enum("output", "Output", "What the src pad carries",
                                           registerEnum("GstMrfOutput", kOutputs.data()),
                                           static_cast<int>(defaults.output), kLiveProperty));
    install(PROP_FALLBACK,
            g_param_spec_enum("fallback", "Fallback",
                              "The matte while there is no subject, before a seed or after a loss",
                              registerEnum("GstMrfFallback", kFallbacks.data()),
                              static_cast<int>(defaults.fallback), kLiveProperty));
    install(PROP_BLANK_HIDDEN,
            g_param_spec_boolean("blank-hidden", "Blank hidden",
                                 "Paint black where alpha is 0, so that dropping alpha "
                                 "downstream reveals nothing",
                                 defaults.blankHidden, kLiveProperty));
    install(PROP_FEATHER, g_param_spec_double(
                              "feather", "Feather",
                              "Pixels to either side of the outline over which the matte fades", 0,
                              kMaxShapingPixels, defaults.shaping.feather, kControllableProperty));
    install(PROP_GROW,
            g_param_spec_double("grow", "Grow",
                                "Pixels by which the matte grows, or shrinks if negative",
                                -kMaxShapingPixels, kMaxShapingPixels, defaults.shaping.grow,
                                kControllableProperty));
    install(PROP_INVERT,
            g_param_spec_boolean("invert", "Invert",
                                 "Hide the subject and show the rest; the fallback is not inverted",
                                 defaults.shaping.invert, kControllableProperty));
    install(PROP_STATE,
            g_param_spec_enum("state", "State", "Whether the last frame had the subject in it",
                              registerEnum("GstMrfState", kStates.data()),
                              static_cast<int>(TrackingState::Unseeded), kReadOnly));
    install(PROP_CONFIDENCE,
            g_param_spec_double("confidence", "Confidence",
                                "How sure the last frame's matte is; 0 with no subject", 0, 1, 0,
                                kReadOnly));
}

bool setOption(Options &options, guint property, const GValue *value)
{
    switch (property) {
    case PROP_MODEL_INTERVAL:
        options.modelInterval = g_value_get_uint(value);
        return true;
    case PROP_INTERACTIVE:
        options.interactive = g_value_get_boolean(value);
        return true;
    case PROP_METHOD:
        options.tracking.method = static_cast<MethodKind>(g_value_get_enum(value));
        return true;
    case PROP_SPEED_PRESET:
        options.tracking.speed = static_cast<Speed>(g_value_get_enum(value));
        return true;
    case PROP_N_THREADS:
        options.threads = g_value_get_uint(value);
        return true;
    case PROP_SUPERPIXELS:
        options.tracking.classic.superpixels = g_value_get_int(value);
        return true;
    case PROP_KERNEL_SIZE:
        options.tracking.classic.kernelSize = static_cast<float>(g_value_get_double(value));
        return true;
    case PROP_OUTPUT:
        options.output = static_cast<Output>(g_value_get_enum(value));
        return true;
    case PROP_FALLBACK:
        options.fallback = static_cast<Fallback>(g_value_get_enum(value));
        return true;
    case PROP_BLANK_HIDDEN:
        options.blankHidden = g_value_get_boolean(value);
        return true;
    case PROP_FEATHER:
        options.shaping.feather = g_value_get_double(value);
        return true;
    case PROP_GROW:
        options.shaping.grow = g_value_get_double(value);
        return true;
    case PROP_INVERT:
        options.shaping.invert = g_value_get_boolean(value);
        return true;
    default:
        return false;
    }
}

bool getOption(const Options &options, guint property, GValue *value)
{
    switch (property) {
    case PROP_MODEL_INTERVAL:
        g_value_set_uint(value, options.modelInterval);
        return true;
    case PROP_INTERACTIVE:
        g_value_set_boolean(value, options.interactive);
        return true;
    case PROP_METHOD:
        g_value_set_enum(value, static_cast<int>(options.tracking.method));
        return true;
    case PROP_SPEED_PRESET:
        g_value_set_enum(value, static_cast<int>(options.tracking.speed));
        return true;
    case PROP_N_THREADS:
        g_value_set_uint(value, options.threads);
        return true;
    case PROP_SUPERPIXELS:
        g_value_set_int(value, options.tracking.classic.superpixels);
        return true;
    case PROP_KERNEL_SIZE:
        g_value_set_double(value, options.tracking.classic.kernelSize);
        return true;
    case PROP_OUTPUT:
        g_value_set_enum(value, static_cast<int>(options.output));
        return true;
    case PROP_FALLBACK:
        g_value_set_enum(value, static_cast<int>(options.fallback));
        return true;
    case PROP_BLANK_HIDDEN:
        g_value_set_boolean(value, options.blankHidden);
        return true;
    case PROP_FEATHER:
        g_value_set_double(value, options.shaping.feather);
        return true;
    case PROP_GROW:
        g_value_set_double(value, options.shaping.grow);
        return true;
    case PROP_INVERT:
        g_value_set_boolean(value, options.shaping.invert);
        return true;
    default:
        return false;
    }
}

const char *nameOf(TrackingState state)
{
    return kStates[static_cast<size_t>(state)].value_nick;
}

} // namespace mrf

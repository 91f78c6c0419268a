// SPDX-License-Identifier: MIT

#include "properties.h"

#include <array>

namespace mrf {
namespace {

constexpr double kMaxAdjustmentPixels = 256;
constexpr int kMinSuperpixels = 16;
constexpr int kMaxSuperpixels = 20'000;
constexpr double kMinKernelSize = 0.1;
constexpr double kMaxKernelSize = 1000;

constexpr Options kDefaults;
constexpr auto kReadOnly =
    static_cast<GParamFlags>(int{G_PARAM_READABLE} | int{G_PARAM_STATIC_STRINGS});

constexpr std::array kAutoSeeds{
    choice(AutoSeed::None, "none", "Wait for a seed"),
    choice(AutoSeed::Face, "face", "The head and body of the largest frontal face"),
    choice(AutoSeed::Motion, "motion", "An object that moves against the background"),
    choice(AutoSeed::Roi, "roi", "The object in upstream's largest region-of-interest meta"),
    choice(AutoSeed::Model, "model", "The largest object that model-location finds"),
    choice(AutoSeed::Person, "person",
           "The largest person, found and followed by the person model"),
    GEnumValue{}};
constexpr std::array kModelInputs{
    choice(ModelInput::Unit, "unit", "From 0 to 1"),
    choice(ModelInput::Signed, "signed", "From -1 to 1"),
    choice(ModelInput::ImageNet, "imagenet", "Standardised by ImageNet's mean and deviation"),
    choice(ModelInput::Bytes, "bytes", "From 0 to 255"), GEnumValue{}};
constexpr std::array kMaskModes{
    choice(MaskMode::Replace, "replace", "An exact mask, from which tracking restarts"),
    choice(MaskMode::Guide, "guide", "A segmenter's probability map, which may have errors"),
    choice(MaskMode::Strokes, "strokes", "Green and red strokes that correct the matte"),
    GEnumValue{}};
constexpr std::array kMethods{
    choice(MethodKind::Adaptive, "adaptive", "Uses optical flow and online appearance models"),
    choice(MethodKind::Classic, "classic",
           "The published method, on superpixels; less accurate, and never recovers from a loss"),
    GEnumValue{}};
constexpr std::array kSpeeds{choice(Speed::Fast, "fast", "Less CPU, for a rougher outline"),
                             choice(Speed::Balanced, "balanced", "Between fast and best"),
                             choice(Speed::Best, "best", "The most accurate matte, for more CPU"),
                             GEnumValue{}};
constexpr std::array kOutputs{
    choice(Output::Alpha, "alpha", "The video with the matte as its straight alpha"),
    choice(Output::Mask, "mask", "The matte as full-range GRAY8, white on the subject"),
    choice(Output::Overlay, "overlay", "The whole frame with the subject outlined, for checking"),
    choice(Output::Labels, "labels", "GRAY8 in which each pixel is its subject's number, or 0"),
    GEnumValue{}};
constexpr std::array kFallbacks{choice(Fallback::Transparent, "transparent", "Hide everything"),
                                choice(Fallback::Opaque, "opaque", "Show everything"),
                                GEnumValue{}};

struct Property {
    GParamSpec *spec;
    std::function<void(PropagateElement &, GValue *)> get;
    std::function<void(PropagateElement &, const GValue *)> set = {};
};

template <typename T>
T read(const GValue *value)
{
    if constexpr (std::is_enum_v<T>)
        return static_cast<T>(g_value_get_enum(value));
    else if constexpr (std::is_floating_point_v<T>)
        return static_cast<T>(g_value_get_double(value));
    else if constexpr (std::is_same_v<T, bool>)
        return g_value_get_boolean(value);
    else if constexpr (std::is_signed_v<T>)
        return g_value_get_int(value);
    else
        return g_value_get_uint(value);
}

template <typename T>
void write(GValue *value, T from)
{
    if constexpr (std::is_enum_v<T>)
        g_value_set_enum(value, static_cast<int>(from));
    else if constexpr (std::is_floating_point_v<T>)
        g_value_set_double(value, from);
    else if constexpr (std::is_same_v<T, bool>)
        g_value_set_boolean(value, from);
    else if constexpr (std::is_signed_v<T>)
        g_value_set_int(value, from);
    else
        g_value_set_uint(value, from);
}

/// A property that is a field of the options. `path` is the chain of members that leads to it.
template <typename... Members>
Property option(GParamSpec *spec, Members... path)
{
    return {spec,
            [=](PropagateElement &self, GValue *value) {
                const Options options = self.options().get();
                write(value, (options.*....*path));
            },
            [=](PropagateElement &self, const GValue *value) {
                self.options().with([&](Options &options) {
                    auto &field = (options.*....*path);
                    field = read<std::remove_reference_t<decltype(field)>>(value);
                });
            }};
}

/// A property whose text gives a seed.
Property seed(const char *name, const char *nick, const char *blurb,
              LoadedProperty &(PendingSeeds::*part)())
{
    return {
        g_param_spec_string(name, nick, blurb, nullptr, kLiveProperty),
        [=](PropagateElement &self, GValue *value) { (self.pendingSeeds().*part)().get(value); },
        [=](PropagateElement &self, const GValue *value) {
            (self.pendingSeeds().*part)().set(value);
        }};
}

template <typename Enum>
GParamSpec *enumSpec(const char *name, const char *nick, const char *blurb, GType type,
                     Enum initial, GParamFlags flags = kLiveProperty)
{
    return g_param_spec_enum(name, nick, blurb, type, static_cast<int>(initial), flags);
}

std::vector<Property> seedProperties()
{
    return {
        seed("mask-location", "Mask location",
             "Image that marks the subject in the next frame, by non-black pixels or by its "
             "alpha; it is scaled to the video (PNG, JPEG, GIF, BMP, TIFF, WebP or PGM)",
             &PendingSeeds::maskFile),
        seed("box", "Box",
             "Tight box around the subject in the next frame, as \"x,y,width,height\" or "
             "\"WxH+X+Y\" in pixels from the top left",
             &PendingSeeds::box),
        seed("strokes-location", "Strokes location",
             "Image with pure green strokes on the subject of the next frame and pure red ones "
             "on its background; they seed a subject, or correct the current one",
             &PendingSeeds::strokesFile),
        option(g_param_spec_int(
                   "seed-subject", "Seed subject",
                   "Number of the subject that the next mask, box or strokes are for; "
                   "with 0, a mask replaces all subjects, and the others go by where they lie",
                   0, kMaxSubjects, kDefaults.seedSubject, kLiveProperty),
               &Options::seedSubject),
        {enumSpec("auto-seed", "Automatic seed",
                  "How a subject is found whenever there is none, at start or after a loss",
                  registerEnum("GstMrfAutoSeed", kAutoSeeds.data()), AutoSeed::None),
         [](PropagateElement &self, GValue *value) { write(value, self.detectors().kind()); },
         [](PropagateElement &self, const GValue *value) {
             self.detectors().setKind(read<AutoSeed>(value));
         }},
        {g_param_spec_string("model-location", "Model location",
                             "ONNX model that finds the subject and guides the tracking; it takes "
                             "RGB (1x3xHxW or 1xHxWx3) and gives each pixel's probability or "
                             "logit. Sets auto-seed=model, unless that is person",
                             nullptr, kLiveProperty),
         [](PropagateElement &self, GValue *value) { self.detectors().modelFile().get(value); },
         [](PropagateElement &self, const GValue *value) { self.detectors().setModelFile(value); }},
        option(enumSpec("model-input", "Model input", "How RGB is scaled for model-location",
                        registerEnum("GstMrfModelInput", kModelInputs.data()),
                        kDefaults.modelInput),
               &Options::modelInput),
        option(g_param_spec_uint("model-interval", "Model interval",
                                 "Milliseconds of stream time between runs of the model; 0 "
                                 "runs it only to find a subject",
                                 0, G_MAXINT, kDefaults.modelInterval, kLiveProperty),
               &Options::modelInterval),
        {enumSpec("mask-mode", "Mask mode",
                  "How an image on mask_sink is applied to the frame at its running time",
                  registerEnum("GstMrfMaskMode", kMaskModes.data()), MaskMode::Replace),
         [](PropagateElement &self, GValue *value) {
             write(value, self.requestPads().masks().mode());
         },
         [](PropagateElement &self, const GValue *value) {
             self.requestPads().masks().setMode(read<MaskMode>(value));
         }},
        option(g_param_spec_boolean(
                   "interactive", "Interactive",
                   "Use the mouse in a video sink's window, best with output=overlay: drag a box "
                   "around the subject, then left-drag to add, right-drag to remove, shift-drag "
                   "for a new box, and middle-click to reset",
                   kDefaults.interactive, kLiveProperty),
               &Options::interactive)};
}

std::vector<Property> trackingProperties()
{
    const Settings &defaults = kDefaults.tracking;
    return {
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
        option(enumSpec("method", "Method", "How the subject is tracked",
                        registerEnum("GstMrfMethod", kMethods.data()), defaults.method),
               &Options::tracking, &Settings::method),
        option(enumSpec("speed-preset", "Speed preset",
                        "How method=adaptive trades accuracy against CPU time",
                        registerEnum("GstMrfSpeedPreset", kSpeeds.data()), defaults.speed),
               &Options::tracking, &Settings::speed),
        option(g_param_spec_uint("n-threads", "Threads",
                                 "Threads that share each frame's work, or 0 for one per core; "
                                 "more threads lower latency, and never change the output",
                                 0, G_MAXINT, kDefaults.threads, kLiveProperty),
               &Options::threads),
        option(g_param_spec_int("superpixels", "Superpixels",
                                "Number of regions into which method=classic divides a frame; "
                                "more can follow finer outlines",
                                kMinSuperpixels, kMaxSuperpixels, defaults.classic.superpixels,
                                kLiveProperty),
               &Options::tracking, &Settings::classic, &ClassicSettings::superpixels),
        option(g_param_spec_double("kernel-size", "Kernel size",
                                   "Colour difference, in 8-bit levels, over which method=classic "
                                   "lets the subject spread; larger crosses stronger edges",
                                   kMinKernelSize, kMaxKernelSize, defaults.classic.kernelSize,
                                   kLiveProperty),
               &Options::tracking, &Settings::classic, &ClassicSettings::kernelSize)};
}

std::vector<Property> outputProperties()
{
    const MatteAdjustments &adjustments = kDefaults.adjustments;
    return {
        option(enumSpec("output", "Output", "What the src pad carries",
                        registerEnum("GstMrfOutput", kOutputs.data()), kDefaults.output),
               &Options::output),
        option(enumSpec("fallback", "Fallback",
                        "The matte while there is no subject, before a seed or after a loss",
                        registerEnum("GstMrfFallback", kFallbacks.data()), kDefaults.fallback),
               &Options::fallback),
        option(g_param_spec_boolean("blank-hidden", "Blank hidden",
                                    "Paint black where alpha is 0, so that dropping alpha "
                                    "downstream reveals nothing; leave it off for mrfbackground",
                                    kDefaults.blankHidden, kLiveProperty),
               &Options::blankHidden),
        option(g_param_spec_boolean("despill", "Despill",
                                    "Remove the background's colour from soft edges, for "
                                    "compositor and files with alpha; mrfbackground always does",
                                    kDefaults.despill, kLiveProperty),
               &Options::despill),
        option(g_param_spec_double("feather", "Feather",
                                   "Pixels to either side of the outline over which the matte "
                                   "fades; never affects tracking",
                                   0, kMaxAdjustmentPixels, adjustments.feather,
                                   kControllableProperty),
               &Options::adjustments, &MatteAdjustments::feather),
        option(g_param_spec_double("grow", "Grow",
                                   "Pixels by which the matte grows, or shrinks if negative; "
                                   "never affects tracking",
                                   -kMaxAdjustmentPixels, kMaxAdjustmentPixels, adjustments.grow,
                                   kControllableProperty),
               &Options::adjustments, &MatteAdjustments::grow),
        option(g_param_spec_boolean("invert", "Invert",
                                    "Hide the subject and show the rest; the fallback is not "
                                    "inverted",
                                    adjustments.invert, kControllableProperty),
               &Options::adjustments, &MatteAdjustments::invert),
        {enumSpec("state", "State",
                  "Whether the last frame had a subject in it; each change is notified, and "
                  "posted as an element message named mrfpropagate",
                  stateType(), TrackingState::Unseeded, kReadOnly),
         [](PropagateElement &self, GValue *value) { write(value, self.reporter().state()); }},
        {g_param_spec_double("confidence", "Confidence",
                             "Confidence in the last frame's matte, from 0 with no subject to 1", 0,
                             1, 0, kReadOnly),
         [](PropagateElement &self, GValue *value) {
             write(value, self.reporter().confidence());
         }}};
}

/// In the order of their ids, which start at 1.
const std::vector<Property> &properties()
{
    static const std::vector<Property> kAll = [] {
        std::vector<Property> all;
        for (const auto &group : {seedProperties(), trackingProperties(), outputProperties()})
            all.insert(all.end(), group.begin(), group.end());
        return all;
    }();
    return kAll;
}

} // namespace

void installProperties(GObjectClass *object)
{
    guint id = 0;
    for (const Property &property : properties())
        g_object_class_install_property(object, ++id, property.spec);
}

void setProperty(PropagateElement &element, guint id, const GValue *value)
{
    properties()[id - 1].set(element, value);
}

void getProperty(PropagateElement &element, guint id, GValue *value)
{
    properties()[id - 1].get(element, value);
}

} // namespace mrf

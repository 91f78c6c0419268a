// SPDX-License-Identifier: MIT

// The properties that mark or find a subject.

#include "propagate/properties/property.h"

namespace mrf {
namespace {

/**
 * GstMrfAutoSeed:
 * @none: wait for a seed
 * @face: the head and body of the largest frontal face
 * @motion: an object that moves against the background
 * @roi: the object in upstream's largest region-of-interest meta
 * @model: the largest object that model-location finds
 * @person: the largest person, found and followed by the person model
 *
 * The detectors that can find a subject.
 *
 * Since: 0.1
 */
constexpr std::array kAutoSeeds{
    choice(AutoSeed::None, "none", "Wait for a seed"),
    choice(AutoSeed::Face, "face", "The head and body of the largest frontal face"),
    choice(AutoSeed::Motion, "motion", "An object that moves against the background"),
    choice(AutoSeed::Roi, "roi", "The object in upstream's largest region-of-interest meta"),
    choice(AutoSeed::Model, "model", "The largest object that model-location finds"),
    choice(AutoSeed::Person, "person",
           "The largest person, found and followed by the person model"),
    GEnumValue{}};

/**
 * GstMrfModelInput:
 * @unit: from 0 to 1
 * @signed: from -1 to 1
 * @imagenet: standardised by ImageNet's mean and deviation
 * @bytes: from 0 to 255
 *
 * The ranges of a model's RGB input.
 *
 * Since: 0.1
 */
constexpr std::array kModelInputs{
    choice(ModelInput::Unit, "unit", "From 0 to 1"),
    choice(ModelInput::Signed, "signed", "From -1 to 1"),
    choice(ModelInput::ImageNet, "imagenet", "Standardised by ImageNet's mean and deviation"),
    choice(ModelInput::Bytes, "bytes", "From 0 to 255"), GEnumValue{}};

/**
 * GstMrfMaskMode:
 * @replace: an exact mask, from which tracking restarts
 * @guide: a segmenter's probability map, which may have errors
 * @strokes: green and red strokes that correct the matte
 *
 * The meanings of an image on the `mask_sink` pad.
 *
 * Since: 0.1
 */
constexpr std::array kMaskModes{
    choice(MaskMode::Replace, "replace", "An exact mask, from which tracking restarts"),
    choice(MaskMode::Guide, "guide", "A segmenter's probability map, which may have errors"),
    choice(MaskMode::Strokes, "strokes", "Green and red strokes that correct the matte"),
    GEnumValue{}};

/// A property whose text gives a seed.
Property seed(const char *name, const char *nick, const char *blurb,
              LoadedProperty &(PendingSeeds::*part)())
{
    return {
        g_param_spec_string(name, nick, blurb, nullptr, kLiveProperty),
        [=](PropagateElement &self, GValue *value) { (self.pendingSeeds().*part)().get(value); },
        [=](PropagateElement &self, const GValue *value) {
            (self.pendingSeeds().*part)().set(value, self.pendingSeeds().subject());
        }};
}

} // namespace

std::vector<Property> seedProperties()
{
    return {
        /**
         * GstMrfPropagate:mask-location:
         *
         * An image file that marks the subject in the next frame. If it has transparent parts,
         * its alpha is the mask; otherwise the subject is whatever is not black. A file that
         * cannot be read is an error at start, and a warning while playing.
         *
         * Since: 0.1
         */
        seed("mask-location", "Mask location",
             "Image that marks the subject in the next frame, by non-black pixels or by its "
             "alpha; it is scaled to the video (PNG, JPEG, GIF, BMP, TIFF, WebP or PGM)",
             &PendingSeeds::maskFile),
        /**
         * GstMrfPropagate:box:
         *
         * A tight box around the subject in the next frame, as `x,y,width,height` or `WxH+X+Y`.
         * It restarts tracking. A mask for the same frame takes precedence.
         *
         * Since: 0.1
         */
        seed("box", "Box",
             "Tight box around the subject in the next frame, as \"x,y,width,height\" or "
             "\"WxH+X+Y\" in pixels from the top left",
             &PendingSeeds::box),
        /**
         * GstMrfPropagate:strokes-location:
         *
         * An image file with green strokes on the subject and red ones on the background. They
         * seed a subject, refine a box, or correct the subject that is being tracked.
         *
         * Since: 0.1
         */
        seed("strokes-location", "Strokes location",
             "Image with pure green strokes on the subject of the next frame and pure red ones "
             "on its background; they seed a subject, or correct the current one",
             &PendingSeeds::strokesFile),
        /**
         * GstMrfPropagate:seed-subject:
         *
         * The number of the subject that the masks, boxes and strokes set after it are for. With
         * 0, a mask replaces all subjects, and a box or a stroke goes to the subject that it lies
         * on.
         *
         * Since: 0.1
         */
        {g_param_spec_int(
             "seed-subject", "Seed subject",
             "Number of the subject that the next mask, box or strokes are for; "
             "with 0, a mask replaces all subjects, and the others go by where they lie",
             0, kMaxSubjects, 0, kLiveProperty),
         [](PropagateElement &self, GValue *value) { write(value, self.pendingSeeds().subject()); },
         [](PropagateElement &self, const GValue *value) {
             self.setSeedSubject(read<int>(value));
         }},
    };
}

std::vector<Property> pointProperties()
{
    return {
        /**
         * GstMrfPropagate:points:
         *
         * Points on the subject in the next frame, as `x,y`, joined by `;`. With
         * #GstMrfPropagate:object-model, one point means the whole object. Without it, each is a
         * small stroke.
         *
         * Since: 0.1
         */
        seed(
            "points", "Points",
            "Points on the subject in the next frame, as \"x,y\" or \"x,y;x,y\" in pixels from the "
            "top left; with object-model, one means the whole object",
            &PendingSeeds::points),
        /**
         * GstMrfPropagate:background-points:
         *
         * The same as #GstMrfPropagate:points, on what is not the subject.
         *
         * Since: 0.1
         */
        seed("background-points", "Background points",
             "Points on what is not the subject in the next frame, written as for points",
             &PendingSeeds::backgroundPoints),
    };
}

std::vector<Property> detectorProperties()
{
    return {
        /**
         * GstMrfPropagate:auto-seed:
         *
         * How a subject is found whenever there is none. A better candidate may replace one
         * that `face` or `person` found, but never one that was marked. On a live stream, the face
         * detector and the model run on their own thread.
         *
         * Since: 0.1
         */
        {enumSpec("auto-seed", "Automatic seed",
                  "How a subject is found whenever there is none, at start or after a loss",
                  registerEnum("GstMrfAutoSeed", kAutoSeeds.data()), AutoSeed::None),
         [](PropagateElement &self, GValue *value) { write(value, self.detectors().kind()); },
         [](PropagateElement &self, const GValue *value) {
             self.detectors().setKind(read<AutoSeed>(value));
         }},
        /**
         * GstMrfPropagate:model-location:
         *
         * An ONNX segmentation model that finds the subject and then guides the tracking. It
         * runs in a child process. Setting it sets #GstMrfPropagate:auto-seed to `model`,
         * unless that is `person`.
         *
         * Since: 0.1
         */
        {g_param_spec_string("model-location", "Model location",
                             "ONNX model that finds the subject and guides the tracking; it takes "
                             "RGB (1x3xHxW or 1xHxWx3) and gives each pixel's probability or "
                             "logit. Sets auto-seed=model, unless that is person",
                             nullptr, kLiveProperty),
         [](PropagateElement &self, GValue *value) { self.detectors().modelFile().get(value); },
         [](PropagateElement &self, const GValue *value) { self.detectors().setModelFile(value); }},
        /**
         * GstMrfPropagate:model-input:
         *
         * The scaling of RGB that the model of #GstMrfPropagate:model-location was trained
         * with.
         *
         * Since: 0.1
         */
        option(enumSpec("model-input", "Model input", "How RGB is scaled for model-location",
                        registerEnum("GstMrfModelInput", kModelInputs.data()),
                        kDefaults.modelInput),
               &Options::modelInput),
        /**
         * GstMrfPropagate:model-interval:
         *
         * Milliseconds of stream time between the model's runs. `auto-seed=person` halves it
         * during fast motion, and doubles it for a still subject. With 0, the model runs only
         * to find a subject.
         *
         * Since: 0.1
         */
        option(g_param_spec_uint("model-interval", "Model interval",
                                 "Milliseconds of stream time between runs of the model; 0 "
                                 "runs it only to find a subject",
                                 0, G_MAXINT, kDefaults.modelInterval, kLiveProperty),
               &Options::modelInterval),
    };
}

std::vector<Property> seedInputProperties()
{
    return {
        /**
         * GstMrfPropagate:mask-mode:
         *
         * What an image on the `mask_sink` pad means.
         *
         * Since: 0.1
         */
        {enumSpec("mask-mode", "Mask mode",
                  "How an image on mask_sink is applied to the frame at its running time",
                  registerEnum("GstMrfMaskMode", kMaskModes.data()), MaskMode::Replace),
         [](PropagateElement &self, GValue *value) {
             write(value, self.requestPads().masks().mode());
         },
         [](PropagateElement &self, const GValue *value) {
             self.requestPads().masks().setMode(read<MaskMode>(value));
         }},
        /**
         * GstMrfPropagate:interactive:
         *
         * Takes boxes and strokes from the pointer, through the navigation events of a video
         * sink.
         *
         * Since: 0.1
         */
        option(g_param_spec_boolean(
                   "interactive", "Interactive",
                   "Use the mouse in a video sink's window, best with output=overlay: drag a box "
                   "around the subject, then left-drag to add, right-drag to remove, shift-drag "
                   "for a new box, and middle-click to reset",
                   kDefaults.interactive, kLiveProperty),
               &Options::interactive),
    };
}

} // namespace mrf

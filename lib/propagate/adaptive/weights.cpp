// SPDX-License-Identifier: MIT
// Written by the program in tests/train.

#include "propagate/adaptive/cues/unary_accumulator.h"

namespace mrf {

const Weights &fittedWeights()
{
    // clang-format off
    static const Weights weights{
        {"carried.confident", 0.389F},
        {"carried.energy", -1.957F},
        {"carried.filtered", 3.039F},
        {"colour.detail", 0.285F},
        {"colour.learned", -0.336F},
        {"colour.plateForeground", -0.150F},
        {"colour.seeded", 0.614F},
        {"colour.unmatched", -0.047F},
        {"distractor.colour", -7.000F},
        {"distractor.near", -3.000F},
        {"distractor.newColour", -0.702F},
        {"localBackground.distance", 0.750F},
        {"localColour.learned", 0.282F},
        {"longTermMotion.withCamera", 0.500F},
        {"longTermMotion.withSubject", 0.118F},
        {"motion.clearFlow", -0.370F},
        {"motion.flow", 0.149F},
        {"motion.speed", 0.253F},
        {"motion.wasHidden", -0.667F},
        {"motion.withCamera", 1.083F},
        {"motion.withSubject", 0.143F},
        {"plate.around", 2.744F},
        {"plate.detail", 0.909F},
        {"plate.detailKnown", -0.102F},
        {"plate.differs", 1.582F},
        {"plate.known", -0.998F},
        {"plate.noShadow", 0.343F},
        {"plate.overShape", -1.216F},
        {"prior.bias", -0.324F},
        {"prior.detail", -0.099F},
        {"prior.rim", 2.200F},
        {"refiner.bias", -0.203F},
        {"refiner.limbs", 1.808F},
        {"refiner.logits", -1.168F},
        {"refiner.patches", -0.156F},
        {"refiner.referenceBackground", -2.251F},
        {"refiner.referenceForeground", 4.179F},
        {"refiner.surface", 4.194F},
        {"refiner.texture", 0.151F},
        {"shape.growth", -0.460F},
        {"shape.inside", 1.519F},
        {"shape.maskHistory", 0.378F},
        {"shape.outside", 0.724F},
        {"texture.learned", 0.223F},
    };
    // clang-format on
    return weights;
}

} // namespace mrf

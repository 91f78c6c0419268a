// SPDX-License-Identifier: MIT
// Written by the program in tests/bench/fit.

#include "cues/evidence.h"

namespace mrf {

const Weights &fittedWeights()
{
    // clang-format off
    static const Weights weights{
        {"afterimage.withCamera", 0.500F},
        {"afterimage.withSubject", 0.118F},
        {"carried.energy", -1.957F},
        {"carried.filtered", 3.039F},
        {"carried.trusted", 0.389F},
        {"colour.beforePlate", -0.150F},
        {"colour.detail", 0.285F},
        {"colour.learned", -0.336F},
        {"colour.seeded", 0.614F},
        {"colour.unmatched", -0.047F},
        {"localColour.learned", 0.282F},
        {"motion.clearFlow", -0.370F},
        {"motion.flow", 0.149F},
        {"motion.speed", 0.253F},
        {"motion.wasHidden", -0.667F},
        {"motion.withCamera", 1.083F},
        {"motion.withSubject", 0.143F},
        {"neighbour.unlike", 0.750F},
        {"plate.around", 2.744F},
        {"plate.detail", 0.909F},
        {"plate.detailKnown", -0.102F},
        {"plate.differs", 1.582F},
        {"plate.known", -0.998F},
        {"plate.noShadow", 0.343F},
        {"plate.overShape", -1.216F},
        {"prior.detail", -0.099F},
        {"prior.rim", 2.200F},
        {"prior.subject", -0.324F},
        {"review.grain", 0.151F},
        {"review.lean", -1.168F},
        {"review.limbs", 1.808F},
        {"review.patches", -0.156F},
        {"review.seedRoom", -2.251F},
        {"review.seedSubject", 4.179F},
        {"review.subject", -0.203F},
        {"review.surface", 4.194F},
        {"shape.growth", -0.460F},
        {"shape.inside", 1.519F},
        {"shape.outside", 0.724F},
        {"shape.silhouette", 0.378F},
        {"stranger.colour", -7.000F},
        {"stranger.near", -3.000F},
        {"stranger.newColour", -0.702F},
        {"texture.learned", 0.223F},
    };
    // clang-format on
    return weights;
}

} // namespace mrf

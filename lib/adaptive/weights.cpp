// SPDX-License-Identifier: MIT
// Written by the program in tests/bench/fit.

#include "cues/evidence.h"

namespace mrf {

const Weights &fittedWeights()
{
    // clang-format off
    static const Weights weights{
        {"afterimage.withCamera", 0.600F},
        {"afterimage.withSubject", 0.100F},
        {"carried.energy", -1.548F},
        {"carried.filtered", 2.713F},
        {"carried.trusted", 2.295F},
        {"colour.beforePlate", -0.134F},
        {"colour.detail", 0.252F},
        {"colour.learned", -0.390F},
        {"colour.seeded", 0.513F},
        {"colour.unmatched", 0.209F},
        {"localColour.learned", 0.296F},
        {"motion.clearFlow", -0.494F},
        {"motion.flow", 0.211F},
        {"motion.speed", 0.322F},
        {"motion.wasHidden", -0.695F},
        {"motion.withCamera", 0.900F},
        {"motion.withSubject", 0.239F},
        {"neighbour.unlike", 0.163F},
        {"plate.around", 1.652F},
        {"plate.detail", 1.736F},
        {"plate.detailKnown", -0.549F},
        {"plate.differs", 1.560F},
        {"plate.known", -1.404F},
        {"plate.noShadow", 0.708F},
        {"plate.overShape", -1.025F},
        {"prior.detail", 0.212F},
        {"prior.rim", 1.000F},
        {"prior.subject", 0.147F},
        {"shape.growth", -0.612F},
        {"shape.inside", 1.450F},
        {"shape.outside", 0.608F},
        {"shape.silhouette", 0.810F},
        {"stranger.colour", -7.000F},
        {"stranger.near", -3.000F},
        {"stranger.newColour", -0.865F},
        {"texture.learned", 0.209F},
    };
    // clang-format on
    return weights;
}

} // namespace mrf

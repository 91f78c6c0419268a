// SPDX-License-Identifier: MIT
// Written by the program in tests/bench/fit.

#include "cues/evidence.h"

namespace mrf {

const Weights &fittedWeights()
{
    // clang-format off
    static const Weights weights{
        {"afterimage.withCamera", 0.500F},
        {"afterimage.withSubject", 0.130F},
        {"carried.energy", -2.261F},
        {"carried.filtered", 3.508F},
        {"carried.trusted", 1.529F},
        {"colour.beforePlate", -0.129F},
        {"colour.detail", 0.318F},
        {"colour.learned", -0.298F},
        {"colour.seeded", 0.423F},
        {"colour.unmatched", 0.139F},
        {"localColour.learned", 0.269F},
        {"motion.clearFlow", -0.108F},
        {"motion.flow", 0.085F},
        {"motion.speed", 0.243F},
        {"motion.wasHidden", -0.673F},
        {"motion.withCamera", 0.966F},
        {"motion.withSubject", 0.203F},
        {"neighbour.unlike", 0.750F},
        {"plate.around", 2.204F},
        {"plate.detail", 0.750F},
        {"plate.detailKnown", 0.000F},
        {"plate.differs", 1.499F},
        {"plate.known", -1.350F},
        {"plate.noShadow", 0.584F},
        {"plate.overShape", -0.880F},
        {"prior.detail", -0.105F},
        {"prior.rim", 2.200F},
        {"prior.subject", -0.300F},
        {"shape.growth", -0.481F},
        {"shape.inside", 1.150F},
        {"shape.outside", 0.687F},
        {"shape.silhouette", 0.449F},
        {"stranger.colour", -7.000F},
        {"stranger.near", -3.000F},
        {"stranger.newColour", -0.349F},
        {"texture.learned", 0.187F},
    };
    // clang-format on
    return weights;
}

} // namespace mrf

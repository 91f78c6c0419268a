// SPDX-License-Identifier: MIT
// Written by the program in tests/bench/fit.

#include "cues/evidence.h"

namespace mrf {

const Weights &fittedWeights()
{
    // clang-format off
    static const Weights weights{
        {"carried.bias", 0.209F},
        {"carried.energy", -0.302F},
        {"carried.filtered", 1.468F},
        {"carried.label", -0.105F},
        {"carried.trust", -0.174F},
        {"carried.trusted", 1.062F},
        {"colour.cross", 0.320F},
        {"colour.here", -0.444F},
        {"colour.learned", -0.146F},
        {"colour.room", -0.090F},
        {"colour.seeded", -0.023F},
        {"colour.unsure", 0.274F},
        {"fine.carried", 0.118F},
        {"fine.coarse", 1.000F},
        {"fine.colour", 0.164F},
        {"fine.filtered", 1.705F},
        {"fine.room", 1.057F},
        {"fine.roomCoarse", -0.423F},
        {"fine.roomKnown", -0.246F},
        {"local.colour", 0.278F},
        {"motion.backgroundMisfit", 0.216F},
        {"motion.changed", 0.493F},
        {"motion.here", -0.008F},
        {"motion.histogram", 0.136F},
        {"motion.history", -0.056F},
        {"motion.layer", -0.278F},
        {"motion.layerTrusted", 0.329F},
        {"motion.speed", 0.427F},
        {"motion.subjectMisfit", -0.413F},
        {"neighbour.background", 0.527F},
        {"neighbour.subject", -0.273F},
        {"room.around", 0.997F},
        {"room.differs", 1.359F},
        {"room.expected", -0.220F},
        {"room.far", -0.087F},
        {"room.known", -0.122F},
        {"room.stranger", 0.015F},
        {"shape.blurred", -0.177F},
        {"shape.far", 0.394F},
        {"shape.growth", -0.443F},
        {"shape.habit", 0.345F},
        {"shape.outside", 0.442F},
        {"shape.rigid", 0.032F},
        {"shape.still", 0.082F},
        {"shape.uncovered", -0.203F},
        {"shared.bias", 0.023F},
        {"shared.near", -0.177F},
        {"shared.own", 0.953F},
        {"shared.smooth", -0.183F},
        {"shared.spread", -0.136F},
        {"shared.wide", 0.940F},
        {"texture.learned", 0.170F},
    };
    // clang-format on
    return weights;
}

} // namespace mrf

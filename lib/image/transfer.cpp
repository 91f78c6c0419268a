// SPDX-License-Identifier: MIT

#include "image/transfer.h"

#include <vector>

#include "image/colour_matrix.h"

namespace mrf {
namespace {

using Table = LightConversion::Table;
using Transfer = Colourimetry::Transfer;

// ITU-R BT.2100.
constexpr double kHlgGamma = 1.2;
constexpr double kHlgA = 0.17883277;
constexpr double kHlgB = 0.28466892;
constexpr double kHlgC = 0.55991073;
constexpr double kPqM1 = 2610.0 / 16384;
constexpr double kPqM2 = 2523.0 / 32;
constexpr double kPqC1 = 3424.0 / 4096;
constexpr double kPqC2 = 2413.0 / 128;
constexpr double kPqC3 = 2392.0 / 128;

// By Colourimetry::Primaries. The first is from ITU-R BT.2087.
constexpr std::array kToBt2020{ColourMatrix{{{0.627404F, 0.329283F, 0.043313F, 0},
                                             {0.069097F, 0.919540F, 0.011362F, 0},
                                             {0.016391F, 0.088013F, 0.895595F, 0}}},
                               kIdentityColourMatrix,
                               ColourMatrix{{{0.753833F, 0.198597F, 0.047570F, 0},
                                             {0.045744F, 0.941777F, 0.012479F, 0},
                                             {-0.001210F, 0.017602F, 0.983609F, 0}}}};

/// Each lambda has its own type, and so its own table.
template <typename Function>
Table tableOf(Function function, double exponent = 1)
{
    static const std::vector<float> kTable = [&] {
        std::vector<float> table;
        for (int i = 0; i <= LightConversion::kTableSteps; ++i)
            table.push_back(static_cast<float>(
                function(std::pow(i / double{LightConversion::kTableSteps}, exponent))));
        return table;
    }();
    return kTable;
}

template <typename Function>
Table tableByLight(Function function)
{
    return tableOf(function, 4);
}

Table toLightOf(Transfer transfer)
{
    if (transfer == Transfer::Pq)
        return tableOf([](double signal) {
            const double root = std::pow(signal, 1 / kPqM2);
            return std::pow(std::max(root - kPqC1, 0.0) / (kPqC2 - kPqC3 * root), 1 / kPqM1);
        });
    if (transfer == Transfer::Hlg)
        return tableOf([](double signal) {
            return signal <= 0.5 ? signal * signal / 3
                                 : (std::exp((signal - kHlgC) / kHlgA) + kHlgB) / 12;
        });
    if (transfer == Transfer::Srgb)
        return tableOf([](double signal) {
            return signal <= 0.04045 ? signal / 12.92 : std::pow((signal + 0.055) / 1.055, 2.4);
        });
    return tableOf([](double signal) { return std::pow(signal, 2.4); });
}

Table toSignalOf(Transfer transfer)
{
    if (transfer == Transfer::Pq)
        return tableByLight([](double light) {
            const double power = std::pow(light, kPqM1);
            return std::pow((kPqC1 + kPqC2 * power) / (1 + kPqC3 * power), kPqM2);
        });
    if (transfer == Transfer::Hlg)
        return tableByLight([](double light) {
            return light <= 1.0 / 12 ? std::sqrt(3 * light)
                                     : kHlgA * std::log(12 * light - kHlgB) + kHlgC;
        });
    if (transfer == Transfer::Srgb)
        return tableByLight([](double light) {
            return light <= 0.0031308 ? light * 12.92 : 1.055 * std::pow(light, 1 / 2.4) - 0.055;
        });
    return tableByLight([](double light) { return std::pow(light, 1 / 2.4); });
}

/// In cd/m².
float peakOf(const Colourimetry &colourimetry)
{
    if (!colourimetry.isHdr())
        return 203;
    return colourimetry.transfer == Transfer::Pq ? 10'000 : 1'000;
}

/// Between two kinds of SDR, a grey keeps its level, as it does in every player.
Transfer transferOf(const Colourimetry &own, const Colourimetry &other)
{
    return own.isHdr() || other.isHdr() ? own.transfer : Transfer::Bt1886;
}

} // namespace

bool LightConversion::isNeeded(const Colourimetry &from, const Colourimetry &to)
{
    return from.primaries != to.primaries || transferOf(from, to) != transferOf(to, from);
}

LightConversion::LightConversion(const Colourimetry &from, const Colourimetry &to)
    : toLight(toLightOf(transferOf(from, to))),
      gamut(from.primaries == to.primaries
                ? kIdentityColourMatrix
                : compose(invert(kToBt2020[static_cast<size_t>(to.primaries)]),
                          kToBt2020[static_cast<size_t>(from.primaries)])),
      toSignal(toSignalOf(transferOf(to, from)))
{
    for (auto &row : gamut)
        for (float &factor : row)
            factor *= peakOf(from) / peakOf(to);
    if (from.transfer == Transfer::Hlg)
        ootf = tableByLight([](double scene) { return std::pow(scene, kHlgGamma - 1); });
    if (to.transfer == Transfer::Hlg)
        inverseOotf = tableByLight(
            [](double display) { return display > 0 ? std::pow(display, 1 / kHlgGamma - 1) : 0; });
}

} // namespace mrf

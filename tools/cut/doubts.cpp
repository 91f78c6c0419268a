// SPDX-License-Identifier: MIT

#include "cut/doubts.h"

#include <numeric>

#include "cut/progress.h"

namespace mrf::tools::cut {
namespace {

constexpr float kLowConfidence = 0.65F;
// Stretches with no more frames than this between them are one.
constexpr int kMaxGap = 10;
constexpr size_t kMaxStretches = 10;

std::span<const float> partOf(Span span, const std::vector<float> &confidences, Span part)
{
    return std::span(confidences).subspan(part.first - span.first, part.count());
}

} // namespace

std::vector<Span> doubtfulStretches(Span span, const std::vector<float> &confidences)
{
    std::vector<Span> stretches;
    for (int frame = span.first; frame <= span.last; ++frame) {
        if (confidences[frame - span.first] >= kLowConfidence)
            continue;
        if (stretches.empty() || frame - stretches.back().last > kMaxGap + 1)
            stretches.push_back({frame, frame});
        stretches.back().last = frame;
    }
    std::ranges::stable_sort(stretches, std::greater(), [&](Span stretch) {
        const std::span<const float> part = partOf(span, confidences, stretch);
        return static_cast<float>(part.size()) - std::reduce(part.begin(), part.end());
    });
    stretches.resize(std::min(stretches.size(), kMaxStretches));
    std::ranges::sort(stretches, {}, &Span::first);
    return stretches;
}

std::string describeDoubts(Span span, const std::vector<float> &confidences, const Proxy &proxy)
{
    using std::to_string;
    const std::vector<Span> stretches = doubtfulStretches(span, confidences);
    if (stretches.empty())
        return "No stretch has low confidence.\n";
    std::string text =
        "Look at these stretches of low confidence. Where one is wrong, add a mark:\n";
    for (const Span stretch : stretches) {
        const std::span<const float> part = partOf(span, confidences, stretch);
        const auto worst = std::ranges::min_element(part);
        const auto absent = std::ranges::count(part, 0.0F);
        text += "  frames " + to_string(stretch.first) + "-" + to_string(stretch.last) + " (" +
                clockText(proxy.seconds(stretch.first), 1) + "-" +
                clockText(proxy.seconds(stretch.last), 1) + "): " +
                (absent > 0 ? "a subject is not found in " + to_string(absent) + " of them"
                            : "lowest --at " + to_string(stretch.first + (worst - part.begin()))) +
                "\n";
    }
    return text;
}

} // namespace mrf::tools::cut

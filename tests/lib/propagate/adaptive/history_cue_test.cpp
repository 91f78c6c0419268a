// SPDX-License-Identifier: MIT

#include <gtest/gtest.h>

#include <map>

#include "propagate/adaptive/cues/history_cue.h"

namespace mrf::test {
namespace {

constexpr Roi kView{0, 0, 1, {64, 32}};
constexpr Box kLeft{4, 8, 20, 24};
constexpr Box kRight{36, 4, 60, 28}; // the larger

using Terms = std::map<std::string, PlaneF>;

PlaneF maskOf(std::initializer_list<Box> boxes)
{
    PlaneF mask(kView.size, 0);
    for (const Box &box : boxes)
        for (int y = box.top; y < box.bottom; ++y)
            for (int x = box.left; x < box.right; ++x)
                mask.at(x, y) = 1;
    return mask;
}

RoiFeatures features()
{
    return {.view = kView, .picture = {}, .colours = {}, .plate = {}};
}

/// The terms of a frame in which nothing has moved.
Terms termsAfter(HistoryCue &cue, float seconds, const PlaneF &mask)
{
    const Flow still{PlaneF(kView.size, 0), PlaneF(kView.size, 0)};
    FrameContext frame{features(), seconds, kView, {}, mask, {still}, Warp(still)};
    frame.warpedMask = mask;
    const std::vector<std::string> names(HistoryCue::kTerms.begin(), HistoryCue::kTerms.end());
    NetworkInputs inputs(names);
    cue.addTerms(frame, inputs);
    const std::vector<PlaneF> planes = std::move(inputs).take(kView.size);
    Terms terms;
    for (size_t i = 0; i < names.size(); ++i)
        terms[names[i]] = planes[i];
    return terms;
}

void seed(HistoryCue &cue, const PlaneF &mask)
{
    cue.init(features(), {mask, mask, 1.0F - mask, 0});
    termsAfter(cue, 0.03F, mask);
}

TEST(HistoryCue, AnUnchangedMaskHasNothingToReport)
{
    HistoryCue cue;
    seed(cue, maskOf({kLeft, kRight}));
    Terms terms = termsAfter(cue, 0.03F, maskOf({kLeft, kRight}));
    for (const char *name : {"history.growth", "history.extraPart", "history.missingPart"})
        EXPECT_EQ(dot(terms[name], terms[name]), 0) << name;
}

TEST(HistoryCue, TheExtraComponentIsTheNewOneThoughItIsTheLarger)
{
    HistoryCue cue;
    seed(cue, maskOf({kLeft}));
    Terms terms = termsAfter(cue, 0.03F, maskOf({kLeft, kRight}));
    EXPECT_TRUE(terms["history.extraPart"] == maskOf({kRight}) * 2.0F);
    EXPECT_NEAR(terms["history.growth"].at(0, 0), 2 * std::log(833.0F / 257), 1e-3F);
}

TEST(HistoryCue, ReportsASeededComponentThatIsMissing)
{
    HistoryCue cue;
    seed(cue, maskOf({kLeft, kRight}));
    EXPECT_EQ(termsAfter(cue, 0.03F, maskOf({kRight}))["history.missingPart"].at(0, 0), 1);
}

TEST(HistoryCue, TheMeanLabelOfANewPixelRisesAtTheSameSpeedAtAnyFrameRate)
{
    for (const int rate : {4, 60}) {
        HistoryCue cue;
        seed(cue, maskOf({kLeft}));
        Terms terms;
        for (int frame = 0; frame < rate * 3 / 2; ++frame)
            terms = termsAfter(cue, 1.0F / static_cast<float>(rate), maskOf({kLeft, kRight}));
        EXPECT_NEAR(terms["history.meanLabel"].at(48, 16), 1 - std::exp(-1.0F), 1e-3F) << rate;
        EXPECT_NEAR(terms["history.meanLabel"].at(12, 16), 1, 1e-3F) << rate;
    }
}

} // namespace
} // namespace mrf::test

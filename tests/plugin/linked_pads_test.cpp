// SPDX-License-Identifier: MIT

// Every input format with every combination of linked pads, on each vector target.

#include <deque>

#include <hwy/targets.h>

#include "rig.h"

namespace mrf::test {
namespace {

constexpr std::array kOutputs{"alpha", "mask", "overlay", "labels"};
constexpr std::array kKeyPads{"mask_src", "mask_src_1"};
// The bits of a combination. The two lowest are kKeyPads.
constexpr unsigned kSrc = 4;
constexpr unsigned kMaskSink = 8;
constexpr unsigned kCombinations = 16;
// The formats are tested in parts, since all would outlast the watchdog under a sanitizer.
constexpr int kParts = 4;

void unlinkSrc(const Rig &rig)
{
    g_autoptr(GstPad) src = gst_pad_get_peer(rig.harness->sinkpad);
    gst_pad_unlink(src, rig.harness->sinkpad);
}

/// An element with one combination of linked pads.
class Combination {
public:
    Combination(unsigned linked, std::string output)
        : linked_(linked), output_(std::move(output)),
          rig_("mrfpropagate speed-preset=fast output=" + output_)
    {
        if (!(linked & kSrc))
            unlinkSrc(rig_);
        for (size_t i = 0; i < kKeyPads.size(); ++i)
            if (linked & 1U << i)
                keys_.push_back(std::make_unique<Port>(rig_.element(), nullptr, kKeyPads[i]));
        if (linked & kMaskSink) {
            masks_.emplace(rig_.element(), "mask_sink", nullptr);
            masks_->setVideo(kGrey);
        }
    }

    static inline const Video kGrey{"GRAY8", 48, 36};

    /// Plays a frame with its own mask, since tracking it would take most of the time.
    void check(const Video &video, const Buffer &frame, const Buffer &mask, Disc disc)
    {
        if (masks_)
            masks_->push(mask);
        else
            setMask(rig_.element(), kGrey, mask);
        rig_.setVideo(video);
        const bool flows = !keys_.empty() || (linked_ & kSrc);
        ASSERT_EQ(rig_.push(frame), flows ? GST_FLOW_OK : GST_FLOW_NOT_LINKED);

        for (const auto &key : keys_)
            EXPECT_GT(key->pull().iou(disc), kMinIou);
        if (!(linked_ & kSrc))
            EXPECT_EQ(gst_harness_buffers_received(rig_.harness), 0U);
        else if (output_ == "alpha" || output_ == "mask")
            EXPECT_GT(rig_.pull().iou(disc), kMinIou);
        else
            EXPECT_TRUE(own(gst_harness_try_pull(rig_.harness)));
        EXPECT_TRUE(rig_.warnings().empty());
    }

private:
    unsigned linked_;
    std::string output_;
    Rig rig_;
    std::vector<std::unique_ptr<Port>> keys_;
    std::optional<Port> masks_;
};

class LinkedPads : public testing::TestWithParam<std::tuple<int64_t, int>> {
protected:
    void SetUp() override { hwy::SetSupportedTargetsForTest(std::get<0>(GetParam())); }
    void TearDown() override { hwy::SetSupportedTargetsForTest(0); }
};

INSTANTIATE_TEST_SUITE_P(, LinkedPads,
                         testing::Combine(testing::ValuesIn(hwy::SupportedAndGeneratedTargets()),
                                          testing::Range(0, kParts)),
                         [](const auto &test) {
                             return hwy::TargetName(std::get<0>(test.param)) +
                                    ("_" + std::to_string(std::get<1>(test.param)));
                         });

TEST_P(LinkedPads, EveryFormatGivesItsKeyOnEachPadThatIsLinked)
{
    // Each format meets each output, both with `src` linked and without.
    std::deque<Combination> combinations;
    for (unsigned linked = 0; linked < kCombinations; ++linked)
        combinations.emplace_back(linked,
                                  kOutputs[(linked + linked / kMaskSink) % kOutputs.size()]);
    int index = 0;
    int position = 0;
    for (const std::string &format : rawFormats()) {
        if (position++ % kParts != std::get<1>(GetParam()))
            continue;
        const Video video{format, 48, 36};
        const Disc disc = index % 2 == 0 ? Disc::at(0) : Disc{80, 48};
        const Buffer frame = timed(sceneFrame(video, disc), index);
        const Buffer mask = timed(maskFrame(Combination::kGrey, disc), index++);
        for (unsigned linked = 0; linked < kCombinations; ++linked) {
            SCOPED_TRACE(format + ", pads " + std::to_string(linked));
            combinations[linked].check(video, frame, mask, disc);
        }
    }
}

TEST(UnlinkedSrc, GivesTheRightVideoOnceItIsLinked)
{
    Rig rig(seeded(), {}, "video/x-raw,format=RGBA");
    g_autoptr(GstPad) src = gst_pad_get_peer(rig.harness->sinkpad);
    const Port key(rig.element(), nullptr, "mask_src");
    unlinkSrc(rig);
    rig.setVideo({"v210"});
    EXPECT_EQ(rig.push(timed(sceneFrame(rig.video, Disc::at(0)), 0)), GST_FLOW_OK);
    gst_pad_link(src, rig.harness->sinkpad);
    const Image out = rig.play(1);
    EXPECT_EQ(out.format(), "RGBA");
    EXPECT_GT(out.iou(Disc::at(1)), kMinIou);
    EXPECT_NEAR(out.at(42, 48)[2], 160, 30);
}

TEST(UnlinkedSrc, OfMrfbackgroundEndsTheFlowWithNoError)
{
    for (const char *format : {"A420", "AYUV", "RGBA", "A422_10LE"}) {
        Rig rig("mrfbackground", {"ARGB"});
        unlinkSrc(rig);
        rig.setVideo({format});
        EXPECT_EQ(rig.push(sceneFrame(rig.video, {})), GST_FLOW_NOT_LINKED) << format;
        EXPECT_TRUE(rig.warnings().empty());
    }
}

} // namespace
} // namespace mrf::test

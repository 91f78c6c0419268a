// SPDX-License-Identifier: MIT

// Every input format with every combination of linked pads, on each vector target.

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

void unlinkSrc(const Rig &rig)
{
    g_autoptr(GstPad) src = gst_pad_get_peer(rig.harness->sinkpad);
    gst_pad_unlink(src, rig.harness->sinkpad);
}

class LinkedPads : public testing::TestWithParam<int64_t> {
protected:
    void SetUp() override { hwy::SetSupportedTargetsForTest(GetParam()); }
    void TearDown() override { hwy::SetSupportedTargetsForTest(0); }

    /// Plays the seed's frame, and one that is tracked.
    void check(const Video &video, const std::array<Buffer, 2> &frames, unsigned linked,
               const std::string &output) const
    {
        Rig rig("mrfpropagate output=" + output);
        if (!(linked & kSrc))
            unlinkSrc(rig);
        std::vector<std::unique_ptr<Port>> keys;
        for (size_t i = 0; i < kKeyPads.size(); ++i)
            if (linked & 1U << i)
                keys.push_back(std::make_unique<Port>(rig.element(), nullptr, kKeyPads[i]));
        std::optional<Port> masks;
        if (linked & kMaskSink) {
            masks.emplace(rig.element(), "mask_sink", nullptr);
            masks->setVideo(grey_);
            masks->push(mask_);
        } else {
            setMask(rig.element(), grey_, mask_);
        }
        rig.setVideo(video);
        const bool flows = !keys.empty() || (linked & kSrc);
        for (const Buffer &frame : frames)
            ASSERT_EQ(rig.push(frame), flows ? GST_FLOW_OK : GST_FLOW_NOT_LINKED);

        for (const auto &key : keys)
            EXPECT_GT(second(*key).iou(Disc::at(1)), kMinIou);
        if (!(linked & kSrc))
            EXPECT_EQ(gst_harness_buffers_received(rig.harness), 0U);
        else if (output == "alpha" || output == "mask")
            EXPECT_GT(second(rig).iou(Disc::at(1)), kMinIou);
        else
            EXPECT_EQ(gst_harness_buffers_received(rig.harness), 2U);
        EXPECT_TRUE(rig.warnings().empty());
    }

private:
    static Image second(const Port &port)
    {
        own(gst_harness_try_pull(port.harness));
        return port.pull();
    }

    Video grey_{"GRAY8", 48, 36};
    Buffer mask_ = maskFrame(grey_, Disc::at(0));
};

INSTANTIATE_TEST_SUITE_P(, LinkedPads, testing::ValuesIn(hwy::SupportedAndGeneratedTargets()),
                         [](const auto &target) { return hwy::TargetName(target.param); });

TEST_P(LinkedPads, EveryFormatGivesItsKeyOnEachPadThatIsLinked)
{
    for (const std::string &format : rawFormats()) {
        const Video video{format, 48, 36};
        const std::array frames{timed(sceneFrame(video, Disc::at(0)), 0),
                                timed(sceneFrame(video, Disc::at(1)), 1)};
        for (unsigned linked = 0; linked < kCombinations; ++linked) {
            // Each format meets each output, both with `src` linked and without.
            const char *output = kOutputs[(linked + linked / kMaskSink) % kOutputs.size()];
            SCOPED_TRACE(format + ", pads " + std::to_string(linked) + ", " + output);
            check(video, frames, linked, output);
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

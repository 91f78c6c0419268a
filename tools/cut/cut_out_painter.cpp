// SPDX-License-Identifier: MIT

#include <map>

#include "composite/backdrop.h"
#include "composite/fit_backdrop.h"
#include "cut/analysis.h"
#include "cut/painter.h"
#include "io/picture_file.h"
#include "matte/soften_seed.h"
#include "propagate/painting.h"

namespace mrf::tools::cut {
namespace {

/// The last pass: the tracker follows the fused evidence at full size, so that the cut smooths what
/// is left of the seams, and the edges are the element's.
class CutOutPainter : public Painter {
public:
    CutOutPainter(const Options &options, const std::vector<Fusion> &subjects, const Models &models,
                  double pixelAspect)
        : options_(options), subjects_(subjects), pixelAspect_(pixelAspect)
    {
        tracker_.configure(models.settings(static_cast<int>(subjects.size())));
        keying_.despill = keying_.blankHidden = options.content == Content::Alpha;
        int number = 0;
        for (const Marks &marks : bySubject(options.marks)) {
            ++number;
            for (const Mark &mark : marks)
                exact_.insert_or_assign({mark.at.frame, number}, mark);
            // A mask that a point corrects is not exact.
            for (const Mark &mark : marks)
                if (!mark.isStart())
                    exact_.erase({mark.at.frame, number});
        }
        std::erase_if(exact_,
                      [](const auto &entry) { return entry.second.kind != Mark::Kind::Mask; });
    }

    void paint(int frame, float seconds, const MappedFrame &in, InputConverter &converter,
               const MappedFrame &out) override
    {
        const std::vector<PictureRows> pictures = in.pictures();
        for (const PictureRows rows : pictures) {
            const FrameView view = converter.trackerInput(in, rows);
            const float each = seconds / static_cast<float>(pictures.size());
            tracker_.enqueue(seedsOf(frame, view));
            keys_.set(tracker_, tracker_.process(view, each), in.size(), rows, each, keying_, {});
        }
        if (in.hasAlpha())
            keys_.multiply(converter.alphaOf(in), in.size());
        if (options_.content == Content::Matte)
            return paintKey(keys_.of(0), out);
        converter.copyToOutput(in, out);
        if (options_.content == Content::Alpha)
            return paintOutput(keys_, {}, keying_, out);
        for (const PictureRows rows : pictures)
            paintBackground(rows, out);
    }

private:
    SeedQueue seedsOf(int frame, const FrameView &view) const
    {
        SeedQueue seeds;
        for (int number = 1; number <= std::ssize(subjects_); ++number) {
            SeedInput seed{.subject = number};
            if (const auto given = exact_.find({frame, number}); given != exact_.end())
                seed.mask = softened(resize(given->second.readMask(), view.size), view);
            else
                seed.evidence = toBytes(subjects_[number - 1].coverage(frame) * 255.0F);
            seeds.push(std::move(seed));
        }
        return seeds;
    }

    /// A hard edge would flicker among the soft ones.
    static PlaneU8 softened(PlaneU8 mask, const FrameView &view)
    {
        for (int y = 0; y < mask.height(); ++y)
            if (std::any_of(mask.row(y), mask.row(y) + mask.width(),
                            [](uint8_t alpha) { return alpha % 255 != 0; }))
                return mask;
        return softenSeed(downscale(view, 1), std::move(mask), MattingNetwork(seedEdgeWeights()));
    }

    void paintBackground(PictureRows rows, const MappedFrame &out)
    {
        const AlphaFrameView source{rows.of(out.view()), rows.of(keys_.of(0)), out.depth()};
        const OpaqueFrameView target{rows.of(out.canvas())};
        const uint32_t rgb = options_.colour;
        const ByteColour colour{static_cast<uint8_t>(rgb >> 16), static_cast<uint8_t>(rgb >> 8),
                                static_cast<uint8_t>(rgb)};
        if (options_.content == Content::Blur)
            return blurBackground(source, options_.blur, target);
        if (options_.content == Content::Colour)
            return fillBackground(source, colour, target);
        if (backdrop_[0].empty()) {
            const BackdropFormat format(out.canvas(), out.depth(), {pixelAspect_, {}});
            const FittedPicture picture(readPhoto(options_.image, format.displayed()), format,
                                        Fit::Cover);
            backdrop_ = renderBackdrop(picture.view(), colour, format);
        }
        replaceBackground(source, backdrop_, rows, target);
    }

    const Options &options_;
    const std::vector<Fusion> &subjects_;
    double pixelAspect_;
    std::map<std::pair<int, int>, Mark> exact_; // by frame and subject
    Tracker tracker_;
    mrf::Options keying_;
    KeySet keys_;
    Image3U8 backdrop_;
};

} // namespace

std::unique_ptr<Painter> cutOutPainter(const Options &options, const std::vector<Fusion> &subjects,
                                       const Models &models, double pixelAspect)
{
    return std::make_unique<CutOutPainter>(options, subjects, models, pixelAspect);
}

} // namespace mrf::tools::cut

// SPDX-License-Identifier: MIT

#include "edge_sheet.h"

#include <opencv2/imgproc.hpp>

#include "composite/backdrop.h"
#include "support/mat.h"
#include "support/scores.h"

namespace mrf::bench {
namespace {

constexpr int kColumns = 8;
constexpr int kTileSide = 240;
constexpr ByteColour kDark{16, 24, 48};
constexpr ByteColour kLight{240, 240, 225};

/// As `mrfbackground mode=color` gives it.
cv::Mat3b over(cv::Mat3b picture, const PlaneU8 &matte, ByteColour colour)
{
    const auto component = [&](int offset) {
        return WritableComponent{picture.data + offset, static_cast<ptrdiff_t>(picture.step), 3};
    };
    const MutableFrameView canvas{
        matte.size(), {component(2), component(1), component(0)}, {Colourimetry::Model::Rgb, true}};
    const FrameView view{canvas.size,
                         {viewOf(component(2)), viewOf(component(1)), viewOf(component(0))},
                         canvas.colourimetry};
    fillBackground({view, viewOf(matte)}, colour, {canvas, {}});
    return picture;
}

/// The square around the point that lies `fraction` of the way along the outline.
cv::Rect cropAlong(const cv::Mat1b &matte, double fraction)
{
    std::vector<std::vector<cv::Point>> outlines;
    cv::findContours(matte > kSubjectThreshold, outlines, cv::RETR_EXTERNAL, cv::CHAIN_APPROX_NONE);
    const cv::Rect interior(1, 1, matte.cols - 2, matte.rows - 2);
    std::vector<cv::Point> points;
    for (const std::vector<cv::Point> &outline : outlines)
        std::ranges::copy_if(outline, std::back_inserter(points),
                             [&](cv::Point point) { return interior.contains(point); });
    const cv::Point centre =
        points.empty() ? cv::Point() : points[static_cast<size_t>(fraction * points.size())];
    const int side = std::min({kTileSide / (matte.rows > 720 ? 2 : 3), matte.cols, matte.rows});
    return {std::clamp(centre.x - side / 2, 0, matte.cols - side),
            std::clamp(centre.y - side / 2, 0, matte.rows - side), side, side};
}

} // namespace

void writeEdgeSheet(std::span<const ScoredFrame> frames, const std::filesystem::path &file)
{
    const bool hasTruth = !frames.back().truth.empty();
    cv::Mat3b sheet((hasTruth ? 5 : 4) * kTileSide, kColumns * kTileSide);
    for (int column = 0; column < kColumns; ++column) {
        const ScoredFrame &scored =
            frames[std::max<ptrdiff_t>(std::ssize(frames) - kColumns + column, 0)];
        const cv::Mat3b picture = pictureOf(scored.frame);
        std::vector<cv::Mat> rows{picture, matOf(scored.matte),
                                  over(picture.clone(), scored.matte, kDark),
                                  over(picture.clone(), scored.matte, kLight)};
        if (hasTruth)
            rows.push_back(matOf(scored.truth));
        const cv::Rect crop = cropAlong(rows[1], (column + 0.5) / kColumns);
        for (int row = 0; row < std::ssize(rows); ++row) {
            cv::Mat tile;
            cv::resize(rows[row](crop), tile, {kTileSide, kTileSide}, 0, 0, cv::INTER_NEAREST);
            if (tile.channels() == 1)
                cv::cvtColor(tile, tile, cv::COLOR_GRAY2BGR);
            tile.copyTo(sheet({column * kTileSide, row * kTileSide, kTileSide, kTileSide}));
        }
    }
    writePicture(sheet, file);
}

} // namespace mrf::bench

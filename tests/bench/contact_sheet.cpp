// SPDX-License-Identifier: MIT

#include "contact_sheet.h"

#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "image/downscale.h"
#include "support/scores.h"

namespace mrf::bench {
namespace {

constexpr size_t kColumns = 4;
constexpr size_t kSampledCount = 3 * kColumns;
constexpr int kTileSide = 480;

// Blue, green, red.
using Colour = cv::Vec3f;

Colour colourAt(const Image3U8 &picture, int x, int y)
{
    const float luma = 1.164F * static_cast<float>(picture[0].at(x, y) - 16);
    const auto u = static_cast<float>(picture[1].at(x, y) - 128);
    const auto v = static_cast<float>(picture[2].at(x, y) - 128);
    return {luma + 2.017F * u, luma - 0.392F * u - 0.813F * v, luma + 1.596F * v};
}

Colour mix(const Colour &from, const Colour &to, float fraction)
{
    return from + (to - from) * fraction;
}

Colour cutOut(const Colour &colour, uint8_t alpha)
{
    const Colour magenta(255, 0, 255);
    return mix(magenta, colour, static_cast<float>(alpha) / UINT8_MAX);
}

Colour marked(const Colour &colour, uint8_t alpha, uint8_t truth)
{
    const Colour red(0, 0, 255);
    const Colour cyan(255, 255, 0);
    const bool found = alpha > kSubjectThreshold;
    if (found != (truth > kSubjectThreshold))
        return mix(colour, found ? red : cyan, 0.75F);
    return found ? colour : colour * 0.35F;
}

cv::Mat tileOf(const ScoredFrame &scored, const std::string &prefix)
{
    cv::Mat3b tile = pictureOf(scored.frame);
    for (int y = 0; y < tile.rows; ++y) {
        for (int x = 0; x < tile.cols; ++x) {
            const Colour colour = tile(y, x);
            tile(y, x) = scored.truth.empty()
                             ? cutOut(colour, scored.matte.at(x, y))
                             : marked(colour, scored.matte.at(x, y), scored.truth.at(x, y));
        }
    }
    const double scale = static_cast<double>(kTileSide) / std::max(tile.cols, tile.rows);
    const cv::Size size(cvCeil(tile.cols * scale), cvCeil(tile.rows * scale));
    cv::resize(tile, tile, size, 0, 0, cv::INTER_AREA);

    std::string caption = prefix + std::to_string(scored.index);
    if (!scored.truth.empty())
        caption += cv::format("  J %.2f", scored.j);
    for (const auto &[shade, thickness] : {std::pair{0, 3}, {255, 1}})
        cv::putText(tile, caption, {6, 18}, cv::FONT_HERSHEY_SIMPLEX, 0.5, cv::Scalar::all(shade),
                    thickness, cv::LINE_AA);
    return tile;
}

} // namespace

cv::Mat3b pictureOf(const Frame &frame)
{
    const Image3U8 planes = downscale(frame.view(), 1);
    cv::Mat3b picture(planes[0].height(), planes[0].width());
    for (int y = 0; y < picture.rows; ++y)
        for (int x = 0; x < picture.cols; ++x)
            picture(y, x) = colourAt(planes, x, y);
    return picture;
}

void writePicture(const cv::Mat &picture, const std::filesystem::path &file)
{
    if (!cv::imwrite(file, picture))
        throw std::runtime_error("cannot write " + file.string());
}

void ContactSheet::offer(const ScoredFrame &scored)
{
    if (scored.index >= sampled_.size() * (frameCount_ - 1) / (kSampledCount - 1))
        sampled_.push_back(scored);
    if (scored.truth.empty())
        return;
    ScoredFrame &worst =
        worst_.try_emplace(scored.index * kColumns / frameCount_, scored).first->second;
    if (scored.j < worst.j)
        worst = scored;
}

void ContactSheet::write(const std::filesystem::path &file) const
{
    std::vector<cv::Mat> tiles;
    tiles.reserve(kSampledCount + kColumns);
    for (const ScoredFrame &scored : sampled_)
        tiles.push_back(tileOf(scored, ""));
    for (const auto &[quarter, scored] : worst_)
        tiles.push_back(tileOf(scored, "worst: "));

    const cv::Size tile = tiles.at(0).size();
    const auto corner = [&](size_t index) {
        return cv::Point(static_cast<int>(index % kColumns) * tile.width,
                         static_cast<int>(index / kColumns) * tile.height);
    };
    cv::Mat sheet = cv::Mat::zeros(corner(tiles.size() + kColumns - 1).y,
                                   static_cast<int>(kColumns) * tile.width, CV_8UC3);
    for (size_t i = 0; i < tiles.size(); ++i)
        tiles[i].copyTo(sheet(cv::Rect(corner(i), tile)));
    writePicture(sheet, file);
}

} // namespace mrf::bench

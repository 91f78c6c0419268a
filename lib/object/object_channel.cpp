// SPDX-License-Identifier: MIT

#include "object/object_channel.h"

namespace mrf {
namespace {

constexpr size_t kMaxMasks = 4;
constexpr int kMaxSide = 1024;

struct MaskScores {
    float quality;
    float presence;
};

} // namespace

void sendRequest(const ModelChannel &channel, const ObjectRequest &request)
{
    channel.sendRecords(std::vector{request.header});
    channel.sendRecords(request.prompts);
    for (const PlaneU8 &plane : request.rgb)
        channel.send(plane);
    channel.send(request.mask.empty() ? PlaneU8({1, 1}, 0) : request.mask);
}

ObjectRequest receiveRequest(const ModelChannel &channel)
{
    ObjectRequest request{
        channel.receiveRecords<ObjectRequest::Header>(1, 1)[0],
        {},
        channel.receiveRecords<ObjectRequest::Prompt>(0, ObjectRequest::kMaxPrompts)};
    for (PlaneU8 &plane : request.rgb)
        plane = channel.receivePlane();
    const int side = request.rgb[0].width();
    const auto fits = [side](const PlaneU8 &plane) { return plane.size() == Size{side, side}; };
    if (PlaneU8 mask = channel.receivePlane(); fits(mask))
        request.mask = std::move(mask);
    if (side % 32 != 0 || side > kMaxSide || !std::ranges::all_of(request.rgb, fits) ||
        (request.header.task == ObjectRequest::Task::Seed && request.mask.empty()))
        throw ModelChannel::Broken();
    return request;
}

void sendMasks(const ModelChannel &channel, const std::vector<ObjectMask> &masks)
{
    std::vector<MaskScores> scores;
    std::vector<float> logits;
    for (const ObjectMask &mask : masks) {
        scores.push_back({mask.quality, mask.presence});
        for (int y = 0; y < mask.logits.height(); ++y)
            logits.insert(logits.end(), mask.logits.row(y),
                          mask.logits.row(y) + mask.logits.width());
    }
    channel.sendRecords(scores);
    channel.sendRecords(logits);
}

std::vector<ObjectMask> receiveMasks(const ModelChannel &channel, int side)
{
    const Size size{side / 4, side / 4};
    const auto scores = channel.receiveRecords<MaskScores>(0, kMaxMasks);
    const size_t count = scores.size() * size.area();
    const auto logits = channel.receiveRecords<float>(count, count);
    const auto isFinite = [](float value) { return std::isfinite(value); };
    std::vector<ObjectMask> masks;
    const float *next = logits.data();
    for (const auto [quality, presence] : scores) {
        if (!isFinite(quality + presence) || !std::all_of(next, next + size.area(), isFinite))
            throw std::runtime_error("its result is not a number, so the model's file is damaged");
        masks.push_back({PlaneF(size, 0), quality, presence});
        for (int y = 0; y < size.height; ++y, next += size.width)
            std::copy_n(next, size.width, masks.back().logits.row(y));
    }
    return masks;
}

} // namespace mrf

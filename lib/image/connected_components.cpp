// SPDX-License-Identifier: MIT

#include "image/connected_components.h"

#include <numeric>

#include "image/arithmetic.h"

namespace mrf {
namespace {

std::vector<Run> findRuns(const PlaneF &mask)
{
    const PlaneU8 set = toBytes(greater(mask, 0.5F));
    std::vector<Run> runs;
    for (int y = 0; y < set.height(); ++y) {
        const uint8_t *row = set.row(y);
        const auto find = [&](int from, int value) {
            const void *found = std::memchr(row + from, value, set.width() - from);
            return found ? static_cast<int>(static_cast<const uint8_t *>(found) - row)
                         : set.width();
        };
        for (int begin = find(0, 1); begin < set.width(); begin = find(runs.back().end, 1))
            runs.push_back({y, begin, find(begin, 0)});
    }
    return runs;
}

Box boxOf(const Run &run)
{
    return {run.begin, run.y, run.end, run.y + 1};
}

} // namespace

float Blob::sumOf(const PlaneF &plane) const
{
    float total = 0;
    for (const Run &run : runs)
        total += std::reduce(plane.row(run.y) + run.begin, plane.row(run.y) + run.end);
    return total;
}

void Blob::paint(PlaneF &plane, float value) const
{
    for (const Run &run : runs)
        std::fill(plane.row(run.y) + run.begin, plane.row(run.y) + run.end, value);
}

std::vector<Blob> connectedComponents(const PlaneF &mask)
{
    const std::vector<Run> runs = findRuns(mask);
    std::vector<size_t> parent(runs.size());
    std::iota(parent.begin(), parent.end(), 0);
    const auto root = [&](size_t run) {
        while (parent[run] != run)
            run = parent[run] = parent[parent[run]];
        return run;
    };

    size_t firstAbove = 0;
    for (size_t i = 0; i < runs.size(); ++i) {
        const Run &run = runs[i];
        while (runs[firstAbove].y < run.y - 1 ||
               (runs[firstAbove].y < run.y && runs[firstAbove].end < run.begin))
            ++firstAbove;
        for (size_t j = firstAbove; runs[j].y < run.y && runs[j].begin <= run.end; ++j) {
            const size_t a = root(i);
            const size_t b = root(j);
            parent[std::max(a, b)] = std::min(a, b);
        }
    }

    std::vector<Blob> blobs;
    std::vector<size_t> blobOf(runs.size());
    for (size_t i = 0; i < runs.size(); ++i) {
        if (root(i) == i) {
            blobOf[i] = blobs.size();
            blobs.emplace_back();
        }
        Blob &blob = blobs[blobOf[root(i)]];
        blob.runs.push_back(runs[i]);
        blob.box = blob.box.joined(boxOf(runs[i]));
        blob.area += runs[i].end - runs[i].begin;
    }
    return blobs;
}

Box boundingBox(const PlaneF &mask)
{
    Box box;
    for (const Run &run : findRuns(mask))
        box = box.joined(boxOf(run));
    return box;
}

std::vector<Blob> mainComponents(const PlaneF &mask)
{
    constexpr double kMinAreaFraction = 0.08;
    std::vector<Blob> blobs = connectedComponents(mask);
    double total = 0;
    for (const Blob &blob : blobs)
        total += blob.area;
    std::erase_if(blobs, [&](const Blob &blob) { return blob.area <= kMinAreaFraction * total; });
    return blobs;
}

} // namespace mrf

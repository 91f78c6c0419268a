// SPDX-License-Identifier: MIT

#include "output_set.h"

#include <algorithm>
#include <utility>

namespace mrf::tools::camera {

std::string OutputSet::coloursFor(const Options &options, const VideoFormat &format)
{
    if (options.pipewire || !options.loopback.empty())
        return kCameraColours;
    return Recorder::coloursFor(options.output, format);
}

void OutputSet::set(Kind kind, std::shared_ptr<Output> output)
{
    std::unique_lock lock(mutex_);
    const auto last = outputs_.extract(kind);
    if (output)
        outputs_[kind] = std::move(output);
    lock.unlock();
    try {
        if (last)
            last.mapped()->close();
    } catch (const Failure &error) {
        warn(error.what());
        failed_ = true;
    }
}

Window *OutputSet::window() const
{
    return has(Kind::Window) ? &static_cast<WindowOutput &>(*outputs_.at(Kind::Window)).window
                             : nullptr;
}

OutputSet::Outputs OutputSet::snapshot() const
{
    const std::lock_guard lock(mutex_);
    return outputs_;
}

void OutputSet::push(GstSample *sample, GstClockTime time) const
{
    for (const auto &entry : snapshot())
        entry.second->push(sample, time);
}

void OutputSet::pushSound(GstSample *sample, GstClockTime time) const
{
    if (const Outputs outputs = snapshot(); outputs.contains(Kind::Recording))
        static_cast<const Recorder &>(*outputs.at(Kind::Recording)).pushSound(sample, time);
}

void OutputSet::update()
{
    for (const auto &[kind, output] : snapshot()) {
        try {
            if (output->update())
                continue;
        } catch (const Failure &error) {
            warn(error.what());
            failed_ = true;
        }
        set(kind, nullptr);
    }
}

bool OutputSet::isRead() const
{
    return std::ranges::any_of(outputs_, [](const auto &entry) { return entry.second->isRead(); });
}

bool OutputSet::needsFirstFrame() const
{
    return std::ranges::any_of(outputs_,
                               [](const auto &entry) { return entry.second->needsFirstFrame(); });
}

void OutputSet::closeAll()
{
    for (const auto &entry : snapshot())
        set(entry.first, nullptr);
}

} // namespace mrf::tools::camera

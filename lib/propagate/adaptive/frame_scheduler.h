// SPDX-License-Identifier: MIT

#pragma once

#include <utility>

namespace mrf {

/// Decides which frames may be predicted instead of solved, and when the models are updated.
class FrameScheduler {
public:
    enum class Update { None, Background, Subjects };

    /// Whether a frame that comes after so many seconds may be predicted.
    bool mayPredict(float seconds) const
    {
        return predictionsLeft_ > 0 && warpsLeft_ > 0 && seconds < kMaxPredictedSeconds;
    }

    void notePredicted(float seconds, bool isWarped)
    {
        --predictionsLeft_;
        warpsLeft_ -= isWarped ? 1 : 0;
        predictedSeconds_ += seconds;
    }

    /// Returns the time since the last frame that was solved.
    float noteSolved(float seconds)
    {
        stopPredicting();
        return seconds + std::exchange(predictedSeconds_, 0.0F);
    }

    void stopPredicting() { predictionsLeft_ = 0; }

    /// A predicted frame has time to spare, so the solved frame's update waits for the first.
    void startPredicting(int warps)
    {
        warpsLeft_ = warps;
        predictionsLeft_ = warps + kMoreIfUnchanged;
        updatePending_ = true;
    }

    /// A slow scene changes its models slowly, so the two kinds take turns.
    Update takePendingUpdate()
    {
        if (!std::exchange(updatePending_, false))
            return Update::None;
        lastUpdate_ = lastUpdate_ == Update::Background ? Update::Subjects : Update::Background;
        return lastUpdate_;
    }

private:
    // A frame that comes later than this is solved, so that no change waits long to be seen.
    static constexpr float kMaxPredictedSeconds = 0.045F;
    // Each warp adds error, and an unchanged frame none, so there may be more of those.
    static constexpr int kMoreIfUnchanged = 2;

    int predictionsLeft_ = 0;
    int warpsLeft_ = 0;
    float predictedSeconds_ = 0;
    bool updatePending_ = false;
    Update lastUpdate_ = Update::None;
};

} // namespace mrf

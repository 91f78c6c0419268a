// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "propagate/classic/classic_propagator.h"
#include "propagate/mask_propagator.h"

namespace mrf {

/// The published method has one subject, so this runs it once for each.
class ClassicMethod : public MaskPropagator {
public:
    explicit ClassicMethod(const ClassicSettings &settings) : settings_(settings) {}

    void setGarbage(std::shared_ptr<const PlaneF> garbage) override
    {
        garbage_ = std::move(garbage);
    }

    void init(size_t subject, const Image3U8 &working, const PlaneF &mask) override
    {
        if (!subjects_[subject])
            subjects_[subject].emplace(settings_);
        subjects_[subject]->init(working, withoutGarbage(mask, garbage_.get()));
    }

    void propagate(SubjectSet subjects, const Image3U8 &working, float seconds) override
    {
        active_ = subjects;
        forEachActive([&](ClassicPropagator &subject) { subject.propagate(working, seconds); });
    }

    void solve() override
    {
        forEachActive([&](ClassicPropagator &subject) { subject.solve(garbage_.get()); });
    }

    void forget(size_t subject) override { subjects_[subject].reset(); }

    const Segmentation &segmentation(size_t subject) const override
    {
        return subjects_[subject] ? subjects_[subject]->segmentation() : noSegmentation();
    }

    const Graph &graph(size_t subject) const { return subjects_[subject].value().graph(); }

private:
    template <typename Step>
    void forEachActive(Step step)
    {
        for (size_t i = 0; i < subjects_.size(); ++i)
            if (active_[i] && subjects_[i])
                step(*subjects_[i]);
    }

    ClassicSettings settings_;
    std::array<std::optional<ClassicPropagator>, kMaxSubjects> subjects_;
    SubjectSet active_;
    std::shared_ptr<const PlaneF> garbage_;
};

} // namespace mrf

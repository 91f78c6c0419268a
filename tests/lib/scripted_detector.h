// SPDX-License-Identifier: MIT

#pragma once

#include <functional>

#include "detect/detector.h"

namespace mrf::test {

/// A detector of people that does what a test says.
class ScriptedDetector : public Detector {
public:
    using Script =
        std::function<DetectionResult(const DetectionRequest &, const std::stop_token &)>;

    explicit ScriptedDetector(Script script) : script_(std::move(script)) {}

    Traits traits() const override { return {0.2F, Guidance::EachSubject, true}; }

    DetectionResult detect(const DetectionRequest &request, const std::stop_token &stop) override
    {
        return script_(request, stop);
    }

private:
    Script script_;
};

} // namespace mrf::test

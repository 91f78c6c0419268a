// SPDX-License-Identifier: MIT

#include "baseline.h"

#include <opencv2/imgproc.hpp>

#include "detect/network.h"
#include "image/downscale.h"
#include "propagate/settings.h"
#include "support/pipeline.h"

namespace mrf::bench {
namespace {

class ElementBaseline : public Baseline {
public:
    ElementBaseline(const std::string &launch, int streams)
    {
        while (std::ssize(pipelines_) < streams)
            pipelines_.emplace_back(kPushedFrames + launch, launch);
    }

    void process(const Frame &frame) override
    {
        last_.reset();
        for (Pipeline &pipeline : pipelines_)
            pipeline.push(frame);
        for (Pipeline &pipeline : pipelines_)
            last_ = pipeline.pull();
    }

    PlaneU8 matte() const override { return last_.value().alpha(); }

private:
    std::vector<Pipeline> pipelines_;
    std::optional<Frame> last_;
};

class ModelBaseline : public Baseline {
public:
    explicit ModelBaseline(const std::string &path) : model_(path) {}

    void process(const Frame &frame) override
    {
        const BufferPool::Scope scope(pool_);
        const FrameView &view = frame.view();
        PlaneU8 probability =
            model_.run(downscale(view, workingFactor(view.size, presetOf({}).workingPixels)));
        matte_ = PlaneU8(view.size);
        cv::resize(matOf(probability), matOf(matte_), {view.size.width, view.size.height});
    }

    PlaneU8 matte() const override { return matte_; }

private:
    static cv::Mat matOf(PlaneU8 &plane)
    {
        return {plane.height(), plane.width(), CV_8U, plane.data(),
                static_cast<size_t>(plane.stride())};
    }

    BufferPool pool_;
    Network model_; // in this process, whose CPU time is what is measured
    PlaneU8 matte_;
};

} // namespace

std::unique_ptr<Baseline> elementBaseline(const std::string &launch, int streams)
{
    return std::make_unique<ElementBaseline>(launch, streams);
}

std::unique_ptr<Baseline> modelBaseline(const std::string &path)
{
    try {
        return std::make_unique<ModelBaseline>(path);
    } catch (const std::exception &error) {
        throw std::runtime_error("cannot use the model " + path + ": " + error.what());
    }
}

} // namespace mrf::bench

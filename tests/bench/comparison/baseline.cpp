// SPDX-License-Identifier: MIT

#include "baseline.h"

#include <fcntl.h>
#include <opencv2/imgproc.hpp>

#include "detect/model/child_process.h"
#include "detect/model/network.h"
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

// The weight of a new map in the running mean, and the guided filter's window and regularisation.
constexpr double kNewWeight = 0.6;
constexpr int kWindow = 9;
constexpr double kEpsilon = 65;

/// He, Sun and Tang (2010). The result has 8 bits and the guide's size.
cv::Mat guidedFilter(const cv::Mat &luma, const cv::Mat &map)
{
    const auto mean = [](const cv::Mat &image) {
        cv::Mat blurred;
        cv::blur(image, blurred, {kWindow, kWindow});
        return blurred;
    };
    cv::Mat guide;
    cv::Mat input;
    luma.convertTo(guide, CV_32F);
    cv::resize(map, input, guide.size());
    const cv::Mat meanGuide = mean(guide);
    const cv::Mat meanInput = mean(input);
    const cv::Mat slope = (mean(guide.mul(input)) - meanGuide.mul(meanInput)) /
                          (mean(guide.mul(guide)) - meanGuide.mul(meanGuide) + kEpsilon);
    cv::Mat result = mean(slope).mul(guide) + mean(meanInput - slope.mul(meanGuide));
    result.convertTo(result, CV_8U);
    return result;
}

class ModelBaseline : public Baseline {
public:
    explicit ModelBaseline(const std::string &path)
        : model_(Descriptor(open(path.c_str(), O_RDONLY | O_CLOEXEC)).get())
    {
    }

    void process(const Frame &frame) override
    {
        const BufferPool::Scope scope(pool_);
        const FrameView &view = frame.view();
        Image3U8 working = downscale(view, workingFactor(view.size, presetOf({}).workingPixels));
        PlaneU8 probability = model_.run(working);
        if (smoothed_.empty())
            matOf(probability).convertTo(smoothed_, CV_32F);
        cv::accumulateWeighted(matOf(probability), smoothed_, kNewWeight);
        matte_ = PlaneU8(view.size);
        cv::resize(guidedFilter(matOf(working[0]), smoothed_), matOf(matte_),
                   {view.size.width, view.size.height});
    }

    PlaneU8 matte() const override { return matte_; }

private:
    static cv::Mat matOf(PlaneU8 &plane)
    {
        return {plane.height(), plane.width(), CV_8U, plane.data(),
                static_cast<size_t>(plane.stride())};
    }

    BufferPool pool_;
    Network model_;
    cv::Mat smoothed_;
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

// SPDX-License-Identifier: MIT

#include "cut/cover.h"
#include "cut/obscure.h"
#include "cut/painter.h"

namespace mrf::tools::cut {
namespace {

// A face cannot be recognised, or a plate read, from so few cells across it.
constexpr float kCellsAcross = 5;
constexpr int kMinCell = 8;

class RedactionPainter : public Painter {
public:
    RedactionPainter(Redaction how, const std::vector<Fusion> &subjects, const Proxy &proxy,
                     Span span)
        : how_(how), cover_(subjects, proxy), span_(span)
    {
        const float scale = static_cast<float>(proxy.frameSize().width) /
                            static_cast<float>(proxy.workingSize().width);
        cell_ = std::max(2 * static_cast<int>(cover_.subjectWidth() * scale / kCellsAcross / 2),
                         kMinCell);
    }

    void paint(int frame, float /*seconds*/, const MappedFrame &in, InputConverter &converter,
               const MappedFrame &out) override
    {
        converter.copyToOutput(in, out);
        if (span_.contains(frame))
            obscure(out.canvas(), out.depth(),
                    resize(cover_.mask(frame, how_ == Redaction::Blur), out.size()), how_, cell_);
    }

private:
    Redaction how_;
    Cover cover_;
    Span span_;
    int cell_;
};

} // namespace

std::unique_ptr<Painter> redactionPainter(Redaction how, const std::vector<Fusion> &subjects,
                                          const Proxy &proxy, Span span)
{
    return std::make_unique<RedactionPainter>(how, subjects, proxy, span);
}

} // namespace mrf::tools::cut

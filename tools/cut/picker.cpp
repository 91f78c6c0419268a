// SPDX-License-Identifier: MIT

#include "cut/picker.h"

#include "common/option_values.h"
#include "cut/keyframe.h"
#include "cut/picker_view.h"
#include "cut/progress.h"

namespace mrf::tools::cut {
namespace {

using Kind = Window::Input::Kind;

constexpr int kLeftButton = 1;
constexpr int kRightButton = 3;
constexpr int kWheelUp = 4;
constexpr int kWheelDown = 5;
constexpr float kLeastDrag = 6; // in the window's pixels
constexpr int kLongStep = 25;
constexpr gulong kPollMicroseconds = 10'000;
// The sinks repaint an uncovered window, and read its events, only while frames come.
constexpr GstClockTime kRepeat = 200 * GST_MSECOND;

constexpr const char *kHelp = "click  the subject (right: not it)\n"
                              "drag   a box, or the timeline\n"
                              "\u2190 \u2192    step (\u2191 \u2193: 25 frames)\n"
                              "1-9    which subject\n"
                              "u      undo\n"
                              "Enter  go on (Esc: give up)";

class Picker {
public:
    Picker(Window &window, Marks marks, const Mark &start, const Proxy &proxy, double pixelAspect,
           const Models &models)
        : window_(window), proxy_(proxy), models_(models), view_(proxy, pixelAspect),
          marks_(std::move(marks)), frame_(start.at.frame), subject_(start.subject)
    {
    }

    Marks run()
    {
        for (bool changed = true; !done_; changed = false) {
            checkNotCancelled();
            if (!window_.update())
                throw Cancelled();
            for (const Window::Input &input : window_.takeInputs())
                changed |= obey(input);
            if (changed || now() - shownAt_ > kRepeat)
                show(changed);
            // After the marks are on the screen, since this can take a second.
            if (!masksAreFresh_ && !scrubs_ && !done_) {
                segmentFrame();
                show(true);
            }
            g_usleep(kPollMicroseconds);
        }
        return std::move(marks_);
    }

private:
    /// Returns whether the window must be drawn again.
    bool obey(const Window::Input &input)
    {
        if (input.kind == Kind::Move && !pressedAt_)
            return false;
        if (input.kind == Kind::Key || input.kind == Kind::Press) {
            helps_ = input.key == "h";
            problem_.clear();
        }
        if (input.kind == Kind::Key)
            press(input.key);
        else if (input.kind == Kind::Move || input.button == kLeftButton)
            drag(input);
        else if (input.kind == Kind::Press && input.button == kRightButton &&
                 !view_.isOnTimeline(input.point))
            add({.kind = Mark::Kind::Not, .point = view_.inFrame(input.point)});
        else if (input.kind == Kind::Press &&
                 (input.button == kWheelUp || input.button == kWheelDown))
            goTo(frame_ + (input.button == kWheelUp ? -1 : 1));
        return true;
    }

    void press(const std::string &key)
    {
        const std::map<std::string, int> targets{
            {"left", frame_ - 1},         {"right", frame_ + 1}, {"up", frame_ - kLongStep},
            {"down", frame_ + kLongStep}, {"home", 0},           {"end", proxy_.span().last}};
        if (targets.contains(key))
            goTo(targets.at(key));
        else if (const std::optional<int> number = numberOf(key, 1, 9))
            subject_ = *number;
        else if (key == "u" || key == "z" || key == "backspace")
            undo();
        else if (key == "escape" || key == "q")
            throw Cancelled();
        else if (key == "return" || key == "kp_enter")
            finish();
    }

    void drag(const Window::Input &input)
    {
        if (input.kind == Kind::Press) {
            pressedAt_ = input.point;
            scrubs_ = view_.isOnTimeline(input.point);
        }
        if (!pressedAt_)
            return;
        const Point from = view_.inFrame(*pressedAt_);
        const Point to = view_.inFrame(input.point);
        const bool isClick = (input.point - *pressedAt_).length() < kLeastDrag;
        const auto [left, right] = std::minmax({static_cast<int>(from.x), static_cast<int>(to.x)});
        const auto [top, bottom] = std::minmax({static_cast<int>(from.y), static_cast<int>(to.y)});
        drag_ = scrubs_ || isClick ? Box() : Box{left, top, right + 1, bottom + 1};
        if (scrubs_)
            goTo(view_.frameAt(input.point));
        if (input.kind != Kind::Release)
            return;
        if (!scrubs_)
            add(isClick ? Mark{.kind = Mark::Kind::Point, .point = from}
                        : Mark{.kind = Mark::Kind::Box, .box = drag_});
        pressedAt_.reset();
        scrubs_ = false;
        drag_ = {};
    }

    void goTo(int frame)
    {
        frame = std::clamp(frame, proxy_.span().first, proxy_.span().last);
        if (std::exchange(frame_, frame) == frame)
            return;
        masks_.clear();
        masksAreFresh_ = false;
    }

    void add(Mark mark)
    {
        mark.at = {frame_};
        mark.subject = subject_;
        marks_.push_back(std::move(mark));
        masksAreFresh_ = false;
    }

    void undo()
    {
        if (marks_.empty())
            return;
        goTo(marks_.back().at.frame);
        marks_.pop_back();
        masksAreFresh_ = false;
    }

    void finish()
    {
        try {
            checkSubjects(marks_);
            done_ = true;
        } catch (const Failure &) {
            problem_ = "\nFirst click the subject, or drag a box around it.";
        }
    }

    void segmentFrame()
    {
        std::map<int, Marks> here;
        for (const Mark &mark : marks_)
            if (mark.at.frame == frame_)
                here[mark.subject].push_back(mark);
        masks_.clear();
        for (const auto &[subject, marks] : here) {
            const bool findsPerson = std::ranges::count(marks, Mark::Kind::Person, &Mark::kind) > 0;
            masks_[subject] =
                segment(seedOf(marks, proxy_), proxy_.image(frame_), models_, findsPerson ? 1 : 0);
        }
        masksAreFresh_ = true;
    }

    void show(bool changed)
    {
        if (changed) {
            picture_ = view_.draw(frame_, marks_, masks_, drag_);
            window_.say("frame " + std::to_string(frame_) + ", " +
                            clockText(proxy_.seconds(frame_), 2) + ", subject " +
                            std::to_string(subject_) +
                            (helps_ ? std::string("\n") + kHelp : ", h: help") + problem_,
                        true);
        }
        shownAt_ = now();
        window_.push(picture_.get(), shownAt_);
    }

    Window &window_;
    const Proxy &proxy_;
    const Models &models_;
    PickerView view_;

    Marks marks_;
    int frame_;
    int subject_;
    bool done_ = false;

    std::optional<Point> pressedAt_;
    bool scrubs_ = false;
    Box drag_;

    std::map<int, PlaneU8> masks_; // of this frame, by subject
    bool masksAreFresh_ = false;
    bool helps_ = true;
    std::string problem_;
    Owned<GstSample> picture_;
    GstClockTime shownAt_ = 0;
};

} // namespace

Marks pickMarks(Window &window, Marks marks, const Mark &start, const Proxy &proxy,
                double pixelAspect, const Models &models)
{
    return Picker(window, std::move(marks), start, proxy, pixelAspect, models).run();
}

} // namespace mrf::tools::cut

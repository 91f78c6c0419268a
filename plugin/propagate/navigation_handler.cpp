// SPDX-License-Identifier: MIT

#include "propagate/navigation_handler.h"

#include <gst/video/navigation.h>

namespace mrf {
namespace {

constexpr int kLeftButton = 1;
constexpr int kMiddleButton = 2;
constexpr int kRightButton = 3;
// A box with a side shorter than this many brush radii is treated as a stroke.
constexpr float kMinBox = 3;

bool shiftIsHeld(GstEvent *event)
{
    GstNavigationModifierType state = GST_NAVIGATION_MODIFIER_NONE;
    return gst_navigation_event_parse_modifier_state(event, &state) &&
           (state & GST_NAVIGATION_MODIFIER_SHIFT_MASK) != 0;
}

} // namespace

float NavigationHandler::Drag::brush() const
{
    return std::max(kBrushFraction * frame.height, 1.0F);
}

void NavigationHandler::handle(GstEvent *event, bool hasSubject, bool wantsPoints)
{
    const GstNavigationEventType type = gst_navigation_event_get_type(event);
    double x = 0;
    double y = 0;
    int button = 0;
    const bool pressed = type == GST_NAVIGATION_EVENT_MOUSE_BUTTON_PRESS;
    const bool released = type == GST_NAVIGATION_EVENT_MOUSE_BUTTON_RELEASE;
    if (pressed || released) {
        if (!gst_navigation_event_parse_mouse_button_event(event, &button, &x, &y) ||
            button < kLeftButton || button > kRightButton)
            return;
    } else if (type != GST_NAVIGATION_EVENT_MOUSE_MOVE ||
               !gst_navigation_event_parse_mouse_move_event(event, &x, &y)) {
        return;
    }
    if (!std::isfinite(x + y))
        return;
    const Size frame = drag_.get().frame;
    const Point point{static_cast<float>(std::clamp<double>(x, 0, frame.width)),
                      static_cast<float>(std::clamp<double>(y, 0, frame.height))};

    if (pressed && button == kMiddleButton) {
        cancel();
        pendingSeeds_.requestReset();
    } else if (pressed) {
        // This also ends a drag whose button was released outside the window.
        const Tool left = hasSubject && !shiftIsHeld(event) ? Tool::Subject : Tool::Box;
        const Tool tool = button == kLeftButton ? left : Tool::Background;
        drag_.with([&](Drag &drag) { drag = {tool, point, point, drag.frame, wantsPoints}; });
    }
    moveTo(point, released);
}

void NavigationHandler::moveTo(Point point, bool released)
{
    const Drag drag = drag_.with([&](Drag &now) {
        now.mayBePoint &= (point - now.start).length() <= now.brush();
        const Drag before = now;
        now.last = now.mayBePoint ? now.start : point;
        if (released)
            now.tool = Tool::None;
        return before;
    });
    if (drag.mayBePoint) {
        if (released && drag.tool != Tool::None)
            pendingSeeds_.addPoint(drag.start, drag.tool != Tool::Background);
        return;
    }
    if (drag.tool == Tool::Subject || drag.tool == Tool::Background)
        pendingSeeds_.addStroke({drag.last, point, drag.brush(), drag.tool == Tool::Subject});
    if (drag.tool != Tool::Box || !released)
        return;
    const auto [left, right] = std::minmax(drag.start.x, point.x);
    const auto [top, bottom] = std::minmax(drag.start.y, point.y);
    if (std::min(right - left, bottom - top) < kMinBox * drag.brush())
        pendingSeeds_.addStroke({drag.start, point, drag.brush(), true});
    else
        pendingSeeds_.setBox({static_cast<int>(left), static_cast<int>(top),
                              static_cast<int>(right), static_cast<int>(bottom)});
}

void NavigationHandler::setFrameSize(Size size)
{
    drag_.with([size](Drag &drag) { drag.frame = size; });
}

std::vector<Stroke> NavigationHandler::rubberBand() const
{
    const Drag drag = drag_.get();
    if (drag.tool != Tool::Box)
        return {};
    const Point across{drag.last.x, drag.start.y};
    const Point down{drag.start.x, drag.last.y};
    const float radius = drag.brush() / 2;
    return {{drag.start, across, radius},
            {across, drag.last, radius},
            {drag.last, down, radius},
            {down, drag.start, radius}};
}

void NavigationHandler::cancel()
{
    drag_.with([](Drag &drag) { drag.tool = Tool::None; });
}

} // namespace mrf

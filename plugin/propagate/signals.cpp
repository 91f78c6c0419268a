// SPDX-License-Identifier: MIT

#include "propagate/signals.h"

namespace mrf {
namespace {

gboolean set_mask(GstElement *element, GstSample *sample)
{
    return propagateElementOf(element).pendingSeeds().setMask(sample);
}

void add_subject_stroke(GstElement *element, guint number, gboolean subject, gdouble x1, gdouble y1,
                        gdouble x2, gdouble y2, gdouble radius)
{
    const auto point = [](double x, double y) {
        return Point{static_cast<float>(x), static_cast<float>(y)};
    };
    guarded(element, [&] {
        propagateElementOf(element).pendingSeeds().addStroke(
            {point(x1, y1), point(x2, y2), static_cast<float>(radius), subject != FALSE,
             static_cast<int>(std::min<guint>(number, G_MAXINT))});
    });
}

void add_stroke(GstElement *element, gboolean subject, gdouble x1, gdouble y1, gdouble x2,
                gdouble y2, gdouble radius)
{
    add_subject_stroke(element, 0, subject, x1, y1, x2, y2, radius);
}

void add_point(GstElement *element, gboolean subject, gdouble x, gdouble y)
{
    guarded(element, [&] {
        propagateElementOf(element).pendingSeeds().addPoint(
            {static_cast<float>(x), static_cast<float>(y)}, subject != FALSE);
    });
}

void reset(GstElement *element)
{
    propagateElementOf(element).pendingSeeds().requestReset();
}

void capture_plate(GstElement *element, const gchar *location)
{
    guarded(element, [&] { propagateElementOf(element).plateRecorder().request(location); });
}

constexpr auto kAction = static_cast<GSignalFlags>(G_SIGNAL_RUN_LAST | G_SIGNAL_ACTION);

void install_seed_signals(GType type)
{
    /**
     * GstMrfPropagate::set-mask:
     * @element: the element
     * @sample: a raw video frame of any size
     *
     * Marks the subject in the next frame, as #GstMrfPropagate:mask-location does.
     *
     * Returns: whether the sample could be read
     *
     * Since: 0.1
     */
    g_signal_new_class_handler("set-mask", type, kAction, G_CALLBACK(set_mask), nullptr, nullptr,
                               nullptr, G_TYPE_BOOLEAN, 1, GST_TYPE_SAMPLE);
    /**
     * GstMrfPropagate::add-stroke:
     * @element: the element
     * @subject: whether the stroke is on the subject, or else on the background
     * @x1: the column where it starts, in pixels of the next frame
     * @y1: the row where it starts
     * @x2: the column where it ends
     * @y2: the row where it ends
     * @radius: half its width
     *
     * Draws a straight stroke on the next frame. It seeds a subject, or corrects one.
     *
     * Since: 0.1
     */
    g_signal_new_class_handler("add-stroke", type, kAction, G_CALLBACK(add_stroke), nullptr,
                               nullptr, nullptr, G_TYPE_NONE, 6, G_TYPE_BOOLEAN, G_TYPE_DOUBLE,
                               G_TYPE_DOUBLE, G_TYPE_DOUBLE, G_TYPE_DOUBLE, G_TYPE_DOUBLE);
    /**
     * GstMrfPropagate::add-subject-stroke:
     * @element: the element
     * @number: the number of the subject that the stroke corrects or starts
     * @subject: whether the stroke is on that subject, or else on what is not
     * @x1: the column where it starts, in pixels of the next frame
     * @y1: the row where it starts
     * @x2: the column where it ends
     * @y2: the row where it ends
     * @radius: half its width
     *
     * The same as #GstMrfPropagate::add-stroke, for one of several subjects.
     *
     * Since: 0.1
     */
    g_signal_new_class_handler("add-subject-stroke", type, kAction, G_CALLBACK(add_subject_stroke),
                               nullptr, nullptr, nullptr, G_TYPE_NONE, 7, G_TYPE_UINT,
                               G_TYPE_BOOLEAN, G_TYPE_DOUBLE, G_TYPE_DOUBLE, G_TYPE_DOUBLE,
                               G_TYPE_DOUBLE, G_TYPE_DOUBLE);
    /**
     * GstMrfPropagate::add-point:
     * @element: the element
     * @subject: whether the point is on the subject, or else on the background
     * @x: its column, in pixels of the next frame
     * @y: its row
     *
     * Marks a point on the next frame, as #GstMrfPropagate:points does. It seeds a subject, or
     * corrects one.
     *
     * Since: 0.1
     */
    g_signal_new_class_handler("add-point", type, kAction, G_CALLBACK(add_point), nullptr, nullptr,
                               nullptr, G_TYPE_NONE, 3, G_TYPE_BOOLEAN, G_TYPE_DOUBLE,
                               G_TYPE_DOUBLE);
}

} // namespace

void installSignals(GType type)
{
    install_seed_signals(type);
    /**
     * GstMrfPropagate::capture-plate:
     * @element: the element
     * @location: (nullable): the PNG file to write
     *
     * Averages the next half second into the clean plate, as for #GstMrfPropagate:plate-location.
     * An element message named `mrfpropagate-plate` follows once the file is written.
     *
     * Since: 0.1
     */
    g_signal_new_class_handler("capture-plate", type, kAction, G_CALLBACK(capture_plate), nullptr,
                               nullptr, nullptr, G_TYPE_NONE, 1, G_TYPE_STRING);
    /**
     * GstMrfPropagate::reset:
     * @element: the element
     *
     * Discards the subjects and all learned models, from the next frame on.
     *
     * Since: 0.1
     */
    g_signal_new_class_handler("reset", type, kAction, G_CALLBACK(reset), nullptr, nullptr, nullptr,
                               G_TYPE_NONE, 0);
}

} // namespace mrf

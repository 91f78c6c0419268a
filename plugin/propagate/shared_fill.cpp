// SPDX-License-Identifier: MIT

#include "propagate/shared_fill.h"

#include "composite/keying.h"

namespace mrf {
namespace {

constexpr int kAlphaPlane = 3;
// What an allocation of system memory has unasked, as a mask.
constexpr gsize kUsualAlignment = 15;

bool isPlainAndUnlimited(GstBufferPool *pool)
{
    const GType type = G_OBJECT_TYPE(pool);
    GstStructure *config = gst_buffer_pool_get_config(pool);
    guint most = 0;
    gst_buffer_pool_config_get_params(config, nullptr, nullptr, nullptr, &most);
    gst_structure_free(config);
    return most == 0 && (type == GST_TYPE_BUFFER_POOL || type == GST_TYPE_VIDEO_BUFFER_POOL);
}

/// A device or a decoder may have few buffers. A parent meta stands for one of a pool's.
bool mayBeKept(GstBuffer *buffer)
{
    gpointer position = nullptr;
    while (const GstMeta *meta = gst_buffer_iterate_meta_filtered(
               buffer, &position, GST_PARENT_BUFFER_META_API_TYPE)) {
        GstBuffer *parent = reinterpret_cast<const GstParentBufferMeta *>(meta)->buffer;
        if (!parent->pool || !mayBeKept(parent))
            return false;
    }
    return !buffer->pool || isPlainAndUnlimited(buffer->pool);
}

bool asksForPlainMemory(GstQuery *allocation)
{
    g_autoptr(GstAllocator) allocator = nullptr;
    GstAllocationParams params{};
    if (gst_query_get_n_allocation_params(allocation) > 0)
        gst_query_parse_nth_allocation_param(allocation, 0, &allocator, &params);
    g_autoptr(GstBufferPool) pool = nullptr;
    if (gst_query_get_n_allocation_pools(allocation) > 0)
        gst_query_parse_nth_allocation_pool(allocation, 0, &pool, nullptr, nullptr, nullptr);
    return (!allocator || g_strcmp0(allocator->mem_type, GST_ALLOCATOR_SYSMEM) == 0) &&
           params.align <= kUsualAlignment && params.prefix == 0 && params.padding == 0 &&
           (!pool || isPlainAndUnlimited(pool));
}

/// The end of the last colour plane.
gsize endOfFill(const GstVideoInfo &layout, int height)
{
    return layout.offset[2] + static_cast<gsize>(layout.stride[2]) * ((height + 1) / 2);
}

/// The first bytes of a buffer, as memory that keeps the buffer from returning to its pool.
/// Sharing the buffer's own memory would make the pool discard it.
GstMemory *readOnlyView(GstBuffer *buffer, gsize size)
{
    struct Mapping {
        GstPtr<GstBuffer> buffer;
        GstMapInfo info;
    };
    auto mapping = std::make_unique<Mapping>();
    mapping->buffer.reset(gst_buffer_ref(buffer));
    if (!gst_buffer_map(buffer, &mapping->info, GST_MAP_READ))
        throw std::runtime_error("cannot read a buffer");
    guint8 *bytes = mapping->info.data;
    return gst_memory_new_wrapped(
        GST_MEMORY_FLAG_READONLY, bytes, size, 0, size, mapping.release(), [](gpointer data) {
            const std::unique_ptr<Mapping> own(static_cast<Mapping *>(data));
            gst_buffer_unmap(own->buffer.get(), &own->info);
        });
}

/// The states that the tiles of a pooled plane had when it was last written.
std::vector<TileState> &tilesIn(GstBuffer *alpha)
{
    using States = std::vector<TileState>;
    static const GQuark name = g_quark_from_static_string("mrf-tile-states");
    if (!gst_mini_object_get_qdata(GST_MINI_OBJECT(alpha), name))
        gst_mini_object_set_qdata(GST_MINI_OBJECT(alpha), name, new States,
                                  [](gpointer states) { delete static_cast<States *>(states); });
    return *static_cast<States *>(gst_mini_object_get_qdata(GST_MINI_OBJECT(alpha), name));
}

} // namespace

void SharedFill::configure(const GstVideoInfo &in, const GstVideoInfo &out, GstQuery *allocation)
{
    in_ = in;
    out_ = out;
    alphas_.reset();
    readsVideoMeta_ = gst_query_find_allocation_meta(allocation, GST_VIDEO_META_API_TYPE, nullptr);
    // At other sizes the default layout has padding, in which stale data could reach a file.
    const bool isUnpadded = in.width % 8 == 0 && in.height % 2 == 0;
    if (in.finfo->format != GST_VIDEO_FORMAT_I420 || out.finfo->format != GST_VIDEO_FORMAT_A420 ||
        !encodeAlike(colourimetryOf(in), colourimetryOf(out)) || !isUnpadded ||
        !asksForPlainMemory(allocation))
        return;
    alphas_.reset(gst_buffer_pool_new());
    GstStructure *config = gst_buffer_pool_get_config(alphas_.get());
    gst_buffer_pool_config_set_params(config, nullptr, out.size - out.offset[kAlphaPlane], 0, 0);
    if (!gst_buffer_pool_set_config(alphas_.get(), config) ||
        !gst_buffer_pool_set_active(alphas_.get(), TRUE))
        alphas_.reset();
}

bool SharedFill::accepts(GstBuffer *input) const
{
    if (!alphas_ || gst_buffer_n_memory(input) != 1 ||
        !gst_memory_is_type(gst_buffer_peek_memory(input, 0), GST_ALLOCATOR_SYSMEM) ||
        !mayBeKept(input))
        return false;
    const MappedFrame frame(in_, input, GST_MAP_READ);
    if (!frame)
        return false;
    const GstVideoInfo &layout = frame.get()->info;
    const bool isDefault = std::equal(in_.offset, in_.offset + kAlphaPlane, layout.offset) &&
                           std::equal(in_.stride, in_.stride + kAlphaPlane, layout.stride);
    const bool isOrdered = std::is_sorted(layout.offset, layout.offset + kAlphaPlane) &&
                           *std::min_element(layout.stride, layout.stride + kAlphaPlane) > 0;
    return (isDefault || (readsVideoMeta_ && isOrdered)) &&
           endOfFill(layout, in_.height) <= gst_buffer_get_size(input);
}

GstPtr<GstBuffer> SharedFill::alphaFor(const Component &key, const Plane<TileState> &tiles)
{
    GstBuffer *acquired = nullptr;
    gst_buffer_pool_acquire_buffer(alphas_.get(), &acquired, nullptr);
    GstPtr<GstBuffer> alpha(acquired);
    if (!alpha)
        throw std::bad_alloc();
    GstVideoInfo grey;
    gst_video_info_set_format(&grey, GST_VIDEO_FORMAT_GRAY8, out_.width, out_.height);
    const MappedFrame plane(grey, acquired, GST_MAP_WRITE);
    if (!plane)
        throw std::runtime_error("cannot write to a plane of alpha");
    writeChangedTiles(key, tiles, plane.size(), plane.component(0), tilesIn(acquired));
    return alpha;
}

void SharedFill::compose(const MappedFrame &input, const Component &key,
                         const Plane<TileState> &tiles, GstBuffer *output)
{
    GstVideoInfo layout = input.get()->info;
    layout.offset[kAlphaPlane] = endOfFill(layout, out_.height);
    layout.stride[kAlphaPlane] = out_.stride[kAlphaPlane];
    const GstPtr<GstBuffer> alpha = alphaFor(key, tiles);
    gst_buffer_append_memory(output, readOnlyView(input.get()->buffer, layout.offset[kAlphaPlane]));
    gst_buffer_append_memory(output, readOnlyView(alpha.get(), gst_buffer_get_size(alpha.get())));
    gst_buffer_add_video_meta_full(output, GST_VIDEO_FRAME_FLAG_NONE, GST_VIDEO_FORMAT_A420,
                                   out_.width, out_.height, kAlphaPlane + 1, layout.offset,
                                   layout.stride);
}

} // namespace mrf

// SPDX-License-Identifier: MIT

#include "mrf/max_flow.h"

#include <algorithm>
#include <array>
#include <limits>

namespace mrf {
namespace {

constexpr int32_t kNoArc = -1;
// Markers in Node::parentArc.
constexpr int32_t kFree = -1;
constexpr int32_t kRoot = -2;
constexpr int32_t kOrphan = -3;

constexpr int32_t kUnrooted = std::numeric_limits<int32_t>::max();

int32_t reverse(int32_t arc)
{
    return arc ^ 1;
}

/// All ones for a backwards arc. An arc's direction is unpredictable, so nothing branches on it.
int32_t backwardsMask(int32_t arc)
{
    return -(arc & 1);
}

/// Converts a flow between an edge's direction and an arc's.
int32_t along(int32_t arc, int32_t flow)
{
    return (flow ^ backwardsMask(arc)) - backwardsMask(arc);
}

} // namespace

inline int32_t MaxFlow::head(int32_t arc) const
{
    const Edge &edge = edges_[arc >> 1];
    return edge.to ^ ((edge.to ^ edge.from) & backwardsMask(arc));
}

inline int32_t MaxFlow::residual(int32_t arc) const
{
    const Edge &edge = edges_[arc >> 1];
    return edge.capacity - along(arc, edge.flow);
}

inline void MaxFlow::push(int32_t arc, int32_t amount)
{
    edges_[arc >> 1].flow += along(arc, amount);
}

const Labels &MaxFlow::solve(Graph &graph)
{
    load(graph);
    initRoots();
    augmentations_ = 0;
    // The queue of active nodes grows during the loop.
    for (size_t next = 0; next < active_.size();) {
        const int32_t node = active_[next++];
        nodes_[node].queued = false;
        grow(node);
    }

    // The final trees hold exactly the nodes that are reachable from the remaining excess.
    labels_.resize(nodes_.size());
    std::transform(nodes_.begin(), nodes_.end(), labels_.begin(),
                   [](const Node &node) { return node.parentArc != kFree; });
    return labels_;
}

void MaxFlow::load(Graph &graph)
{
    nodes_.resize(graph.unary.size());
    std::transform(graph.unary.begin(), graph.unary.end(), nodes_.begin(), [](int32_t unary) {
        return Node{unary, kNoArc, kFree, false};
    });
    treeInfo_.resize(nodes_.size());

    edges_ = graph.edges.data();
    nextArc_.resize(2 * graph.edges.size());
    flowing_.resize(graph.edges.size());
    Edge **end = flowing_.data();
    int32_t arc = 0;
    for (Edge &edge : graph.edges) {
        Node &from = nodes_[edge.from];
        Node &to = nodes_[edge.to];
        // Which edges have flow is hard to predict, so they are listed without a branch.
        *end = &edge;
        end += edge.flow != 0;
        std::copy_n(std::array{from.firstArc, to.firstArc}.begin(), 2, &nextArc_[arc]);
        from.firstArc = arc++;
        to.firstArc = arc++;
    }
    resumeFlows({flowing_.data(), end});
}

/// Clamps the graph's initial flows, and subtracts them from the terminals.
void MaxFlow::resumeFlows(std::span<Edge *const> edges)
{
    for (Edge *edge : edges) {
        const int32_t flow = std::min(std::max(edge->flow, -edge->capacity), edge->capacity);
        edge->flow = flow;
        nodes_[edge->from].terminal -= flow;
        nodes_[edge->to].terminal += flow;
    }
}

/// Makes a root of each node that has excess left after pushing to its neighbours.
void MaxFlow::initRoots()
{
    active_.clear();
    for (int32_t node = 0; node < std::ssize(nodes_); ++node) {
        if (nodes_[node].terminal <= 0)
            continue;
        const bool mayGrow = pushToNeighbours(node);
        if (nodes_[node].terminal > 0) {
            nodes_[node].parentArc = kRoot;
            treeInfo_[node] = {0, 0};
            if (mayGrow)
                enqueue(node);
        } else {
            // Earlier roots skipped this node, because it still had excess.
            for (int32_t arc = nodes_[node].firstArc; arc != kNoArc; arc = nextArc_[arc])
                if (nodes_[head(arc)].parentArc == kRoot)
                    enqueue(head(arc));
        }
    }
}

/// Most excess can go to a direct neighbour, which needs no tree. Returns whether an arc to a node
/// without excess is still unsaturated.
bool MaxFlow::pushToNeighbours(int32_t node)
{
    int32_t excess = nodes_[node].terminal;
    bool unsaturated = false;
    for (int32_t arc = nodes_[node].firstArc; arc != kNoArc; arc = nextArc_[arc]) {
        int32_t &other = nodes_[head(arc)].terminal;
        if (other > 0)
            continue;
        const int32_t available = residual(arc);
        const int32_t amount = std::min({excess, -other, available});
        push(arc, amount);
        other += amount;
        excess -= amount;
        unsaturated |= amount < available;
    }
    nodes_[node].terminal = excess;
    return unsaturated;
}

inline void MaxFlow::enqueue(int32_t node)
{
    if (!nodes_[node].queued) {
        nodes_[node].queued = true;
        active_.push_back(node);
    }
}

void MaxFlow::grow(int32_t node)
{
    const Node &self = nodes_[node];
    for (int32_t arc = self.firstArc; arc != kNoArc && self.parentArc != kFree;) {
        Node &other = nodes_[head(arc)];
        if (residual(arc) > 0 && other.parentArc == kFree) {
            if (other.terminal < 0) {
                augment(arc);
                continue; // the same arc may take more
            }
            other.parentArc = reverse(arc);
            treeInfo_[head(arc)] = {treeInfo_[node].verifiedAt, treeInfo_[node].depth + 1};
            enqueue(head(arc));
        }
        arc = nextArc_[arc];
    }
}

/// Sends flow from a tree's root over `bridge` to a node in deficit, and repairs the tree.
void MaxFlow::augment(int32_t bridge)
{
    Node &sink = nodes_[head(bridge)];
    int32_t amount = -sink.terminal;
    int32_t root = 0;
    for (int32_t up = reverse(bridge); up != kRoot; up = nodes_[root].parentArc) {
        amount = std::min(amount, residual(reverse(up)));
        root = head(up);
    }
    amount = std::min(amount, nodes_[root].terminal);

    for (int32_t up = reverse(bridge); up != kRoot;) {
        const int32_t next = nodes_[head(up)].parentArc;
        push(reverse(up), amount);
        if (residual(reverse(up)) == 0 && up != reverse(bridge))
            orphan(head(reverse(up)));
        up = next;
    }
    sink.terminal += amount;
    nodes_[root].terminal -= amount;
    if (nodes_[root].terminal == 0)
        orphan(root);

    ++augmentations_;
    while (!orphans_.empty()) {
        const int32_t node = orphans_.back();
        orphans_.pop_back();
        adopt(node);
    }
}

inline void MaxFlow::orphan(int32_t node)
{
    nodes_[node].parentArc = kOrphan;
    orphans_.push_back(node);
}

/// Attaches an orphan to the shallowest rooted neighbour with a residual arc to it, or frees it.
void MaxFlow::adopt(int32_t node)
{
    Node &self = nodes_[node];
    int32_t bestArc = kFree;
    int32_t bestDepth = kUnrooted;
    for (int32_t arc = self.firstArc; arc != kNoArc; arc = nextArc_[arc]) {
        if (residual(reverse(arc)) == 0)
            continue;
        const int32_t depth = depthIfRooted(head(arc));
        if (depth < bestDepth) {
            bestDepth = depth;
            bestArc = arc;
        }
    }
    self.parentArc = bestArc;
    if (bestArc != kFree) {
        treeInfo_[node] = {augmentations_, bestDepth + 1};
        return;
    }

    for (int32_t arc = self.firstArc; arc != kNoArc; arc = nextArc_[arc]) {
        const int32_t other = head(arc);
        if (nodes_[other].parentArc == kFree)
            continue;
        if (residual(reverse(arc)) > 0)
            enqueue(other);
        if (nodes_[other].parentArc == reverse(arc))
            orphan(other);
    }
}

int32_t MaxFlow::depthIfRooted(int32_t node)
{
    int32_t depth = 0;
    int32_t top = node;
    for (; nodes_[top].parentArc != kRoot; top = head(nodes_[top].parentArc), ++depth) {
        if (nodes_[top].parentArc < 0)
            return kUnrooted;
        if (treeInfo_[top].verifiedAt == augmentations_) {
            depth += treeInfo_[top].depth;
            break;
        }
    }
    // Caching the depths along the path keeps later walks short.
    for (int32_t below = depth; node != top; node = head(nodes_[node].parentArc)) {
        treeInfo_[node] = {augmentations_, below--};
    }
    return depth;
}

} // namespace mrf

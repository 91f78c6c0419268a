// SPDX-License-Identifier: MIT

#include "cut/max_flow.h"

#include <algorithm>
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

} // namespace

const Labels &MaxFlow::solve(Graph &graph)
{
    load(graph);
    pushToNeighbours();

    frontier_.clear();
    augmentations_ = 0;
    for (size_t node = 0; node < nodes_.size(); ++node) {
        if (nodes_[node].terminal > 0) {
            nodes_[node].parentArc = kRoot;
            enqueue(static_cast<int32_t>(node));
        }
    }
    // The frontier grows while it is walked.
    for (size_t next = 0; next < frontier_.size();) {
        const int32_t node = frontier_[next++];
        nodes_[node].queued = false;
        grow(node);
    }

    // What the trees hold in the end is exactly what the remaining excess can reach.
    labels_.resize(nodes_.size());
    for (size_t node = 0; node < nodes_.size(); ++node)
        labels_[node] = nodes_[node].parentArc != kFree;
    for (size_t i = 0; i < graph.edges.size(); ++i)
        graph.edges[i].flow = graph.edges[i].capacity - arcs_[2 * i].residual;
    return labels_;
}

void MaxFlow::load(const Graph &graph)
{
    nodes_.resize(graph.unary.size());
    for (size_t node = 0; node < nodes_.size(); ++node)
        nodes_[node] = {graph.unary[node], kNoArc, kFree, 0, 0, false};

    arcs_.resize(2 * graph.edges.size());
    int32_t arc = 0;
    for (const Edge &edge : graph.edges) {
        const int32_t flow = std::clamp(edge.flow, -edge.capacity, edge.capacity);
        Node &from = nodes_[edge.from];
        Node &to = nodes_[edge.to];
        from.terminal -= flow;
        to.terminal += flow;
        arcs_[arc] = {edge.to, from.firstArc, edge.capacity - flow};
        from.firstArc = arc++;
        arcs_[arc] = {edge.from, to.firstArc, edge.capacity + flow};
        to.firstArc = arc++;
    }
}

/// Most of the imbalance is between neighbours, and settling that needs no tree.
void MaxFlow::pushToNeighbours()
{
    for (size_t arc = 0; arc < arcs_.size(); arc += 2) {
        Arc &forwards = arcs_[arc];
        Arc &backwards = arcs_[arc + 1];
        int32_t &from = nodes_[backwards.head].terminal;
        int32_t &to = nodes_[forwards.head].terminal;
        const int32_t amount = std::max(0, std::min({from, -to, forwards.residual})) -
                               std::max(0, std::min({to, -from, backwards.residual}));
        from -= amount;
        to += amount;
        forwards.residual -= amount;
        backwards.residual += amount;
    }
}

void MaxFlow::enqueue(int32_t node)
{
    if (!nodes_[node].queued) {
        nodes_[node].queued = true;
        frontier_.push_back(node);
    }
}

void MaxFlow::grow(int32_t node)
{
    const Node &self = nodes_[node];
    for (int32_t arc = self.firstArc; arc != kNoArc && self.parentArc != kFree;) {
        Node &other = nodes_[arcs_[arc].head];
        if (arcs_[arc].residual > 0 && other.parentArc == kFree) {
            if (other.terminal < 0) {
                augment(arc);
                continue; // the same arc may take more
            }
            other.parentArc = reverse(arc);
            other.verifiedAt = self.verifiedAt;
            other.depth = self.depth + 1;
            enqueue(arcs_[arc].head);
        }
        arc = arcs_[arc].next;
    }
}

/// Sends flow from a tree's root over `bridge` to a node in deficit, and mends the tree.
void MaxFlow::augment(int32_t bridge)
{
    Node &sink = nodes_[arcs_[bridge].head];
    int32_t amount = -sink.terminal;
    int32_t root = 0;
    for (int32_t up = reverse(bridge); up != kRoot; up = nodes_[root].parentArc) {
        amount = std::min(amount, arcs_[reverse(up)].residual);
        root = arcs_[up].head;
    }
    amount = std::min(amount, nodes_[root].terminal);

    for (int32_t up = reverse(bridge); up != kRoot;) {
        const int32_t next = nodes_[arcs_[up].head].parentArc;
        arcs_[up].residual += amount;
        arcs_[reverse(up)].residual -= amount;
        if (arcs_[reverse(up)].residual == 0 && up != reverse(bridge))
            orphan(arcs_[reverse(up)].head);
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

void MaxFlow::orphan(int32_t node)
{
    nodes_[node].parentArc = kOrphan;
    orphans_.push_back(node);
}

/// Hangs an orphan on the shallowest neighbour that can feed it, or else frees it.
void MaxFlow::adopt(int32_t node)
{
    Node &self = nodes_[node];
    int32_t bestArc = kFree;
    int32_t bestDepth = kUnrooted;
    for (int32_t arc = self.firstArc; arc != kNoArc; arc = arcs_[arc].next) {
        if (arcs_[reverse(arc)].residual == 0)
            continue;
        const int32_t depth = depthIfRooted(arcs_[arc].head);
        if (depth < bestDepth) {
            bestDepth = depth;
            bestArc = arc;
        }
    }
    self.parentArc = bestArc;
    if (bestArc != kFree) {
        self.verifiedAt = augmentations_;
        self.depth = bestDepth + 1;
        return;
    }

    for (int32_t arc = self.firstArc; arc != kNoArc; arc = arcs_[arc].next) {
        const int32_t other = arcs_[arc].head;
        if (nodes_[other].parentArc == kFree)
            continue;
        if (arcs_[reverse(arc)].residual > 0)
            enqueue(other);
        if (nodes_[other].parentArc == reverse(arc))
            orphan(other);
    }
}

int32_t MaxFlow::depthIfRooted(int32_t node)
{
    int32_t depth = 0;
    int32_t top = node;
    for (; nodes_[top].parentArc != kRoot; top = arcs_[nodes_[top].parentArc].head, ++depth) {
        if (nodes_[top].parentArc < 0)
            return kUnrooted;
        if (nodes_[top].verifiedAt == augmentations_) {
            depth += nodes_[top].depth;
            break;
        }
    }
    // Remembering the answer along the way keeps the next walks short.
    for (int32_t below = depth; node != top; node = arcs_[nodes_[node].parentArc].head) {
        nodes_[node].verifiedAt = augmentations_;
        nodes_[node].depth = below--;
    }
    return depth;
}

} // namespace mrf

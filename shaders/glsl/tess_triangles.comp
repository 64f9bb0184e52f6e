#version 460
// Writes the indices of a part's patches. Each segment of a ring is the base of
// one triangle that points inwards and, unless it is on the rim, one that points out.

#include "tess_plan.glsl"

layout(local_size_x = 64) in;

layout(set = 2, binding = 5) writeonly buffer Indices { uint at[]; } indices;

uint firstVertex, firstTriangle;

void put(int triangle, int a, int b, int c) {
    uint at = 3u * (firstTriangle + triangle);
    indices.at[at] = firstVertex + a;
    indices.at[at + 1u] = firstVertex + b;
    indices.at[at + 2u] = firstVertex + c;
}

// Two rings are stitched by taking their segments in the order of their middles:
// outer i of n goes before inner j of m if (2i + 1)(m + 2) <= (2j + 3) n.
// Both are counted in floats, which hold these numbers exactly and divide faster.
int innerBefore(int i, int n, int m) { return clamp(int((float((2 * i + 1) * (m + 2) - n) - 0.5) / float(2 * n)), 0, m); }
int outerBefore(int j, int n, int m) { return min(int((float((2 * j + 3) * n + m + 2) + 0.5) / float(2 * m + 4)), n); }

void main() {
    uint index = gl_GlobalInvocationID.x / detail.lanes;
    if (index >= detail.patchCount) return;
    uint chunk = chunkOf(index, gl_GlobalInvocationID.y);
    Plan plan = work.chunks[chunk].plans[index % CHUNK];
    if ((plan.flags & KEPT) == 0u) return;
    uvec4 first = work.chunks[chunk].first;
    firstVertex = first.x + plan.firstVertex;
    firstTriangle = ((plan.flags & SEEN) != 0u ? first.y : first.z) + plan.firstTriangle;

    Pattern p = patternOf(plan.factors);
    for (int vertex = int(gl_GlobalInvocationID.x % detail.lanes); vertex < p.vertices; vertex += int(detail.lanes)) {
        Spot s = spotOf(p, vertex);
        int segments = segmentsOf(p, s.ring, s.side), next = vertexAt(p, s.ring, s.side, s.index + 1);
        if (vertex == 0) put(0, 0, 1, 2);
        if (s.ring > 0) {
            int apex = vertexAt(p, s.ring - 1, s.side, innerBefore(s.index, segments, 2 * s.ring - 1));
            put(vertex + min(vertex, p.inside) - 2, vertex, next, apex);
        }
        if (s.ring < p.rings) {
            int apex = vertexAt(p, s.ring + 1, s.side, outerBefore(s.index, segmentsOf(p, s.ring + 1, s.side), segments));
            put(s.ring == 0 ? vertex + 1 : 2 * vertex - 1, next, vertex, apex);
        }
    }
}

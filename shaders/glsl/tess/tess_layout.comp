#version 460
// Gives each chunk its place in the output, and each job its draws. The order is
// fixed, as it would not be with atomics, so that a frame always comes out the same.

#include "tess/tess_plan.glsl"

layout(local_size_x = 1) in;

// VkDrawIndexedIndirectCommand
struct Draw {
    uint count, instances, first, baseVertex, firstInstance;
};

struct Job {
    Draw seen, all;
    uint chunks;
};

layout(set = 2, binding = 5) buffer Jobs { Job at[]; } jobs;

void main() {
    uint chunk = 0u, vertex = 0u, triangle = 0u, seenInAll = 0u;
    for (uint job = 0u; job < detail.jobCount; job++) {
        uint end = chunk + jobs.at[job].chunks, seen = 0u;
        for (uint i = chunk; i < end; i++) seen += work.chunks[i].first.y;
        uvec4 next = uvec4(vertex, triangle, triangle + seen, 0u);
        for (; chunk < end; chunk++) {
            uvec4 counts = work.chunks[chunk].first;
            work.chunks[chunk].first = next;
            next += counts;
        }
        jobs.at[job].seen = Draw(3u * seen, 1u, 3u * triangle, 0u, 0u);
        jobs.at[job].all = Draw(3u * (next.z - triangle), 1u, 3u * triangle, 0u, 0u);
        vertex = next.x;
        triangle = next.z;
        seenInAll += seen;
    }
    work.triangles = seenInAll;
    work.madeTriangles = triangle;
    work.madeVertices = vertex;
}

// What the passes of the compute tessellator hand to each other. A job is one
// copy of a part, and has a whole number of chunks of patches.
#ifndef TESS_PLAN_GLSL
#define TESS_PLAN_GLSL

#include "tess/tess_detail.glsl"
#include "tess/tess_pattern.glsl"

const uint CHUNK = 64u;
const uint PINNED_EDGES = 7u, SEEN = 8u, KEPT = 16u;

struct Plan {
    vec4 factors;
    uint flags;
    uint firstVertex, firstTriangle; // within its chunk
};

struct Chunk {
    uvec4 first; // vertex, seen triangle and unseen triangle; counts until tess_layout.comp has run
    Plan plans[CHUNK];
};

layout(set = 2, binding = 4) buffer Work {
    uint triangles; // that the camera may see
    uint vertices;  // at full detail, beyond three a patch
    uint factors, squares; // sums over each cut patch's largest factor
    uint madeTriangles, madeVertices; // seen or not
    Chunk chunks[];
} work;

// The share of its detail that every patch gets so that all fit.
float detailShare() {
    float spare = float(detail.spareVertices), crowding = smoothstep(0.8, 1.0, float(work.vertices) / max(spare, 1.0));
    if (crowding == 0.0) return 1.0;
    // A patch whose largest factor is f has at most 0.75 f² + 8.25 f vertices beyond its corners.
    float a = 0.75 * float(work.squares), b = 8.25 * float(work.factors);
    float safe = 0.99 * 2.0 * spare / (b + sqrt(b * b + 4.0 * a * spare));
    return mix(1.0, min(safe, 1.0), crowding);
}

// The chunk of a patch, in a dispatch whose Y counts the copies of one part.
uint chunkOf(uint patchIndex, uint copy) {
    return detail.firstChunk + copy * ((detail.patchCount + CHUNK - 1u) / CHUNK) + patchIndex / CHUNK;
}

#endif

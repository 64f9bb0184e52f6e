#version 460
// Finds the nearest hit of each live ray, and counts it into its material's bin.
// keep functions
// variant tree:
// variant query: -DRAY_QUERY

#include "trace/trace_extensions.glsl"
#include "trace/trace_state.glsl"
#include "trace/trace_walk.glsl"

layout(constant_id = 204) const uint stripCount = 1u; // upright parts of the picture, each with its own filter
layout(constant_id = 205) const uint lastBounce = 0u;
layout(constant_id = 206) const uint hiddenFlags = 0u;

Ray ray;
Hit hit;
uint hitRank;

// Ranks settle ties, so a ray that goes on through a decal finds the wall that it lies on.
void meet(Crossing c, inout float far) {
    // The way out of glass comes after what the glass stands on, or the ray would leave on the far side of both.
    if (!c.front && (c.flags & IS_SOLID) != 0u) c.travelled *= 1.0001;
    bool culled = (c.flags & (hiddenFlags | (c.front || !passesBacks ? 0u : IS_ONE_SIDED))) != 0u;
    bool passed = c.travelled == ray.near && c.rank <= ray.passed;
    bool beaten = c.travelled > far || c.travelled == far && c.rank >= hitRank;
    float covered = culled || passed || beaten ? 0.0 : hasMasks ? coverage(c) : 1.0;
    if (covered > 0.0) {
        hitRank = c.rank;
        hit.coverage = covered;
        hit.placement = c.placement;
        hit.triangle = c.triangle;
        hit.barycentric = c.barycentric;
        hit.travelled = far = c.travelled;
    }
}

void main() {
    if (gl_GlobalInvocationID.x >= live.count) return;
    uint slot = live.slots[gl_GlobalInvocationID.x];
    ray = rays.at[slot];
    hitRank = NOTHING;
    passesBacks = cullsBacks(slot);
    hit = Hit(NOTHING, 0u, vec2(0.0), FOREVER, 0.0, BIN_MISSES, 0u);
    walk(ray.origin, ray.direction, ray.near, batch.bounce > lastBounce ? -1.0 : FOREVER);
    if (hit.placement != NOTHING) {
        uint strip = stripCount > 1u ? ((pixelOf(slot).x + 1u) * stripCount - 1u) / uint(frame.size.x) : 0u;
        if (stripCount == 2u) strip = pixelOf(slot).x >= frame.split ? 1u : 0u;
        hit.bin = BIN_MATERIALS + placements.at[hit.placement].material * stripCount + strip;
    }
    hit.place = atomicAdd(tally.at[hit.bin], 1u);
    hits.at[slot] = hit;
}

#version 460
// Takes the place of path_bounce.comp where a light meter measures occlusion. One ray leaves
// each point, drawn by the cosine, and each surface that it meets takes its share of the sky away.

#include "trace/trace_extensions.glsl"
#include "trace/path_state.glsl"
#include "trace/trace_shadow.glsl"

layout(constant_id = 241) const uint mostBounces = 16u;

void main() {
    Bin bin = bins.at[BIN_HITS];
    if (gl_GlobalInvocationID.x >= bin.count) return;
    uint place = bin.first + gl_GlobalInvocationID.x, slot = sorted.slots[place];
    Shading h = shadingAt(place);
    Path path = paths.at[slot];
    if (batch.bounce == 0u) {
        seedPixel(slot);
        vec2 random = randomPoint(USE_DIRECTION);
        float angle = 2.0 * PI * random.y;
        vec3 toSky = basisAround(h.surface.normal) * vec3(sqrt(random.x) * vec2(cos(angle), sin(angle)), sqrt(1.0 - random.x));
        toSky -= 2.0 * min(dot(toSky, h.facing), 0.0) * h.facing; // a triangle does not shadow itself
        sums.at[slot].rgb = vec3(1.0);
        send(slot, Ray(departure(h, toSky, false), 0.0, toSky, NOTHING), path);
        return;
    }
    Hit hit = hits.at[slot];
    Ray ray = rays.at[slot];
    if (batch.bounce == 1u && (h.flags & SHADING_INSIDE) != 0u) sums.at[slot].a = 1.0;
    float opacity = h.surface.baseColor.a * (1.0 - h.surface.transmission * (1.0 - h.surface.metallic));
    if ((placements.at[hit.placement].flags & IS_SHEER) != 0u) opacity = 0.0;
    path.weight *= batch.bounce < mostBounces ? 1.0 - opacity : 0.0;
    sums.at[slot].rgb = path.weight;
    if (path.weight.x > 0.0) send(slot, Ray(ray.origin, hit.travelled, ray.direction, placements.at[hit.placement].rank), path);
}

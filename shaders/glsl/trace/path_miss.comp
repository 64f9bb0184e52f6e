#version 460
// Gives the sky to the paths that met nothing.
// keep functions

#include "light/sky_backdrop.glsl"
#include "light/sky_choice.glsl"
#include "trace/path_state.glsl"

layout(constant_id = 207) const bool showsSky = true;

void main() {
    if (gl_GlobalInvocationID.x >= bins.at[BIN_MISSES].count) return;
    uint slot = sorted.slots[gl_GlobalInvocationID.x];
    if (probesEmitter(slot)) return;
    Path path = paths.at[slot];
    Journey j = journeyOf(slot);
    vec3 direction = rays.at[slot].direction;
    bool shown = showsSky || path.reflected != 0u;
    float angle = batch.bounce == 0u ? path.cone.spread : 0.0;
    if (j.scattered != 0u) {
        sums.at[slot].rgb += path.weight * skyRadiance(direction, 0.0) * (j.density > 0.0 ? shareOf(j.density, skyDensity(direction)) : 1.0);
    } else if (shown) {
        vec3 radiance = skyBackground(rays.at[slot].origin, direction, angle);
        if (blursSky) {
            if (path.reflected == 0u) radiance = skyBackdrop(rays.at[slot].origin, direction, angle);
        }
        sums.at[slot].rgb += path.weight * radiance;
    } else {
        sums.at[slot].a += luminance(path.weight);
    }
    if (batch.bounce == 0u) {
        journeys.at[slot].albedo = vec3(shown);
        journeys.at[slot].normal = vec3(0.0);
    }
}

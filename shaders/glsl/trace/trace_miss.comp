#version 460
// Gives the sky to the rays that met nothing.
// keep functions

#include "light/sky_backdrop.glsl"
#include "trace/trace_state.glsl"

layout(constant_id = 207) const bool showsSky = true;

void main() {
    if (gl_GlobalInvocationID.x >= bins.at[BIN_MISSES].count) return;
    uint slot = sorted.slots[gl_GlobalInvocationID.x];
    Path path = paths.at[slot];
    if (shaded && (showsSky || path.reflected != 0u)) {
        // The prefiltered sky is the mean of all the rays that a lobe could have sent, so it adds no noise.
        vec3 radiance = skyThroughLobe(rays.at[slot].origin, path.toSky, path.cone.spread, path.roughness, 0.0);
        if (blursSky) {
            if (path.reflected == 0u && frame.skyBlur > path.roughness) radiance = skyBackdrop(rays.at[slot].origin, path.toSky, path.cone.spread);
        }
        sums.at[slot].rgb += path.weight * radiance;
    } else {
        sums.at[slot].a += luminance(path.weight);
    }
}

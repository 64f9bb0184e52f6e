#version 460
// Gives the sky to the rays that met nothing.

#include "light/sky_backdrop.glsl"
#include "trace/trace_state.glsl"

layout(constant_id = 207) const bool showsSky = true;

void main() {
    if (gl_GlobalInvocationID.x >= bins.at[BIN_MISSES].count) return;
    uint slot = sorted.slots[gl_GlobalInvocationID.x];
    Path path = paths.at[slot];
    if (shaded && (showsSky || path.reflected != 0u)) {
        bool blurred = path.reflected == 0u && frame.skyBlur > path.roughness;
        // The prefiltered sky is the mean of all the rays that a lobe could have sent, so it adds no noise.
        sums.at[slot].rgb += path.weight * (blurred ? skyBackdrop(path.toSky, path.cone.spread) : skyThroughLobe(path.toSky, path.cone.spread, path.roughness));
    } else {
        sums.at[slot].a += luminance(path.weight);
    }
}

#version 450
// One level as the exact area average of the level above, at any size.
// variant flat:
// variant volume: -DVOLUME
// variant told: -DTOLD
#include "compute/mip_area.glsl"

layout(local_size_x = 32, local_size_y = 4) in;

// Enough taps for any axis: an even one takes two, and an odd one three.
layout(constant_id = 11) const int mostTaps = 3;
#ifdef VOLUME
#define MOST_SLICES mostTaps
const ivec3 STRIDE = ivec3(2);
#else
#define MOST_SLICES 1
const ivec3 STRIDE = ivec3(2, 2, 1);
#endif

layout(binding = 0) uniform Sampled source;
layout(binding = 3) uniform writeonly Stored target;

layout(push_constant) uniform Params {
    ivec4 size; // of the target
    ivec4 above;
    vec4 even;  // the weight of each of the first two taps, where there are not three
    vec4 odd;   // 1 / above where there are three taps, and otherwise 0
#ifdef TOLD
    bvec3 meaning;
#endif
} params;

#ifdef TOLD
#include "compute/mip_told.glsl"
#else
#define valueOf read
#define texelOf encode
#endif

void main() {
#ifdef TOLD
    meaning = params.meaning;
#endif
    ivec3 at = ivec3(gl_GlobalInvocationID), size = params.size.xyz, last = params.above.xyz - 1;
    vec3 even = params.even.xyz, odd = params.odd.xyz;
    vec3 weights[3] = {even + odd * vec3(size - at), even + odd * vec3(size), odd * vec3(at + 1)};
#ifndef VOLUME
    weights[0].z = 1.0;
#endif
    Sum sum = EMPTY;
    [[unroll]] for (int z = 0; z < MOST_SLICES; z++) {
        [[unroll]] for (int y = 0; y < mostTaps; y++) {
            [[unroll]] for (int x = 0; x < mostTaps; x++) {
                vec4 texel = texelFetch(source, min(at * STRIDE + ivec3(x, y, z), last), 0);
                add(sum, valueOf(texel), weights[x].x * weights[y].y * weights[z].z);
            }
        }
    }
    // Only the stores are guarded, since in a branch lavapipe reads push constants lane by lane.
    vec4 texel = texelOf(mean(sum));
    if (any(greaterThanEqual(at, size))) return;
    imageStore(target, at, texel);
    if (toCarry) imageStore(carry, at, mean(sum));
    if (!fromCarry) reportTransparency();
}

// What the box kernels share.
#ifndef MIP_AREA_GLSL
#define MIP_AREA_GLSL

#include "compute/mip_transparency.glsl"

layout(constant_id = 10) const bool toCarry = false; // keep the last level unrounded, for the next dispatch

layout(binding = 1) uniform writeonly Stored carry;

// The mean of the four texels above one.
vec4 meanOfQuad(Sampled source, ivec3 at) {
    Sum sum = EMPTY;
    [[unroll]] for (int i = 0; i < 4; i++) {
        add(sum, read(texelFetch(source, ivec3(2 * at.xy + ivec2(i & 1, i >> 1), at.z), 0)), 0.25);
    }
    return mean(sum);
}

#endif

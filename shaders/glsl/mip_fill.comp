#version 450
// Gives each fully transparent texel the colour of its most opaque neighbour or, where
// all are transparent, of the texel that covers it in the next level, which is filled first.
// variant flat:
// variant volume: -DVOLUME
#include "mip_texel.glsl"
#include "mip_wrap.glsl"

layout(local_size_x = 32, local_size_y = 4) in;

#ifdef VOLUME
const int REACH_Z = 1;
#else
const int REACH_Z = 0;
#endif

// Source and target are one level. Only transparent texels are written, and their colour is never used.
layout(binding = 0) uniform Sampled source;
layout(binding = 1) uniform writeonly Stored target;
layout(binding = 2) uniform Sampled smaller;

layout(push_constant) uniform Params {
    ivec4 size;
    ivec4 smallerSize;
} params;

void main() {
    ivec3 at = ivec3(gl_GlobalInvocationID), size = params.size.xyz;
    if (any(greaterThanEqual(at, size))) return;
    float alpha = widen(texelFetch(source, at, 0)).a;
    if (!(alpha <= 0.0)) return;

    ivec3 covering = ivec3(at.xy >> 1, at.z >> REACH_Z);
    vec3 color = widen(texelFetch(smaller, min(covering, params.smallerSize.xyz - 1), 0)).rgb;
    float best = 0.0;
    [[dont_unroll]] for (int z = -REACH_Z; z <= REACH_Z; z++) {
        [[unroll]] for (int i = 0; i < 9; i++) {
            ivec3 offset = ivec3(i % 3 - 1, i / 3 - 1, z);
            if (offset == ivec3(0)) continue;
            vec4 neighbour = widen(texelFetch(source, wrapTexel(at + offset, size), 0));
            // Of two that are equally opaque, the nearer wins.
            float claim = neighbour.a * (1.0 - 1e-4 * dot(vec3(offset), vec3(offset)));
            if (floating && any(greaterThanEqual(floatBitsToUint(neighbour) & 0x7fffffffu, uvec4(INFINITY_BITS)))) claim = 0.0;
            color = claim > best ? neighbour.rgb : color;
            best = max(best, claim);
        }
    }
    imageStore(target, at, narrow(vec4(color, alpha)));
}

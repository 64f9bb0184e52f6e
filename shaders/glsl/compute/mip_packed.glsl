// Four 8-bit channels in a word, for CPU devices. One gather then brings four whole texels.
#ifndef MIP_PACKED_GLSL
#define MIP_PACKED_GLSL

#include "compute/mip_texel.glsl"

// Channels are masked where they lie, and scaled once they are summed: SwiftShader shifts one lane at a time.
const vec4 FULL = 255.0 * vec4(1.0, 256.0, 65536.0, 16777216.0);

// Returns a texel's value over packedUnit.
vec4 readPacked(uint word) {
    ivec4 masked = ivec4(uvec4(word, word, word, word ^ 0x80000000u) & uvec4(0xffu, 0xff00u, 0xff0000u, 0xff000000u));
    vec4 value = vec4(vec3(masked.rgb), float(masked.a) + 2147483648.0);
    leastAlpha = min(leastAlpha, value.a);
    if (normal) return decode(value * (1.0 / FULL));
    if (srgb) value.rgb = decodeFitted(value.rgb, FULL.rgb);
    if (weighted) value.rgb *= value.a;
    return value;
}

vec4 packedUnit() { return normal ? vec4(1.0) : 1.0 / (FULL * vec4(vec3((srgb ? 12.92 : 1.0) * (weighted ? FULL.a : 1.0)), 1.0)); }

// The kernel sets this from a push constant. A minimum with it changes nothing, but without one
// lavapipe moves the packing into its loop over lanes.
uint allBits;

uvec4 encodePacked(vec4 value) {
    if (toSpread) return uvec4(floatBitsToUint(spread(value.xyz)));
    ivec4 code = ivec4(encode(value) * 255.0 + 0.5);
    return uvec4(min(uint(code.r + code.g * 0x100 + code.b * 0x10000 + code.a * 0x1000000), allBits));
}

#endif

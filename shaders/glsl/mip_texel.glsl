// How mip kernels turn stored texels into values that can be averaged, and back.
// A value is linear RGBA: colour times alpha where alpha weights it, or a vector for a normal.
#ifndef MIP_TEXEL_GLSL
#define MIP_TEXEL_GLSL

#include "common.glsl"

#ifdef VOLUME
#define Sampled sampler3D
#define Stored image3D
#else
#define Sampled sampler2DArray
#define Stored image2DArray
#endif

layout(constant_id = 0) const bool srgb = false;
layout(constant_id = 1) const bool grayAlpha = false; // the second channel is alpha
layout(constant_id = 2) const bool weighted = false;
layout(constant_id = 3) const int normalChannels = 0; // 2 or 3 for a normal map
layout(constant_id = 4) const int bits = 8;           // of one channel
layout(constant_id = 5) const bool floating = false;
layout(constant_id = 6) const bool fromCarry = false; // the source holds values, not texels

const float FLOAT_MAX = 3.4e38;

vec4 widen(vec4 texel) { return grayAlpha ? texel.rrrg : texel; }
vec4 narrow(vec4 texel) { return grayAlpha ? texel.raaa : texel; }

vec3 unitOrUp(vec3 v) {
    float squared = dot(v, v);
    return squared > 1e-8 ? v * inversesqrt(squared) : vec3(0.0, 0.0, 1.0);
}

vec4 decode(vec4 texel) {
    vec4 value = widen(texel);
    if (normalChannels > 0) {
        vec3 n = value.xyz * 2.0 - 1.0;
        if (normalChannels == 2) n.z = sqrt(max(1.0 - dot(n.xy, n.xy), 0.0));
        return vec4(unitOrUp(n), value.a);
    }
    if (srgb) value.rgb = decodeSRGB(value.rgb);
    if (weighted) value.rgb *= value.a;
    return value;
}

vec4 encode(vec4 value) {
    if (normalChannels > 0) value.xyz = unitOrUp(value.xyz) * 0.5 + 0.5;
    if (weighted) value.rgb = value.a > 0.0 ? value.rgb / value.a : vec3(0.0);
    if (srgb) value.rgb = encodeSRGB(saturate(value.rgb));
    if (floating) value = clamp(value, bits == 16 ? -HALF_MAX : -FLOAT_MAX, bits == 16 ? HALF_MAX : FLOAT_MAX);
    return narrow(value);
}

// A weighted sum of texels. One that holds a NaN is left out, and infinity counts as the largest half float.
struct Sum {
    vec4 total;
    float weight;
};

void add(inout Sum sum, vec4 texel, float weight) {
    if (floating && !fromCarry) {
        // Bits are compared because a driver may assume that no float is a NaN.
        uvec4 magnitude = floatBitsToUint(texel) & 0x7fffffffu;
        texel = mix(texel, clamp(texel, -HALF_MAX, HALF_MAX), equal(magnitude, uvec4(0x7f800000u)));
        bool missing = any(greaterThan(magnitude, uvec4(0x7f800000u)));
        texel = mix(texel, vec4(0.0), bvec4(missing));
        weight = missing ? 0.0 : weight;
    }
    sum.total += weight * (fromCarry ? texel : decode(texel));
    sum.weight += weight;
}

vec4 mean(Sum sum) {
    if (!floating || fromCarry) return sum.total;
    return sum.weight > 1e-6 ? sum.total / sum.weight : vec4(0.0);
}

#endif

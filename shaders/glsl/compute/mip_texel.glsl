// How mip kernels turn stored texels into values that can be averaged, and back.
// A value is linear RGBA: colour times alpha where alpha weights it, or a vector for a normal.
#ifndef MIP_TEXEL_GLSL
#define MIP_TEXEL_GLSL

#extension GL_EXT_control_flow_attributes : require
#include "lib/common.glsl"

#ifdef VOLUME
#define Sampled sampler3D
#define Stored image3D
#else
#define Sampled sampler2DArray
#define Stored image2DArray
#endif

layout(constant_id = 0) const int channels = 4;
layout(constant_id = 1) const int bits = 8; // of one channel
layout(constant_id = 2) const bool floating = false;
layout(constant_id = 3) const bool srgb = false;
layout(constant_id = 4) const bool grayAlpha = false; // the second channel is alpha
layout(constant_id = 5) const bool weighted = false;
layout(constant_id = 6) const bool normal = false;
layout(constant_id = 7) const bool snorm = false;
layout(constant_id = 8) const bool toSpread = false;  // store how far normals diverge, not their direction
layout(constant_id = 9) const bool fromCarry = false; // the source holds values, not texels

const float FLOAT_MAX = 3.4e38;
const uint INFINITY_BITS = 0x7f800000u;

// Channels that are absent become constants, so that no work is spent on them.
vec4 widen(vec4 texel) {
    if (grayAlpha) return vec4(texel.r, 0.0, 0.0, texel.g);
    return vec4(texel.r, channels > 1 ? texel.g : 0.0, channels > 2 ? texel.ba : vec2(0.0));
}

vec4 narrow(vec4 texel) { return grayAlpha ? vec4(texel.ra, 0.0, 0.0) : widen(texel); }

// On a CPU device pow would be most of a kernel's time, so 8-bit texels use minimax fits of the sRGB curve.
// They are in forms with short chains of dependent steps, which a CPU overlaps best.
const float KNEE = 10.45;              // the code at which the linear toe ends
const float TOE_SLOPE = 12.92 * 255.0; // codes to a unit of light

float fittedUnit(float full) { return 0.115365607 / (full * full * full * full); }

// Within 0.07 of a code, and exact for white. Codes run from 0 to full, and the result is light over fittedUnit.
vec4 decodeFitted(vec4 code, float full) {
    vec4 t = max(code - full * (KNEE / 255.0), 0.0);
    return code * (1.0 / (12.92 * full * fittedUnit(full))) + (t * t) * ((5.3999754 * full - t) * (t + 0.9989488 * full));
}

// Within 0.04 of a code, and exact for half of white, which is barely nearer to 188 than to 187.
// It takes light times TOE_SLOPE, and returns a code from 0 to 255.
vec3 encodeFitted(vec3 toe) {
    vec3 root = sqrt(toe);
    vec3 curve = (28.620058 - 0.0051559018 * toe) + 4.3748889 * root - 555.35195 / (root + 14.0);
    return min(toe, max(curve, KNEE));
}

vec3 decodeSRGB8(vec3 texel) { return decodeFitted(vec4(texel, 0.0), 1.0).rgb * fittedUnit(1.0); }
vec3 encodeSRGB8(vec3 color) { return encodeFitted(color * TOE_SLOPE) * (1.0 / 255.0); }

// Here and below mix stands in for a condition: each branch costs SwiftShader dearly to compile.
vec3 unitOrUp(vec3 v) {
    float squared = dot(v, v);
    return mix(vec3(0.0, 0.0, 1.0), v * inversesqrt(squared), bvec3(squared > 1e-8));
}

// The squared GGX alpha of the von Mises-Fisher lobe whose mean is this long, which is 2 / kappa.
// Han et al., "Frequency Domain Normal Map Filtering", 2007. Rounding must not roughen a flat map.
float spread(vec3 mean) {
    float squared = max(dot(mean, mean), 1e-8);
    return 2.0 * max(1.0 - 4e-6 - squared, 0.0) * inversesqrt(squared) / (3.0 - squared);
}

// A spread is a float in the four bytes of an RGBA8 texel, so that the kernels which store normals can store it too.
vec4 encodeSpread(vec3 mean) { return unpackUnorm4x8(floatBitsToUint(spread(mean))); }

vec4 decode(vec4 texel) {
    vec4 value = widen(texel);
    if (normal) {
        vec3 n = snorm ? value.xyz : value.xyz * 2.0 - 1.0;
        if (channels == 2) n.z = sqrt(max(1.0 - dot(n.xy, n.xy), 0.0));
        return vec4(unitOrUp(n), value.a);
    }
    if (srgb) value.rgb = bits == 8 ? decodeSRGB8(value.rgb) : decodeSRGB(value.rgb);
    if (weighted) value.rgb *= value.a;
    return value;
}

vec3 straighten(vec4 value) { return value.rgb * mix(0.0, 1.0 / value.a, value.a > 1e-30); }

// Ringing must not leave the range that the format, or light, allows.
vec4 settle(vec4 value, bool keepSign) {
    float most = floating ? FLOAT_MAX : 1.0;
    if (normal) return vec4(value.xyz, clamp(value.a, 0.0, most));
    if (weighted) return vec4(clamp(straighten(value), 0.0, most), 1.0) * saturate(value.a);
    return keepSign ? value : clamp(value, 0.0, most);
}

vec4 encode(vec4 value) {
    if (toSpread) return encodeSpread(value.xyz);
    if (normal) value.xyz = unitOrUp(value.xyz) * 0.5 + 0.5;
    if (weighted) value.rgb = straighten(value);
    if (srgb) value.rgb = bits == 8 ? encodeSRGB8(value.rgb) : encodeSRGB(value.rgb);
    float most = bits == 16 ? HALF_MAX : FLOAT_MAX;
    return narrow(floating ? clamp(value, -most, most) : value);
}

// A weighted sum of values. The weight matters only for floats, where some may be missing.
struct Sum {
    vec4 total;
    float weight;
};

const Sum EMPTY = Sum(vec4(0.0), 0.0);

// The least alpha that this thread has read.
float leastAlpha = 1.0;

// A texel that holds a NaN is missing, and infinity counts as the largest half float.
Sum read(vec4 texel) {
    bool missing = false;
    if (floating) {
        // Bits are compared because a driver may assume that no float is a NaN.
        uvec4 raw = floatBitsToUint(texel), magnitude = raw & 0x7fffffffu;
        missing = any(greaterThan(magnitude, uvec4(INFINITY_BITS)));
        raw = mix(raw, raw ^ magnitude | floatBitsToUint(HALF_MAX), equal(magnitude, uvec4(INFINITY_BITS)));
        texel = uintBitsToFloat(mix(raw, uvec4(0u), bvec4(missing)));
    }
    vec4 value = fromCarry ? texel : decode(texel);
    leastAlpha = min(leastAlpha, value.a);
    return Sum(mix(value, vec4(0.0), bvec4(missing)), float(!missing));
}

void add(inout Sum sum, Sum tap, float weight) {
    sum.total += weight * tap.total;
    sum.weight += weight * tap.weight;
}

vec4 mean(Sum sum) {
    if (!floating) return sum.total;
    return sum.total * mix(0.0, 1.0 / sum.weight, sum.weight > 1e-6);
}

#endif

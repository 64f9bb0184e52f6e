// What the kernels share that filter one axis after another.
#ifndef MIP_PASS_GLSL
#define MIP_PASS_GLSL

#include "compute/mip_texel.glsl"
#include "compute/mip_wrap.glsl"

layout(constant_id = 10) const int axis = 0;
layout(constant_id = 13) const bool last = false;     // the level is complete after this axis
layout(constant_id = 14) const bool keepSign = false; // floats may be negative

layout(binding = 0) uniform Sampled source;

Sum readAt(ivec3 at, ivec3 size) {
    // The pass along X also brings in the rows that lie beyond the edge.
    if (axis == 1) return read(texelFetch(source, at, 0));
    Sum tap = read(texelFetch(source, wrapTexel(at, size), 0));
    if (wrapU != BORDER && wrapV != BORDER) return tap;
    return onBorder(at, size) ? Sum(vec4(0.0), 1.0) : tap;
}

// What a pass makes of a sum, whose least tap is given.
vec4 resolve(Sum sum, vec4 least) {
    // A negative result needs a negative tap.
    vec4 value = keepSign ? mix(mean(sum), max(mean(sum), 0.0), greaterThanEqual(least, vec4(0.0))) : mean(sum);
    // What is left of the weights is not worth scaling up when most are missing.
    if (floating && sum.weight < 0.25) value = vec4(last ? 0.0 : uintBitsToFloat(0x7fc00000u));
    return last ? settle(value, keepSign) : value;
}

#endif

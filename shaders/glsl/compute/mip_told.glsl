// Unweighted RGBA8 texels, for kernels that are told what those mean, so that all of a model's maps share their pipelines.
#ifndef MIP_TOLD_GLSL
#define MIP_TOLD_GLSL

#include "compute/mip_texel.glsl"

// Whether the texels are sRGB, are normals, and are to be stored as a spread. The kernel sets this from its parameters.
bvec3 meaning;

Sum valueOf(vec4 texel) {
    if (fromCarry) return Sum(texel, 1.0);
    vec3 color = mix(texel.rgb, decodeSRGB8(texel.rgb), meaning.xxx);
    return Sum(vec4(mix(color, unitOrUp(texel.xyz * 2.0 - 1.0), meaning.yyy), texel.a), 1.0);
}

vec4 texelOf(vec4 value) {
    vec3 color = mix(value.rgb, encodeSRGB8(value.rgb), meaning.xxx);
    vec4 texel = vec4(mix(color, unitOrUp(value.xyz) * 0.5 + 0.5, meaning.yyy), value.a);
    return mix(texel, encodeSpread(value.xyz), meaning.zzzz);
}

#endif

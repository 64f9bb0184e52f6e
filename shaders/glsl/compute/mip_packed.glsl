// Four 8-bit channels in a word, for CPU devices. With LOADS the source is a storage image: lavapipe
// loads four texels sooner than it gathers them, and SwiftShader takes twice as long.
#ifndef MIP_PACKED_GLSL
#define MIP_PACKED_GLSL

#include "compute/mip_registers.glsl"

#ifdef LOADS
layout(binding = 0, r32ui) uniform readonly uimage2DArray source;
#else
layout(binding = 0) uniform usampler2DArray source;
#endif

ivec3 within(ivec3 at, ivec2 size) { return ivec3(clamp(at.xy, ivec2(0), size - 1), at.z); }

// No processor foresees a walk down an image. But if each of lavapipe's eight lanes touches a cache line
// of another row, they all arrive together. What is read leaves allBits as it is.
#ifdef LOADS
#define PREFETCH(image, size, at) allBits |= imageLoad(image, within(at, size)).x
#else
#define PREFETCH(image, size, at)
#endif

// The 2x2 texels from a corner, row by row.
uvec4 fetchQuad(ivec3 corner, bool mayCrossEdge) {
#ifdef LOADS
    uvec4 words;
    [[unroll]] for (int i = 0; i < 4; i++) {
        ivec3 at = corner + ivec3(i & 1, i >> 1, 0);
        words[i] = imageLoad(source, mayCrossEdge ? within(at, sourceSize) : at).x;
    }
    return words;
#else
    return textureGather(source, centreOfQuad(corner)).wzxy;
#endif
}

// Colours are masked where they lie, and scaled once they are summed.
const vec4 FULL = 255.0 * vec4(1.0, 256.0, 65536.0, 1.0);

vec4 readChannel(uvec4 masked, float full, vec4 alpha) {
    vec4 value = vec4(ivec4(masked));
    if (srgb) value = decodeFitted(value, full);
    return weighted ? value * alpha : value;
}

// Returns the values of four texels, over packedUnit. It works a channel at a time, so that neighbouring steps are independent.
mat4 readPacked(uvec4 words) {
#ifdef LOADS
    vec4 alpha = vec4(ivec4(words >> 24));
#else
    // SwiftShader shifts one lane at a time.
    vec4 alpha = vec4(ivec4((words ^ 0x80000000u) & 0xff000000u)) * (1.0 / 16777216.0) + 128.0;
#endif
    leastAlpha = min(leastAlpha, min(min(alpha.x, alpha.y), min(alpha.z, alpha.w)));
    mat4 values = transpose(mat4(readChannel(words & 0xffu, FULL.r, alpha), readChannel(words & 0xff00u, FULL.g, alpha),
        readChannel(words & 0xff0000u, FULL.b, alpha), alpha));
    [[unroll]] for (int i = 0; i < 4; i++) {
        if (normal) values[i] = decode(values[i] * (1.0 / FULL));
    }
    return values;
}

vec4 packedUnit() {
    vec3 color = srgb ? vec3(fittedUnit(FULL.r), fittedUnit(FULL.g), fittedUnit(FULL.b)) : 1.0 / FULL.rgb;
    return normal ? vec4(1.0) : vec4(weighted ? color / FULL.a : color, 1.0 / FULL.a);
}

// This is encode, with the scales of its steps folded into one.
uvec4 encodePacked(vec4 value) {
    if (toSpread) return uvec4(floatBitsToUint(spread(value.xyz)));
    vec3 color = value.rgb * ((srgb ? TOE_SLOPE : 255.0) / (weighted ? max(value.a, 1e-30) : 1.0));
    ivec4 code = ivec4((normal ? encode(value) * 255.0 : vec4(srgb ? encodeFitted(color) : color, value.a * 255.0)) + 0.5);
    // The minimum changes nothing, but without it lavapipe moves the packing into its loop over lanes.
    return uvec4(min(uint(code.r + code.g * 0x100 + code.b * 0x10000 + code.a * 0x1000000), allBits));
}

#endif

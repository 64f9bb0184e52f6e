#version 450
// Three or four box levels a dispatch, for CPU devices, where barriers and fetches are dear:
// a thread takes 8x8 or 16x16 texels down to one in registers.
// variant plain:
// variant packed: -DPACKED
#include "compute/mip_area.glsl"
#include "compute/mip_packed.glsl"

layout(local_size_x = 32) in;

layout(constant_id = 11) const int levels = 3;

#ifdef PACKED
#define Texel uvec4
layout(binding = 0) uniform usampler2DArray source;
layout(binding = 3, r32ui) uniform writeonly uimage2DArray targets[4];
#else
#define Texel vec4
layout(binding = 0) uniform Sampled source;
layout(binding = 3) uniform writeonly Stored targets[4];
#endif

layout(push_constant) uniform Params {
    ivec4 size; // of the last level
    vec2 quad;  // the extent of 2x2 source texels, in texture coordinates
    uint allBits;
} params;

// A copy of the parameter, since lavapipe loads a push constant lane by lane wherever it is used.
vec2 quad;

vec3 centreOfQuad(ivec3 at) { return vec3((vec2(at.xy) + 0.5) * quad, at.z); }

#ifdef PACKED
vec4 firstLevel(ivec3 at) {
    uvec4 words = textureGather(source, centreOfQuad(at));
    return (readPacked(words.x) + readPacked(words.y) + readPacked(words.z) + readPacked(words.w)) * (0.25 * packedUnit());
}

Texel stored(vec4 value) { return encodePacked(value); }
#else
vec4 firstLevel(ivec3 at) {
    if (channels > 1) return meanOfQuad(source, at);
    vec4 texels = textureGather(source, centreOfQuad(at));
    Sum sum = EMPTY;
    [[unroll]] for (int i = 0; i < 4; i++) add(sum, read(vec4(texels[i], 0.0, 0.0, 0.0)), 0.25);
    return mean(sum);
}

Texel stored(vec4 value) { return encode(value); }
#endif

ivec3 child(ivec3 at, int corner) { return ivec3(at.xy + at.xy + ivec2(corner & 1, corner > 1), at.z); }

// The stores come last: on lavapipe each is a loop, across which the square roots of encoding could not overlap.
vec4 secondLevel(ivec3 at) {
    vec4 values[5];
    [[unroll]] for (int i = 0; i < 4; i++) values[i] = firstLevel(child(at, i));
    values[4] = 0.25 * values[0] + 0.25 * values[1] + 0.25 * values[2] + 0.25 * values[3];
    Texel texels[5];
    [[unroll]] for (int i = 0; i < 5; i++) texels[i] = stored(values[i]);
    [[unroll]] for (int i = 0; i < 4; i++) imageStore(targets[0], child(at, i), texels[i]);
    imageStore(targets[1], at, texels[4]);
    return values[4];
}

// Unrolled any further, the kernel would take longer to compile than to run.
vec4 thirdLevel(ivec3 at) {
    vec4 sum = vec4(0.0);
    [[dont_unroll]] for (int i = 0; i < 4; i++) sum += 0.25 * secondLevel(child(at, i));
    imageStore(targets[2], at, stored(sum));
    return sum;
}

void main() {
    ivec3 at = ivec3(gl_GlobalInvocationID);
    if (at.x >= params.size.x) return;
    quad = params.quad;
    allBits = params.allBits;

    vec4 sum = vec4(0.0);
    [[dont_unroll]] for (int i = 0; i < (levels == 4 ? 4 : 1); i++) {
        sum += (levels == 4 ? 0.25 : 1.0) * thirdLevel(levels == 4 ? child(at, i) : at);
    }
    if (levels == 4) imageStore(targets[3], at, stored(sum));
    if (toCarry) imageStore(carry, at, sum);
    reportTransparency();
}

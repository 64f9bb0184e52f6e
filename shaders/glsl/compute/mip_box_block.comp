#version 450
// Three or four box levels a dispatch, for CPU devices, where barriers and fetches are dear:
// a thread takes 8x8 or 16x16 texels down to one in registers.
// variant plain:
// variant gathers: -DPACKED
// variant loads: -DPACKED -DLOADS
#include "compute/mip_registers.glsl"

layout(local_size_x = 64) in;

layout(constant_id = 11) const int levels = 3;

ivec3 child(ivec3 at, int corner) { return ivec3(at.xy + at.xy + ivec2(corner & 1, corner > 1), at.z); }

#ifdef PACKED
#include "compute/mip_packed.glsl"
#define Texel uvec4
layout(binding = 3, r32ui) uniform writeonly uimage2DArray targets[4];

// All the fetches come first, so that their cache misses overlap.
void firstLevel(ivec3 at, out vec4 values[5]) {
    uvec4 words[4];
    [[unroll]] for (int i = 0; i < 4; i++) words[i] = fetchQuad(child(child(at, i), 0), false);
    [[unroll]] for (int i = 0; i < 4; i++) {
        mat4 quad = readPacked(words[i]);
        values[i] = ((quad[0] + quad[1]) + (quad[2] + quad[3])) * (0.25 * packedUnit());
    }
}

Texel stored(vec4 value) { return encodePacked(value); }
#else
#define Texel vec4
layout(binding = 0) uniform Sampled source;
layout(binding = 3) uniform writeonly Stored targets[4];

vec4 meanOfGathered(ivec3 at) {
    vec4 texels = textureGather(source, centreOfQuad(child(at, 0)));
    Sum sum = EMPTY;
    [[unroll]] for (int i = 0; i < 4; i++) add(sum, read(vec4(texels[i], 0.0, 0.0, 0.0)), 0.25);
    return mean(sum);
}

void firstLevel(ivec3 at, out vec4 values[5]) {
    [[unroll]] for (int i = 0; i < 4; i++) values[i] = channels > 1 ? meanOfQuad(source, child(at, i)) : meanOfGathered(child(at, i));
}

Texel stored(vec4 value) { return encode(value); }
#endif

// The stores come last: on lavapipe each is a loop, across which the square roots of encoding could not overlap.
vec4 secondLevel(ivec3 at) {
    vec4 values[5];
    firstLevel(at, values);
    values[4] = 0.25 * values[0] + 0.25 * values[1] + 0.25 * values[2] + 0.25 * values[3];
    Texel texels[5];
    [[unroll]] for (int i = 0; i < 5; i++) texels[i] = stored(values[i]);
    [[unroll]] for (int i = 0; i < 4; i++) imageStore(targets[0], child(at, i), texels[i]);
    imageStore(targets[1], at, texels[4]);
    return values[4];
}

// Unrolled any further, the kernel would take longer to compile than to run. The loops test at their
// end, because a CPU driver runs the whole body once more, with no lane active, after a test at the top fails.
vec4 thirdLevel(ivec3 at) {
    vec4 sum = vec4(0.0);
    [[dont_unroll]] for (int i = 0; ; i++) {
        sum += 0.25 * secondLevel(child(at, i));
        if (i == 3) break;
    }
    imageStore(targets[2], at, stored(sum));
    return sum;
}

void main() {
    ivec3 at = ivec3(gl_GlobalInvocationID);
    copyParams();
    if (at.x >= sourceSize.x >> levels) return;

    vec4 sum = vec4(0.0);
    [[dont_unroll]] for (int i = 0; ; i++) {
        sum += (levels == 4 ? 0.25 : 1.0) * thirdLevel(levels == 4 ? child(at, i) : at);
        if (i == (levels == 4 ? 3 : 0)) break;
    }
    if (levels == 4) imageStore(targets[3], at, stored(sum));
    if (toCarry) imageStore(carry, at, sum);
    reportTransparency();
}

#version 450
// One axis of a separable filter. A thread walks along the axis and reads each texel once,
// adding it to all the sums that it falls under. Every second texel completes the oldest sum.
// variant flat:
// variant volume: -DVOLUME
#include "compute/mip_pass.glsl"
#include "compute/mip_transparency.glsl"

layout(local_size_x = 32) in;

const int MOST_SUMS = 10;

layout(constant_id = 11) const int sums = 6;         // open at a time: half the taps
layout(constant_id = 12) const bool uneven = false;  // each step has its own weights

layout(binding = 1) uniform writeonly Stored carry;
layout(binding = 3) uniform writeonly Stored target;
// For each step, the weights of its two texels in each open sum, oldest first.
layout(binding = 4) readonly buffer Table { vec2 weights[]; } table;

layout(push_constant) uniform Params {
    ivec4 size;   // of what this pass makes
    ivec4 above;  // the size of the source, for wrapping
    ivec4 origin; // the texel of the source that the first step reads
    int run;      // sums that a thread completes
    int firstStep;
    int firstRow; // of the level, where this pass makes a band of it
} params;

void finish(ivec3 at, int firstRow, Sum sum, vec4 least) {
    vec4 value = resolve(sum, least);
    if (last) {
        at.y += firstRow;
        imageStore(target, at, encode(value));
        noteRinging(value);
    }
    imageStore(carry, at, value);
}

void main() {
    // Copies, since lavapipe loads a push constant lane by lane after any branch.
    ivec3 size = params.size.xyz, above = params.above.xyz, origin = params.origin.xyz;
    int run = params.run, firstStep = params.firstStep, firstRow = params.firstRow;

    // Neighbouring threads walk side by side.
    ivec3 id = ivec3(gl_GlobalInvocationID), along = ivec3(axis == 0, axis == 1, axis == 2);
    ivec3 start = axis == 0 ? id.yxz : id;
    start += along * (run - 1) * start[axis];
    if (any(greaterThanEqual(start, size))) return;

    Sum open[MOST_SUMS];
    vec4 least[MOST_SUMS];
    vec2 weights[MOST_SUMS];
    [[unroll]] for (int i = 0; i < sums; i++) {
        open[i] = EMPTY;
        least[i] = vec4(0.0);
        weights[i] = table.weights[i];
    }
    ivec3 from = origin + start + along * start[axis], to = start - along * (sums - 1);
    int end = min(start[axis] + run, size[axis]);
    for (int row = (firstStep + start[axis]) * sums; to[axis] < end; row += sums, from += 2 * along, to += along) {
        Sum a = readAt(from, above), b = readAt(from + along, above);
        [[unroll]] for (int i = 0; i < sums; i++) {
            vec2 weight = uneven ? table.weights[row + i] : weights[i];
            add(open[i], a, weight.x);
            add(open[i], b, weight.y);
            least[i] = min(least[i], min(a.total * abs(weight.x), b.total * abs(weight.y)));
        }
        if (to[axis] >= start[axis]) finish(to, firstRow, open[0], least[0]);
        [[unroll]] for (int i = 1; i < sums; i++) {
            open[i - 1] = open[i];
            least[i - 1] = least[i];
        }
        open[sums - 1] = EMPTY;
        least[sums - 1] = vec4(0.0);
    }
    reportTransparency();
}

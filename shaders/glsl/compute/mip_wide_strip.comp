#version 450
// Both axes of a separable filter at once, for lavapipe, whose stores are too dear to keep rows between two passes.
// A thread walks down a strip as mip_wide.comp does, and filters each row across before it adds it to the open sums.
// The rest of a row's taps come from the next threads of its subgroup, of which the last ones therefore only help.
// variant texels: -DLOADS
// variant carry: -DLOADS -DCARRY
#extension GL_KHR_shader_subgroup_shuffle : require
#include "compute/mip_packed.glsl"
#include "compute/mip_wrap.glsl"

layout(local_size_x = 32) in;

const int WIDTH = 2;   // of a strip, in the smaller level; a wider one costs more to compile than it saves
const int SUMS = 6;    // open at a time: half the taps
const int HELPERS = 3; // strips that hold the taps beyond a thread's own

layout(constant_id = 11) const int run = 64; // rows that a thread completes
layout(constant_id = 12) const bool uniformAlpha = false; // so it need not be filtered

layout(binding = 3, r32ui) uniform writeonly uimage2DArray target;
layout(binding = 4) readonly buffer Table { vec2 weights[]; } table; // as in mip_wide.comp
#ifdef CARRY
layout(binding = 5, rgba32f) uniform readonly image2DArray above;
#endif

vec2 weights[SUMS];

// The values of the 2x2 texels from a corner, row by row.
mat4 readQuad(ivec3 corner) {
    ivec3 size = ivec3(sourceSize, gl_NumWorkGroups.z);
    mat4 values;
    uvec4 words;
    [[unroll]] for (int i = 0; i < 4; i++) {
        ivec3 at = wrapTexel(corner + ivec3(i & 1, i >> 1, 0), size);
#ifdef CARRY
        values[i] = imageLoad(above, at);
#else
        words[i] = imageLoad(source, at).x;
#endif
    }
#ifndef CARRY
    values = readPacked(words);
#endif
    [[unroll]] for (int i = 0; i < 4; i++) {
        if (wrapU == BORDER || wrapV == BORDER) values[i] *= float(!onBorder(corner + ivec3(i & 1, i >> 1, 0), size));
    }
    return values;
}

// Filters a row of the strip. The filter is symmetric, so taps that share a weight are added first.
vec4[WIDTH] across(vec4 own[2 * WIDTH]) {
    vec4 taps[2 * (WIDTH + SUMS - 1)], row[WIDTH];
    [[unroll]] for (int i = 0; i < 2 * (WIDTH + SUMS - 1); i++) {
        uint lane = min(gl_SubgroupInvocationID + i / (2 * WIDTH), gl_SubgroupSize - 1u);
        taps[i] = i < 2 * WIDTH ? own[i % (2 * WIDTH)] : subgroupShuffle(own[i % (2 * WIDTH)], lane);
    }
    [[unroll]] for (int x = 0; x < WIDTH; x++) {
        row[x] = vec4(0.0);
        [[unroll]] for (int i = 0; i < SUMS; i++) row[x] += weights[i / 2][1 - i % 2] * (taps[2 * x + i] + taps[2 * (x + SUMS) - 1 - i]);
    }
    return row;
}

void main() {
    copyParams();
    [[unroll]] for (int i = 0; i < SUMS; i++) weights[i] = table.weights[i];
    int owners = int(gl_SubgroupSize) - HELPERS, lane = int(gl_SubgroupInvocationID), layer = int(gl_WorkGroupID.z);
    int left = WIDTH * (int(gl_WorkGroupID.x * gl_NumSubgroups + gl_SubgroupID) * owners + lane);
    ivec2 size = max(sourceSize >> 1, 1);
    int start = int(gl_WorkGroupID.y) * run, end = min(start + run, size.y), right = lane < owners ? size.x : 0;

    Held open[SUMS][WIDTH];
    [[unroll]] for (int i = 0; i < SUMS * WIDTH; i++) open[i / WIDTH][i % WIDTH] = hold(vec4(0.0));
    [[dont_unroll]] for (int y = start + 1 - SUMS; ; y++) {
#ifndef CARRY
        // Four steps bring in the eight rows of the next four.
        PREFETCH(source, sourceSize, ivec3(2 * (left - WIDTH * lane) + 1 - SUMS + 16 * (y & 3), 2 * (y & ~3) + SUMS + 7 + lane, layer));
#endif
        vec4 upper[2 * WIDTH], lower[2 * WIDTH];
        [[unroll]] for (int x = 0; x < WIDTH; x++) {
            mat4 quad = readQuad(ivec3(2 * (left + x) + 1 - SUMS, 2 * y + SUMS - 1, layer));
            upper[2 * x] = quad[0], upper[2 * x + 1] = quad[1], lower[2 * x] = quad[2], lower[2 * x + 1] = quad[3];
        }
        vec4 a[WIDTH] = across(upper), b[WIDTH] = across(lower), values[WIDTH];
        uvec4 words[WIDTH];
        [[unroll]] for (int x = 0; x < WIDTH; x++) {
            vec4 sum = held(open[0][x]) + weights[0].x * a[x] + weights[0].y * b[x];
            [[unroll]] for (int i = 1; i < SUMS; i++) open[i - 1][x] = hold(held(open[i][x]) + weights[i].x * a[x] + weights[i].y * b[x]);
            if (uniformAlpha) sum.a = upper[0].a;
            values[x] = settle(fromCarry ? sum : sum * packedUnit(), false);
            words[x] = encodePacked(values[x]);
        }
        [[unroll]] for (int x = 0; x < WIDTH; x++) {
            if (all(bvec2(y >= start, left + x < right))) {
                imageStore(target, ivec3(left + x, y, layer), words[x]);
                imageStore(carry, ivec3(left + x, y, layer), values[x]);
                noteRinging(values[x]);
            }
        }
        if (y + 1 >= end) break;
    }
    reportTransparency();
}

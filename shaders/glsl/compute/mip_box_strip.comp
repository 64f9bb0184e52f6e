#version 450
// Three box levels a dispatch at any size, for CPU devices. A thread walks down a strip eight texels wide.
// Where a side is odd, a texel also covers a part of the next strip, which it gets from the next thread
// of its subgroup. So the last thread of a subgroup only helps, and the next subgroup does its strip again.
// variant gathers:
// variant loads: -DLOADS
#extension GL_KHR_shader_subgroup_shuffle : require
#include "compute/mip_packed.glsl"

layout(local_size_x = 16) in;

const int LEVELS = 3;

layout(constant_id = 11) const int run = 32; // rows of the last level that a thread makes

layout(binding = 3, r32ui) uniform uimage2DArray targets[LEVELS];

// Each level's size, and for each axis 1 / size if the level above is odd, and otherwise 0.
ivec2 sizes[LEVELS];
vec2 slopes[LEVELS];
vec4 scales[LEVELS]; // what makes the weights add up to one

int strip;
ivec2 ownRows[LEVELS]; // the first that this thread stores, and one past the last

// The shares of the three texels above one, as in mip_box.comp, but with 1 as the middle weight.
float firstWeight(int at, float slope) { return 1.0 - float(at) * slope; }
float lastWeight(int at, float slope) { return float(at + 1) * slope; }

vec4 fromNextStrip(vec4 value) { return subgroupShuffle(value, min(gl_SubgroupInvocationID + 1u, gl_SubgroupSize - 1u)); }

// Averages a row of the level above across the strip. Only the first elements count, fewer at each level.
vec4[4] across(int level, vec4 above[8]) {
    int count = 4 >> level;
    vec4 row[4], next = fromNextStrip(above[0]);
    [[unroll]] for (int i = 0; i < count; i++) {
        int x = count * strip + i;
        vec4 last = i == count - 1 ? next : above[(2 * i + 2) % 8];
        row[i] = above[2 * i] * firstWeight(x, slopes[level].x) + above[2 * i + 1] + last * lastWeight(x, slopes[level].x);
    }
    return row;
}

// A row of a level is a sum, to which the rows above it are added in turn. The last of those is kept, as the first for the next row.
Held sums[LEVELS][4], kept[LEVELS][4];

void begin(int level, int y) {
    [[unroll]] for (int i = 0; i < 4 >> level; i++) sums[level][i] = hold(held(kept[level][i]) * firstWeight(y, slopes[level].y));
}

void add(int level, vec4 above[8], float weight) {
    vec4 row[4] = across(level, above);
    [[unroll]] for (int i = 0; i < 4 >> level; i++) {
        kept[level][i] = hold(row[i]);
        sums[level][i] = hold(held(sums[level][i]) + row[i] * weight);
    }
}

// The same for row y of the level above, which is the middle one if y is odd, and otherwise the last.
void addRow(int level, vec4 above[8], int y) {
    add(level, above, mix(lastWeight((y >> 1) - 1, slopes[level].y), 1.0, (y & 1) == 1));
}

vec4[8] finish(int level) {
    vec4 row[8];
    [[unroll]] for (int i = 0; i < 4 >> level; i++) row[i] = held(sums[level][i]) * scales[level];
    return row;
}

bool owns(int level, ivec3 at) {
    return all(bvec3(at.x < sizes[level].x, at.y >= ownRows[level].x, at.y < ownRows[level].y));
}

// The stores come last: on lavapipe each is a loop, across which the square roots of encoding could not overlap.
#define STORE(level, y, row) { \
    uvec4 words[4]; \
    [[unroll]] for (int i = 0; i < 4 >> level; i++) words[i] = encodePacked(row[i]); \
    [[unroll]] for (int i = 0; i < 4 >> level; i++) { \
        ivec3 at = ivec3((4 >> level) * strip + i, y, gl_WorkGroupID.z); \
        if (owns(level, at)) imageStore(targets[level], at, words[i]); \
    } \
}

// Fetches ahead the eight rows from one, and the four that they become.
void prefetch(int row) {
    int lane = int(gl_SubgroupInvocationID), left = strip - lane, layer = int(gl_WorkGroupID.z);
    [[unroll]] for (int x = 15; x < 64; x += 16) PREFETCH(source, sourceSize, ivec3(8 * left + x, row + lane, layer));
    PREFETCH(targets[0], sizes[0], ivec3(4 * left + 12 + 15 * (lane & 1), (row >> 1) + (lane >> 1), layer));
}

void main() {
    strip = int((gl_WorkGroupID.x * gl_NumSubgroups + gl_SubgroupID) * (gl_SubgroupSize - 1u) + gl_SubgroupInvocationID);
    copyParams();
    ivec2 size = sourceSize;
    int start = int(gl_WorkGroupID.y) * run, end = min(start + run, size.y >> LEVELS);
    bool helps = gl_SubgroupInvocationID == gl_SubgroupSize - 1u;
    [[unroll]] for (int level = 0; level < LEVELS; level++) {
        ivec2 above = size >> level;
        sizes[level] = above >> 1;
        slopes[level] = vec2(above & 1) / vec2(sizes[level]);
        vec2 share = vec2(sizes[level]) / vec2(above);
        scales[level] = share.x * share.y * (level == 0 ? packedUnit() : vec4(1.0));
        ownRows[level] = ivec2(start * (4 >> level), helps ? 0 : end == size.y >> LEVELS ? sizes[level].y : end * (4 >> level));
    }

    // The walk starts a row early, to fill kept. What it makes of these zeros is never stored.
    [[unroll]] for (int i = 0; i < 4 * LEVELS; i++) kept[i / 4][i % 4] = hold(vec4(0.0));
    [[dont_unroll]] for (int y2 = start - 1; ; y2++) {
        prefetch(8 * y2 + 7);
        begin(2, y2);
        [[dont_unroll]] for (int y1 = 2 * y2 + 1; ; y1++) {
            begin(1, y1);
            [[dont_unroll]] for (int y = 2 * y1 + 1; ; y++) {
                begin(0, y);
                vec4 upper[8], lower[8];
                uvec4 words[4];
                [[unroll]] for (int i = 0; i < 4; i++) words[i] = fetchQuad(ivec3(8 * strip + 2 * i, 2 * y + 1, gl_WorkGroupID.z), true);
                [[unroll]] for (int i = 0; i < 4; i++) {
                    mat4 quad = readPacked(words[i]);
                    upper[2 * i] = quad[0], upper[2 * i + 1] = quad[1], lower[2 * i] = quad[2], lower[2 * i + 1] = quad[3];
                }
                add(0, upper, 1.0);
                add(0, lower, lastWeight(y, slopes[0].y));
                vec4 first[8] = finish(0);
                addRow(1, first, y);
                STORE(0, y, first)
                if ((y & 1) == 0) break;
            }
            vec4 second[8] = finish(1);
            addRow(2, second, y1);
            STORE(1, y1, second)
            if ((y1 & 1) == 0) break;
        }
        vec4 third[8] = finish(2);
        STORE(2, y2, third)
        ivec3 at = ivec3(strip, y2, gl_WorkGroupID.z);
        if (owns(2, at)) imageStore(carry, at, third[0]);
        if (y2 + 1 >= end) break;
    }
    reportTransparency();
}

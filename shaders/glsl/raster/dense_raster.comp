#version 460
// Rasterises the small triangles of a dense mesh, and lists the others for the driver. With no atomics of 64 bits, it takes three steps:
// variant depth: -DSTEP=0
// variant name: -DSTEP=1
// variant list: -DSTEP=2

#include "raster/dense.glsl"

// The first finds each sample's depth, and notes the triangles that came nearest in their turn. The second draws just
// those again, to name the winners. The third lists the triangles that the first left, in the order of the mesh.
const int DEPTH = 0, NAME = 1, LIST = 2;

// A thread takes as many triangles as a word has bits.
const int GROUP = 64, RUN = 32;
layout(local_size_x = GROUP) in;

// As the driver does, so that no crack opens between its triangles and these.
const int PIXEL_BITS = 8, PIXEL = 1 << PIXEL_BITS;
// A triangle that is more pixels across is left to the driver.
const float WIDEST = 6.0;

// A piece is the same triangles of some copies, which have a row of groups each.
const int MOST_GROUPS = 128;
layout(push_constant) uniform Piece { int firstCopy, firstTriangle; } piece;

// VkDrawIndexedIndirectCommand
struct Draw { uint indexCount, instanceCount, firstIndex, baseVertex, firstInstance; };

layout(set = 2, binding = 3) buffer Depths { uint at[]; } depths; // a float's bits, which sort as it does
layout(set = 2, binding = 4) buffer Names { uint at[]; } names;
layout(set = 2, binding = 5) buffer Tiles { uint at[]; } tiles;
layout(set = 2, binding = 6) buffer Runs { uvec2 at[]; } runs; // a bit for each triangle that came nearest, and for each that is left
layout(set = 2, binding = 7) writeonly buffer LeftIndices { uint at[]; } leftIndices;
layout(set = 2, binding = 8) buffer Left {
    uint inGroup[MOST_GROUPS];
    Draw draws[MOST_GROUPS]; // one for each copy
} left;

// These are read once, since lavapipe would gather them from their blocks in each turn of a loop.
Copy copy;
mat4 worldToClip;

struct Triangle {
    ivec2 a, b, c; // clockwise, in fixed-point pixels
    vec3 depths;
    int area; // twice over; 0 unless it is to be drawn here
    bool isBack, isLeft;
};

vec4 clipOf(int vertex) {
    precise vec4 clip = worldToClip * vec4(vec4(attributeOf(vertex, 0).xyz, 1.0) * copy.toWorld, 1.0);
    return clip;
}

float least(vec3 v) { return min(v.x, min(v.y, v.z)); }
int across(ivec2 u, ivec2 v) { return u.x * v.y - u.y * v.x; }

Triangle project(int index) {
    ivec3 corners = cornersOf(index);
    mat4x3 clip = transpose(mat3x4(clipOf(corners.x), clipOf(corners.y), clipOf(corners.z)));
    vec3 w = clip[3];
    bool unseen = max(max(least(clip[0] - w), least(-clip[0] - w)), max(max(least(clip[1] - w), least(-clip[1] - w)), least(clip[2] - w))) > 0.0;
    bool whole = least(min(clip[2], w - clip[2])) > 0.0;

    vec2 middle = 0.5 * vec2(copy.size);
    precise vec3 scale = 1.0 / w, x = clip[0] * scale * middle.x + middle.x, y = clip[1] * scale * middle.y + middle.y, z = clip[2] * scale;
    bool small = whole && max(largest(x) - least(x), largest(y) - least(y)) <= WIDEST;
    ivec3 column = ivec3(roundEven(x * float(PIXEL))), row = ivec3(roundEven(y * float(PIXEL)));
    ivec2 a = ivec2(column.x, row.x), b = ivec2(column.y, row.y), c = ivec2(column.z, row.z);
    int area = across(b - a, c - a);
    bool isBack = area * copy.front < 0, drawn = small && !unseen && (!isBack || copy.twoSided != 0);
    bvec2 turn = bvec2(area < 0);
    return Triangle(a, mix(b, c, turn), mix(c, b, turn), mix(z, z.xzy, bvec3(turn.x)), drawn ? abs(area) : 0, isBack, !small && !unseen);
}

// A sample on an edge belongs to the triangle below it, or else to the right.
int edgeBias(ivec2 edge) { return int(edge.y > 0 || edge.y == 0 && edge.x < 0); }

// Returns whether the triangle came nearest at any sample. Pineda, "A Parallel Algorithm for Polygon Rasterization", 1988.
bool draw(Triangle t, uint name) {
    // Each of four samples has a quarter of its pixel's height, so samples lie in rows.
    const int rowBits = denseSamples == 1 ? PIXEL_BITS : PIXEL_BITS - 2, halfRow = 1 << (rowBits - 1);
    ivec2 low = max(min(t.a, min(t.b, t.c)), 0), high = min(max(t.a, max(t.b, t.c)), copy.size * PIXEL - 1);
    int row = (low.y + halfRow - 1) >> rowBits, lastRow = t.area == 0 ? -1 : (high.y - halfRow) >> rowBits;
    ivec3 bias = ivec3(edgeBias(t.c - t.b), edgeBias(t.a - t.c), edgeBias(t.b - t.a));

    precise vec2 rise = (t.depths.yz - t.depths.x) / float(t.area);
    precise vec2 slope = abs(vec2(t.c - t.a) * rise.x - vec2(t.b - t.a) * rise.y) * float(PIXEL);
    precise float base = t.depths.x + copy.slopeBias * max(slope.x, slope.y);

    bool nearest = false;
    // lavapipe runs a loop's whole body even when all threads leave at its top, so this one leaves at the bottom.
    for (int step = 0;;) {
        int index = row & (denseSamples - 1), offset = int(samplePlace(index).x * float(PIXEL));
        ivec2 at = ivec2(low.x + ((offset - low.x) & (PIXEL - 1)) + step, (row << rowBits) + halfRow), pixel = at >> PIXEL_BITS;
        ivec2 a = t.a - at, b = t.b - at, c = t.c - at;
        ivec3 weights = ivec3(across(b, c), across(c, a), across(a, b)), inside = weights - bias;
        if ((inside.x | inside.y | inside.z | lastRow - row | high.x - at.x) >= 0) {
            precise float z = base + rise.x * float(weights.y) + rise.y * float(weights.z);
            uint depth = floatBitsToUint(max(z, 1e-30));
            int place = (pixel.y * copy.size.x + pixel.x) * denseSamples + index;
            if (STEP == DEPTH) {
                nearest = atomicMax(depths.at[place], depth) <= depth || nearest;
            } else if (depths.at[place] == depth) {
                atomicMax(names.at[place], name); // of two at one depth, the later wins
                ivec2 tile = clamp((pixel >> findMSB(TILE_SIDE)) - copy.tiles.xy, ivec2(0), copy.tiles.zw - 1);
                int bit = copy.firstTile + tile.y * copy.tiles.z + tile.x;
                atomicOr(tiles.at[bit >> 5], 1u << (bit & 31));
            }
        }
        step = at.x + PIXEL <= high.x ? step + PIXEL : 0;
        row += int(step == 0);
        if (row > lastRow) break;
    }
    return nearest;
}

void findDepths(uint run, int first, int count) {
    uvec2 bits = uvec2(0u);
    for (int i = 0;;) {
        Triangle t = project(first + i);
        bits |= uvec2(draw(t, 0u), t.isLeft) << i;
        if (++i == count) break;
    }
    runs.at[run] = bits;
    if (bits.y != 0u) {
        atomicAdd(left.draws[gl_WorkGroupID.y].indexCount, 3 * bitCount(bits.y));
        atomicAdd(left.inGroup[run / GROUP], bitCount(bits.y));
    }
}

void nameWinners(uint run, int first) {
    for (uint bits = runs.at[run].x; bits != 0u; bits &= bits - 1u) {
        int index = first + findLSB(bits);
        Triangle t = project(index);
        draw(t, 2u * (copy.firstName + uint(index)) + uint(t.isBack));
    }
}

void listLeft(uint run, int first) {
    uint bits = runs.at[run].y, place = left.draws[gl_WorkGroupID.y].firstIndex;
    if (bits == 0u) return;
    for (uint group = run / GROUP - gl_WorkGroupID.x; group < run / GROUP; group++) place += 3u * left.inGroup[group];
    for (uint earlier = run - run % GROUP; earlier < run; earlier++) place += 3u * bitCount(runs.at[earlier].y);
    for (; bits != 0u; bits &= bits - 1u) {
        ivec3 corners = cornersOf(first + findLSB(bits));
        for (int i = 0; i < 3; i++) leftIndices.at[place++] = corners[i];
    }
}

void main() {
    copy = copies.at[piece.firstCopy + gl_WorkGroupID.y], worldToClip = frame.worldToClip;
    uint run = gl_WorkGroupID.y * gl_NumWorkGroups.x * GROUP + gl_GlobalInvocationID.x;
    int first = piece.firstTriangle + RUN * int(gl_GlobalInvocationID.x), count = min(int(copy.triangles) - first, RUN);
    if (count <= 0) return;
    if (STEP == DEPTH) findDepths(run, first, count);
    if (STEP == NAME) nameWinners(run, first);
    if (STEP == LIST) listLeft(run, first);
}

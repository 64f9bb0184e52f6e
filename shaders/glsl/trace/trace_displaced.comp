#version 460
// Copies what the compute tessellator has made into the tracer's buffers. For a tree of the tracer's own, the triangles
// are first sorted along a curve, so that a few that follow one another lie close together.
// Kamel and Faloutsos, "On Packing R-trees", 1993.
// variant vertices: -DVERTICES
// variant keys: -DKEYS
// variant sorted: -DSORTED
// variant unsorted:

#include "frame/vertex.glsl"
#include "tess/tess_vertex.glsl"
#include "trace/trace_tree.glsl"

layout(local_size_x = 64) in;

// A displaced placement.
struct Piece {
    vec3 corner;   // of the cube that its curve fills
    float perCell;
    uint firstKey;
    uint placement;
    uint mirrored;
};

layout(binding = 0) readonly buffer Made { uint triangles, vertices; } made;
layout(binding = 1) readonly buffer CutVertices { CachedVertex at[]; } cutVertices;
layout(binding = 2) readonly buffer CutIndices { uint at[]; } cutIndices;
layout(binding = 3) readonly buffer Pieces { Piece at[]; } pieces;
layout(binding = 4) buffer Pairs { uvec2 at[]; } pairs;
layout(binding = 5) writeonly buffer Triangles { Triangle at[]; } triangles;
layout(binding = 6) writeonly buffer Vertices { float at[]; } vertices;
layout(binding = 7) writeonly buffer Owners { uint at[]; } owners;

layout(push_constant) uniform Params {
    uint firstTriangle, firstVertex;
    uint cellBits; // along each axis
} params;

// Skilling, "Programming the Hilbert Curve", 2004.
uint alongHilbertCurve(uvec3 cell) {
    uint key = 0u;
    for (uint level = params.cellBits; level-- > 0u;) {
        uint below = (1u << level) - 1u;
        for (int axis = 0; axis < 3; axis++) {
            uint bit = cell[axis] >> level & 1u, swapped = bit == 0u ? (cell.x ^ cell[axis]) & below : 0u;
            cell.x ^= bit * below ^ swapped;
            cell[axis] ^= swapped;
            key = key << 1u | (key ^ bit) & 1u; // undoes a Gray code
        }
    }
    return key;
}

Triangle triangleAt(uint index, out Piece piece) {
    uvec3 at = uvec3(cutIndices.at[3u * index], cutIndices.at[3u * index + 1u], cutIndices.at[3u * index + 2u]);
    piece = pieces.at[cutVertices.at[at.x].normalZAndJob >> 16u];
    if (piece.mirrored != 0u) at.xy = at.yx;
    return Triangle(Corner(cutVertices.at[at.x].position, at.x), Corner(cutVertices.at[at.y].position, at.y), Corner(cutVertices.at[at.z].position, at.z));
}

void put(uint at, vec3 value) {
    for (uint i = 0u; i < 3u; i++) vertices.at[at + i] = value[i];
}

void put(uint at, vec4 value) {
    put(at, value.xyz);
    vertices.at[at + 3u] = value.w;
}

void main() {
    uint index = gl_GlobalInvocationID.x;
#ifdef VERTICES
    if (index >= made.vertices) return;
    CachedVertex v = cutVertices.at[index];
    uint at = (params.firstVertex + index) * VERTEX_SIZE;
    put(at + VERTEX_LOCAL, v.local);
    put(at + VERTEX_NORMAL, normalize(vec3(unpackSnorm2x16(v.normalXY), unpackSnorm2x16(v.normalZAndJob).x)));
    put(at + VERTEX_TANGENT, vec4(unpackSnorm2x16(v.tangent.x), unpackSnorm2x16(v.tangent.y)));
    put(at + VERTEX_UV, v.uv);
    put(at + VERTEX_COLOR, vec4(unpackHalf2x16(v.color.x), unpackHalf2x16(v.color.y)));
#else
    if (index >= made.triangles) return;
    Piece piece;
#ifdef SORTED
    Triangle t = triangleAt(pairs.at[index].y, piece);
#else
    Triangle t = triangleAt(index, piece);
#endif
#ifdef KEYS
    vec3 cell = ((t.a.position + t.b.position + t.c.position) / 3.0 - piece.corner) * piece.perCell;
    pairs.at[index] = uvec2(piece.firstKey + alongHilbertCurve(uvec3(clamp(cell, 0.0, float((1u << params.cellBits) - 1u)))), index);
#else
    triangles.at[params.firstTriangle + index] = t;
    owners.at[index] = piece.placement;
#endif
#endif
}

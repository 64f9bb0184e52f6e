// The scene as rays search it: a tree of placements, each of which has a tree of triangles, or is a sphere or a voxel model.
// Set 2 is the scene's. Package trace fills it in.
#ifndef TRACE_SCENE_GLSL
#define TRACE_SCENE_GLSL

#include "frame/vertex.glsl"
#include "lib/common.glsl"
#include "trace/trace_tree.glsl"

const uint IS_SPHERE = 1u, IS_ONE_SIDED = 2u, IS_BLENDED = 4u, IS_SOLID = 8u;
const uint IS_SHEER = 16u;         // it casts no shadow
const uint IS_ALL_DISPLACED = 32u; // it stands for every displaced placement
const uint IS_DISPLACED = 64u;     // its triangles are in the world
const uint IS_VOXELS = 128u;

struct Placement {
    mat3x4 toMesh;
    int root;
    uint firstNode;
    uint firstTriangle;
    uint flags;
    mat3x4 toWorld;
    uint material;
    uint firstVertex;
    uint rank; // of two surfaces at one distance, the lower comes first
    float emitterDensity; // with which a unit of its area is sampled as a light; if negative, one of its triangles, or of all that are displaced
};

layout(set = 2, binding = 0) readonly buffer Nodes { Node at[]; } nodes;
layout(set = 2, binding = 1) readonly buffer Triangles { Triangle at[]; } triangles;
layout(set = 2, binding = 2) readonly buffer Vertices { float at[]; } vertices;
layout(set = 2, binding = 3) readonly buffer Placements {
    int root;
    uint firstNode;
    uint firstDisplaced, displacedCount; // of the triangles
    Placement at[];
} placements;

// Where the vertices of a triangle begin.
uvec3 verticesOf(uint placement, Triangle t) {
    return (placements.at[placement].firstVertex + uvec3(t.a.vertex, t.b.vertex, t.c.vertex)) * VERTEX_SIZE;
}

vec3 fetch3(uint at) { return vec3(vertices.at[at], vertices.at[at + 1u], vertices.at[at + 2u]); }
vec4 fetch4(uint at) { return vec4(fetch3(at), vertices.at[at + 3u]); }

// An attribute at the three corners, which times barycentric weights is its value between them.
mat3 corners3(uvec3 at) { return mat3(fetch3(at.x), fetch3(at.y), fetch3(at.z)); }
mat3x4 corners4(uvec3 at) { return mat3x4(fetch4(at.x), fetch4(at.y), fetch4(at.z)); }

vec3 weightsOf(vec2 barycentric) { return vec3(1.0 - barycentric.x - barycentric.y, barycentric); }

// As package shape lays them on a sphere.
vec2 sphereUV(vec3 p) {
    return vec2(0.5 + atan(p.x, p.x == 0.0 && p.z == 0.0 ? 1.0 : p.z) / (2.0 * PI), atan(length(p.xz), p.y) / PI);
}

#endif

// The places where a ray crosses a surface, however they are found.
#ifndef TRACE_CROSSING_GLSL
#define TRACE_CROSSING_GLSL

#include "trace/trace_scene.glsl"

layout(constant_id = 202) const bool hasSpheres = false;
layout(constant_id = 203) const bool hasMasks = false;
layout(constant_id = 260) const bool hasDisplaced = false;

const float FOREVER = 1e30;

// A place where the ray crosses a surface.
struct Crossing {
    uint placement;
    uint flags;
    uint rank;
    uint triangle;
    vec2 barycentric; // or a sphere's texture coordinates, if there are masks
    float travelled;
    bool front;
    float cosine; // of the angle to the normal, in the mesh's space
};

// It may lower far, and a negative one ends the search.
void meet(Crossing crossing, inout float far);

// The placement of each displaced triangle.
layout(set = 2, binding = 7) readonly buffer Owners { uint at[]; } owners;

// Gives a crossing of the displaced triangles, which are searched as one mesh, to the placement that it belongs to.
void findOwner(inout Crossing c) {
    if ((c.flags & IS_ALL_DISPLACED) != 0u) {
        c.placement = owners.at[c.triangle - placements.firstDisplaced];
        c.flags = placements.at[c.placement].flags;
        c.rank = placements.at[c.placement].rank;
    }
}

float cosineTo(Triangle t, vec3 direction) {
    return abs(dot(normalize(direction), normalize(cross(t.b.position - t.a.position, t.c.position - t.a.position))));
}

// How much light a material stops, as far as a search can tell without its maps.
struct Veil {
    vec4 u, v; // with offset, they take both UV sets to the mask's coordinates
    vec2 offset;
    ivec2 wrap;
    vec3 transmitted;
    float alpha;
    float cutoff; // negative if alpha blends
    float border;
    float layer; // of the masks; negative if there is none
    float reflectance; // of glass, head on
    vec3 absorption;   // inside a solid
};

layout(set = 2, binding = 4) readonly buffer Veils { Veil at[]; } veils;
layout(set = 2, binding = 5) uniform sampler2DArray masks;

// The numbers are those of texture.Wrap.
const int MASK_REPEAT = 0, MASK_MIRROR = 1, MASK_BORDER = 3;

float maskAt(Veil veil, vec4 uvs) {
    vec2 uv = vec2(dot(veil.u, uvs), dot(veil.v, uvs)) + veil.offset;
    uv = mix(uv, fract(uv), equal(veil.wrap, ivec2(MASK_REPEAT)));
    uv = mix(uv, 1.0 - abs(2.0 * fract(0.5 * uv) - 1.0), equal(veil.wrap, ivec2(MASK_MIRROR)));
    vec2 outside = vec2(equal(veil.wrap, ivec2(MASK_BORDER))) * abs(uv - 0.5);
    return max(outside.x, outside.y) > 0.5 ? veil.border : textureLod(masks, vec3(uv, veil.layer), 0.0).r;
}

// The share of a crossing that the surface covers.
float coverage(Crossing c) {
    Veil veil = veils.at[placements.at[c.placement].material];
    float alpha = veil.alpha;
    if (hasMasks && veil.layer >= 0.0) {
        vec4 uvs = c.barycentric.xyxy;
        if (!hasSpheres || (c.flags & IS_SPHERE) == 0u) {
            uvs = corners4(verticesOf(c.placement, triangles.at[c.triangle]) + VERTEX_UV) * weightsOf(c.barycentric);
        }
        alpha *= maskAt(veil, uvs);
    }
    return veil.cutoff < 0.0 ? saturate(alpha) : step(veil.cutoff, alpha);
}

// From the point nearest the centre, which stays exact far away.
// Haines et al., "Precision Improvements for Ray/Sphere Intersection", 2019.
void crossSphere(Crossing c, vec3 origin, vec3 direction, float near, inout float far) {
    float slowness = inversesqrt(dot(direction, direction));
    vec3 unit = direction * slowness;
    float middle = -dot(origin, unit);
    vec3 nearest = origin + middle * unit;
    float halfChordSquared = 1.0 - dot(nearest, nearest);
    c.cosine = sqrt(max(halfChordSquared, 0.0));
    for (int side = -1; side <= 1; side += 2) {
        c.travelled = (middle + float(side) * c.cosine) * slowness;
        c.front = side < 0;
        if (hasMasks) c.barycentric = sphereUV(nearest + float(side) * c.cosine * unit);
        if (halfChordSquared > 0.0 && c.travelled >= near && c.travelled <= far) meet(c, far);
        if (side > 0) break;
    }
}

#include "volume/voxel_crossing.glsl"

#endif

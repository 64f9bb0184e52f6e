// The search of trace_walk.glsl, by VK_KHR_ray_query.
//
// Once a device has accepted a hit it reports nothing at the same distance, but a decal must be found on its wall.
// So it searches up to three layers in turn, each as far as the last one's hit: what is opaque, which the
// device settles alone; what meet must be asked about, as a cut-out; and what is blended, of which it accepts nothing.

layout(set = 2, binding = 11) uniform accelerationStructureEXT structure;

layout(constant_id = 262) const uint layers = 7u; // a bit for each that has anything
const uint OPAQUE_LAYER = 1u, LAST_LAYER = 4u;
const float TIE_MARGIN = 1.00001;

// Committed must be a constant, and so cannot be a function's parameter.
#define TRIANGLE_CROSSING(c, query, committed) \
    c.triangle = placements.at[c.placement].firstTriangle + uint(rayQueryGetIntersectionPrimitiveIndexEXT(query, committed)); \
    c.barycentric = rayQueryGetIntersectionBarycentricsEXT(query, committed); \
    c.travelled = rayQueryGetIntersectionTEXT(query, committed); \
    c.front = rayQueryGetIntersectionFrontFaceEXT(query, committed); \
    if (hasDisplaced) findOwner(c)

Crossing crossingOf(int placement) {
    return Crossing(uint(placement), placements.at[placement].flags, placements.at[placement].rank, 0u, vec2(0.0), 0.0, true, 1.0);
}

void searchOpaque(vec3 origin, vec3 direction, float near, inout float far) {
    uint flags = gl_RayFlagsOpaqueEXT | (anyHitWillDo ? gl_RayFlagsTerminateOnFirstHitEXT : 0u) | (passesBacks ? gl_RayFlagsCullBackFacingTrianglesEXT : 0u);
    rayQueryEXT query;
    rayQueryInitializeEXT(query, structure, flags, OPAQUE_LAYER, origin, near / TIE_MARGIN, direction, far);
    while (rayQueryProceedEXT(query)) {}
    if (rayQueryGetIntersectionTypeEXT(query, true) != gl_RayQueryCommittedIntersectionNoneEXT) {
        Crossing c = crossingOf(rayQueryGetIntersectionInstanceCustomIndexEXT(query, true));
        TRIANGLE_CROSSING(c, query, true);
        meet(c, far);
    }
}

void searchLayer(uint layer, vec3 origin, vec3 direction, float near, inout float far) {
    float limit = far * TIE_MARGIN;
    rayQueryEXT query;
    rayQueryInitializeEXT(query, structure, gl_RayFlagsNoOpaqueEXT, layer, origin, near / TIE_MARGIN, direction, limit);
    while (rayQueryProceedEXT(query)) {
        Crossing c = crossingOf(rayQueryGetIntersectionInstanceCustomIndexEXT(query, false));
        vec3 inMesh = rayQueryGetIntersectionObjectRayDirectionEXT(query, false);
        float before = far;
        if ((hasSpheres || hasVoxels) && (c.flags & (IS_SPHERE | IS_VOXELS)) != 0u) {
            if (hasSpheres) if ((c.flags & IS_SPHERE) != 0u) crossSphere(c, rayQueryGetIntersectionObjectRayOriginEXT(query, false), inMesh, near, far);
            if (hasVoxels) if ((c.flags & IS_VOXELS) != 0u) {
                mat3x4 toVoxels = placements.at[c.placement].toMesh;
                crossVoxels(c, vec4(origin, 1.0) * toVoxels, vec4(direction, 0.0) * toVoxels, near, far);
            }
            if (far >= 0.0 && far * TIE_MARGIN < limit) rayQueryGenerateIntersectionEXT(query, limit = far * TIE_MARGIN);
        } else {
            TRIANGLE_CROSSING(c, query, false);
            c.cosine = cosineTo(triangles.at[c.triangle], inMesh);
            if (c.travelled >= near && c.travelled <= far) meet(c, far);
            if (far < before && (c.flags & IS_BLENDED) == 0u) {
                rayQueryConfirmIntersectionEXT(query);
                limit = c.travelled;
            }
        }
        if (far < 0.0) rayQueryTerminateEXT(query);
    }
}

void walk(vec3 origin, vec3 direction, float near, float far) {
    // A device must be given only finite rays.
    if (isNaN(dot(origin, direction)) || !(largest(abs(origin) + abs(direction)) < 3e38) || direction == vec3(0.0)) return;
    if ((layers & OPAQUE_LAYER) != 0u) if (far >= near) searchOpaque(origin, direction, near, far);
    if (layers > OPAQUE_LAYER) {
        for (uint layer = 2u * OPAQUE_LAYER; layer <= LAST_LAYER; layer *= 2u) {
            if ((layers & layer) != 0u && far >= near) searchLayer(layer, origin, direction, near, far);
        }
    }
}

// How finely a patch is cut. Both paths cut as Vulkan's fractional_odd_spacing does.
#ifndef TESS_DETAIL_GLSL
#define TESS_DETAIL_GLSL

#include "lib/common.glsl"

// The highest odd level within the 64 that every device has.
const float MAX_FACTOR = 63.0;

layout(set = 2, binding = 1) uniform Detail {
    // The camera that chooses the detail, whichever one draws.
    layout(offset = UNREAD_BYTES) mat4 worldToClip;
    vec3 eye;
    float spacing;     // wanted between vertices, at distance 1 unless orthographic
    float orthoHeight; // 0 in a perspective

    // The part.
    float reach;  // how far displacement can move a point, in the world
    float bulge;  // how far rounding can, in the mesh
    float texels; // of the height map, per UV unit
    uint patchCount;

    // The work of the compute path.
    uint firstJob, firstChunk; // of the part
    uint lanes;                // threads that share a patch
    uint jobCount, chunkCount;
    uint spareVertices; // beyond three a patch
    uint keepsUnseen;
} detail;

// How far a point is inside each of a view's four sides.
vec4 depthInside(mat4 worldToClip, vec3 position) {
    mat4 rows = transpose(worldToClip);
    mat4 sides = mat4(rows[3] + rows[0], rows[3] - rows[0], rows[3] + rows[1], rows[3] - rows[1]);
    return vec4(position, 1.0) * sides / vec4(length(sides[0].xyz), length(sides[1].xyz), length(sides[2].xyz), length(sides[3].xyz));
}

// Whether any of a triangle can be in a view once its points have moved by up to margin.
bool mayBeSeen(mat4 worldToClip, vec3 a, vec3 b, vec3 c, float margin) {
    vec4 inmost = max(depthInside(worldToClip, a), max(depthInside(worldToClip, b), depthInside(worldToClip, c)));
    return all(greaterThanEqual(inmost, vec4(-margin)));
}

// The distance wanted between vertices near a point. What lies more than margin
// outside the view shows only in shadows and reflections, and gets gradually less.
float spacingAt(vec3 position, float margin) {
    bool parallel = detail.orthoHeight > 0.0;
    float range = parallel ? 1.0 : max(distance(position, detail.eye), max(detail.reach, 1e-30));
    vec4 inside = depthInside(detail.worldToClip, position);
    float outside = max(-min(min(inside.x, inside.y), min(inside.z, inside.w)) - margin, 0.0);
    return detail.spacing * range * min(1.0 + 6.0 * outside / (parallel ? detail.orthoHeight : range), 8.0);
}

// It is the same, to the bit, with the ends swapped.
float edgeFactor(vec3 a, float spacingA, vec3 b, float spacingB) {
    precise vec3 span = abs(a - b);
    precise float factor = 2.0 * sqrt(span.x * span.x + span.y * span.y + span.z * span.z) / (spacingA + spacingB);
    return factor > 1.0 ? min(factor, MAX_FACTOR) : 1.0; // not a number becomes 1 too
}

// The factors of the edges from each corner to the next, then that of the inside.
vec4 patchFactors(vec3 edges, uint pinnedEdges) {
    float inside = edges == vec3(1.0) ? 1.0 : clamp((edges.x + edges.y + edges.z) / 3.0, 1.001, MAX_FACTOR);
    return vec4(mix(edges, vec3(1.0), notEqual(uvec3(pinnedEdges) & uvec3(1, 2, 4), uvec3(0))), inside);
}

#endif

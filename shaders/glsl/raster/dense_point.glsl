// The point of a dense mesh that a sample shows, found from its triangle's name.
#ifndef DENSE_POINT_GLSL
#define DENSE_POINT_GLSL

#include "material/material.glsl"
#include "raster/dense_varyings.glsl"

// Where each attribute is in a vertex, or 0 if it has none. The tangent follows the normal.
layout(constant_id = 302) const int normalWord = 0;
layout(constant_id = 303) const int uvWord = 0;
layout(constant_id = 304) const int colorWord = 0;

layout(location = 0) in TILE_VARYINGS tile;
layout(set = 2, binding = 3) uniform utextureBuffer depthTexels;
layout(set = 2, binding = 4) uniform utextureBuffer nameTexels;

mat3x4 attributesOf(ivec3 corners, int offset) {
    return mat3x4(attributeOf(corners.x, offset), attributeOf(corners.y, offset), attributeOf(corners.z, offset));
}

// The weights of a triangle's corners at a pixel, and how they change to the right and down.
// Olano and Greer, "Triangle Scan Conversion using 2D Homogeneous Coordinates", 1997.
mat3 weightsAt(vec2 pixel, mat3 corners) {
    vec3 a = vec4(corners[0], 1.0) * tile.toScreen, b = vec4(corners[1], 1.0) * tile.toScreen, c = vec4(corners[2], 1.0) * tile.toScreen;
    vec3 w = vec3(a.z, b.z, c.z), x = vec3(a.x, b.x, c.x) - pixel.x * w, y = vec3(a.y, b.y, c.y) - pixel.y * w;
    mat3 areas = mat3(cross(x, y), cross(y, w), cross(w, x));
    vec3 sums = vec3(1.0) * areas;
    // The corners were rounded when the sample was found inside, so it may lie just outside, even of a triangle with no area.
    float scale = abs(sums.x) > 1e-36 ? 1.0 / sums.x : 0.0;
    vec3 weights = max(areas[0] * scale, 1e-9);
    weights /= weights.x + weights.y + weights.z;
    return mat3(weights, (areas[1] - weights * sums.y) * scale, (areas[2] - weights * sums.z) * scale);
}

// The driver rounds depth in its own way. A blended copy of the same triangle, which it draws, must not be hidden.
float justBehind(float depth, Point p) {
    vec3 rise = (tile.toDepth - depth * tile.toScreen[2].xyz) / dot(tile.toScreen[2], vec4(p.local, 1.0));
    float slope = abs(dot(rise, p.localDx)) + abs(dot(rise, p.localDy));
    return depth * (1.0 - 4e-6) - min(slope / 128.0, 0.01 * depth);
}

// It discards the fragment unless the sample shows this copy, and else sets its depth. Face is the triangle's normal, on the side that shows.
Point densePoint(out vec3 face) {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    int place = (pixel.y * tile.width + pixel.x) * denseSamples + tile.index;
    uint name = texelFetch(nameTexels, place >> 2)[place & 3], triangle = (name >> 1) - tile.names.x;
    if (triangle >= tile.names.y) discard;
    gl_SampleMask[0] = 1 << tile.index;

    ivec3 corners = cornersOf(int(min(triangle, tile.names.y - 1u)));
    mat3 positions = mat3(attributesOf(corners, 0));
    mat3 weights = weightsAt(vec2(pixel) + samplePlace(tile.index), positions);
    // Working from one corner keeps the digits of a small triangle.
    mat3 sides = mat3(vec3(0.0), positions[1] - positions[0], positions[2] - positions[0]), local = sides * weights;

    Point p;
    p.toWorld = linearPart(tile.toWorld);
    p.local = positions[0] + local[0], p.localDx = local[1], p.localDy = local[2];
    p.position = vec4(p.local, 1.0) * tile.toWorld, p.positionDx = p.toWorld * p.localDx, p.positionDy = p.toWorld * p.localDy;
    gl_FragDepth = justBehind(uintBitsToFloat(texelFetch(depthTexels, place >> 2)[place & 3]), p);
    p.toEye = directionToEye(p.position);
    p.side = (name & 1u) != 0u ? -1.0 : 1.0;
    face = unitOr(cross(normalize(p.toWorld * sides[1]), normalize(p.toWorld * sides[2])) * (p.side * handedness(p.toWorld)), p.toEye);

    p.normal = face * p.side, p.normalVariance = 0.0, p.tangent = vec4(1.0, 0.0, 0.0, 1.0);
    if (normalWord != 0) {
        mat3 normals = mat3(attributesOf(corners, normalWord));
        for (int i = 0; i < 3; i++) normals[i] = normalToWorld(p.toWorld, normals[i]);
        normals *= weights;
        p.normal = unitOr(normals[0], p.normal);
        vec3 normalDx = unitOr(normals[0] + normals[1], p.normal) - p.normal, normalDy = unitOr(normals[0] + normals[2], p.normal) - p.normal;
        p.normalVariance = dot(normalDx, normalDx) + dot(normalDy, normalDy);
        p.tangent = attributesOf(corners, normalWord + 3) * weights[0];
    }
    p.tangent = tangentToWorld(p.toWorld, p.tangent);

    p.at = Footprint(vec4(0.0), vec4(0.0), vec4(0.0));
    if (uvWord != 0) {
        mat3x4 uvs = attributesOf(corners, uvWord), change = mat3x4(vec4(0.0), uvs[1] - uvs[0], uvs[2] - uvs[0]) * weights;
        p.at = Footprint(uvs[0] + change[0], change[1], change[2]);
    }
    p.color = vec4(1.0);
    if (colorWord != 0) p.color = attributesOf(corners, colorWord) * weights[0];
    return p;
}

#endif

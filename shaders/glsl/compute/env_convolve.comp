#version 460
// Convolves the sky with GGX for N = V = R, weighted by N·L. With alpha 1 that is irradiance over π.
//
// Nothing is sampled at random. A block of 2x2 directions walks the sky's quadtree and counts
// every cell once, small ones near the lobe's peak and large ones in its tail, as in Barnes
// and Hut, "A hierarchical O(N log N) force-calculation algorithm", 1986.

#include "lib/cube.glsl"
#include "compute/env_radiance.glsl"
#include "compute/env_tree.glsl"

layout(local_size_x = 4, local_size_y = 4, local_size_z = 2) in;

layout(binding = 0, rgba32f) uniform readonly image2D tree;
layout(binding = 1, rgba16f) uniform writeonly image2DArray target;
layout(push_constant) uniform Params {
    int size;
    int border;   // texels beyond each edge of a face
    int firstRow; // of blocks
    int leafDepth;
    float alpha;
    float opening; // the widest cell, as a share of the distance over which the lobe changes
} params;

// In steradians. The channels of a cell share one mean direction, so a larger one would dull a change of hue.
const float LARGEST_CELL = 0.07;

// A copy of a parameter, since in a loop lavapipe would load it lane by lane.
float alpha2;

// The mean of D(h) N·L, up to a constant, over a cell whose mean direction has these cosines
// with the normals. It is the value at the mean plus a second-order term for a round spread.
vec4 lobe(vec4 cosine, vec3 mean) {
    float steepness = 0.5 - 0.5 * alpha2;
    float spread = max(0.5 - 0.5 * dot(mean, mean), 1e-12);
    vec4 root = 1.0 / (alpha2 + steepness * (1.0 - cosine));
    vec4 rate = steepness * root;
    vec4 curvature = spread * (1.0 - cosine * cosine) * rate * (2.0 + 3.0 * cosine * rate);
    // At the horizon the cell counts as a strip of the same variance, part of which has set.
    float radius = sqrt(3.0 * spread);
    vec4 risen = clamp(0.5 + cosine * (0.5 / radius), 0.0, 1.0);
    return root * root * (max(cosine, radius * risen * risen) + risen * curvature);
}

void main() {
    ivec3 corner = (ivec3(gl_GlobalInvocationID) + ivec3(0, params.firstRow, 0)) * ivec3(2, 2, 1);
    int side = params.size + 2 * params.border;
    int leafDepth = params.leafDepth;
    float opening2 = square(params.opening);
    alpha2 = square(params.alpha);
    if (max(corner.x, corner.y) >= side) return;
    mat4x3 normals;
    for (int i = 0; i < 4; i++) {
        vec2 position = vec2(corner.xy + ivec2(i & 1, i >> 1) - params.border) + 0.5;
        normals[i] = normalize(faceDirection(corner.z, facePoint(position, params.size)));
    }

    mat4 sums = mat4(0.0);
    int depth = TOP_DEPTH, index = 0;
    while (index < cellsAt(depth)) {
        vec4 shape = imageLoad(tree, cellTexel(depth, index, SHAPE));
        float solidAngle = shape.w;
        vec3 centre = shape.xyz * (1.0 / solidAngle);
        vec4 cosine = centre * normals;
        float nearest = max(largest(cosine.xyz), cosine.w);
        float radius = sqrt(0.5 * solidAngle), distance2 = 2.0 - 2.0 * nearest + 4.0 * alpha2;
        float widest = min(opening2 * distance2, LARGEST_CELL);
        bool split = solidAngle > widest && nearest > -radius && depth < leafDepth;

        vec4 light = imageLoad(tree, cellTexel(depth, index, LIGHT));
        vec3 mean = light.xyz * (1.0 / max(light.w, 1e-30));
        float counts = split ? 0.0 : 1.0;
        vec3 energy = counts * imageLoad(tree, cellTexel(depth, index, ENERGY)).rgb;
        // Dividing by the same sum over a white sky keeps a constant sky constant.
        vec4 weight = lobe(mean * normals, mean), white = counts * solidAngle * lobe(cosine, centre);
        for (int i = 0; i < 4; i++) sums[i] += vec4(energy * weight[i], white[i]);

        // On to the first child, or else to the next sibling of the nearest ancestor that has one.
        int climb = min(findLSB(index + 1) >> 1, depth - TOP_DEPTH);
        index = split ? 4 * index : (index + 1) >> (2 * climb);
        depth += split ? 1 : -climb;
    }

    // With a bound that the driver can see, it would compile four stores.
    for (int i = 0; corner.y + (i >> 1) < min(corner.y + 2, side); i++) {
        ivec3 texel = corner + ivec3(i & 1, i >> 1, 0);
        if (texel.x < side) imageStore(target, texel, halfTexel(max(sums[0].rgb / sums[0].a, 0.0)));
        sums = mat4(sums[1], sums[2], sums[3], sums[3]);
    }
}

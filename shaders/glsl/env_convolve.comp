#version 460
// Convolves the sky with GGX for N = V = R, weighted by N·L. With alpha 1 that is irradiance over π.
//
// Nothing is sampled at random. Each direction walks the sky's quadtree and counts every
// cell once, small ones near the lobe's peak and large ones in its tail, as in Barnes and
// Hut, "A hierarchical O(N log N) force-calculation algorithm", 1986.

#include "cube.glsl"
#include "env_radiance.glsl"
#include "env_tree.glsl"

layout(local_size_x = 4, local_size_y = 4, local_size_z = 2) in;

layout(binding = 0, std430) readonly buffer Tree { Cell cells[]; } tree;
layout(binding = 1, rgba16f) uniform writeonly image2DArray target;
layout(push_constant) uniform Params {
    int size;
    int border;   // texels beyond each edge of a face
    int firstRow;
    int leafDepth;
    float alpha;
    float opening; // the widest cell, as a share of the distance over which the lobe changes
} params;

// A cell that the horizon may cross is split down to this many steradians.
const float HORIZON_CELL = 0.07;

// The mean of D(h) N·L, up to a constant, over directions with the given mean. It is the
// value at their mean cosine plus the second-order term, taking their spread to be round.
float lobe(vec3 normal, vec3 mean) {
    float alpha2 = params.alpha * params.alpha, steepness = 0.5 - 0.5 * alpha2;
    float cosine = dot(normal, mean);
    float root = 1.0 / (alpha2 + steepness * (1.0 - cosine));
    float variance = 0.5 * (1.0 - dot(mean, mean)) * (1.0 - cosine * cosine);
    float rate = steepness * root;
    return root * root * max(cosine + variance * rate * (2.0 + 3.0 * cosine * rate), 0.0);
}

void main() {
    ivec3 texel = ivec3(gl_GlobalInvocationID) + ivec3(0, params.firstRow, 0);
    if (max(texel.x, texel.y) >= params.size + 2 * params.border) return;
    vec3 normal = normalize(faceDirection(texel.z, facePoint(vec2(texel.xy - params.border) + 0.5, params.size)));

    vec4 sum = vec4(0.0);
    int depth = TOP_DEPTH, index = 0;
    do {
        Cell cell = tree.cells[firstCell(depth) + index];
        float cosine = dot(normal, cell.centre);
        float distance2 = 2.0 - 2.0 * cosine + 4.0 * params.alpha * params.alpha;
        bool onHorizon = cosine * cosine < 0.5 * cell.solidAngle;
        float widest = min(square(params.opening) * distance2, onHorizon ? HORIZON_CELL : 4.0 * PI);
        bool split = cell.solidAngle > widest && (cosine > 0.0 || onHorizon) && depth < params.leafDepth;

        // Dividing by the same sum over a white sky keeps a constant sky constant.
        vec4 share = vec4(cell.energy * lobe(normal, cell.light), cell.solidAngle * lobe(normal, cell.centre));
        sum += mix(share, vec4(0.0), bvec4(split));

        // On to the first child, or else to the next sibling of the nearest ancestor that has one.
        int climb = min(findLSB(index + 1) >> 1, depth - TOP_DEPTH);
        index = split ? 4 * index : (index + 1) >> (2 * climb);
        depth += split ? 1 : -climb;
    } while (index < cellsAt(depth));
    imageStore(target, texel, halfTexel(sum.rgb / sum.a));
}

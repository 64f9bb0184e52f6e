#version 460
// Builds one depth of the sky's quadtree: the deepest from the skybox, the others from their children.

#include "cube.glsl"
#include "env_tree.glsl"

layout(local_size_x = 32) in;

layout(binding = 0) uniform sampler2DArray skybox;
layout(binding = 1, std430) buffer Tree { Cell cells[]; } tree;
layout(push_constant) uniform Params {
    int depth;
    int leafDepth;
    int skyboxDepth; // log2 of its size
} params;

int evenBits(int v) {
    v &= 0x55555555;
    v = (v | v >> 1) & 0x33333333;
    v = (v | v >> 2) & 0x0f0f0f0f;
    v = (v | v >> 4) & 0x00ff00ff;
    return (v | v >> 8) & 0x0000ffff;
}

float brightness(vec3 energy) { return energy.r + energy.g + energy.b; }

void add(inout Cell sum, Cell part) {
    sum.centre += part.centre * part.solidAngle;
    sum.solidAngle += part.solidAngle;
    sum.light += part.light * brightness(part.energy);
    sum.energy += part.energy;
}

void main() {
    int index = int(gl_GlobalInvocationID.x);
    Cell sum = Cell(vec3(0.0), 0.0, vec3(0.0), vec3(0.0));
    if (params.depth == params.leafDepth) {
        int face = index >> (2 * params.depth), within = index - (face << (2 * params.depth));
        int shift = params.skyboxDepth - params.depth, size = 1 << params.skyboxDepth;
        ivec2 corner = ivec2(evenBits(within), evenBits(within >> 1)) << shift;
        for (int i = 0; i < 1 << (2 * shift); i++) {
            ivec2 texel = corner + ivec2(i & ((1 << shift) - 1), i >> shift);
            vec2 point = facePoint(vec2(texel) + 0.5, size);
            vec3 direction = normalize(faceDirection(face, point));
            float solidAngle = texelSolidAngle(point, size);
            add(sum, Cell(direction, solidAngle, direction, solidAngle * texelFetch(skybox, ivec3(texel, face), 0).rgb));
        }
    } else {
        for (int i = 0; i < 4; i++) add(sum, tree.cells[firstCell(params.depth + 1) + 4 * index + i]);
    }
    sum.centre /= sum.solidAngle;
    sum.light /= max(brightness(sum.energy), 1e-30);
    tree.cells[firstCell(params.depth) + index] = sum;
}

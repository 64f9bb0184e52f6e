// Casts a ray through a sparse voxel DAG, as package dag lays it out. The shader that includes this says, in shapeWord, where that is.
#ifndef VOXEL_WALK_GLSL
#define VOXEL_WALK_GLSL

#include "lib/common.glsl"

uint shapeWord(uint index);

struct VoxelShape {
    vec3 size;
    uint root;
    uint firstWord;
    int depth;
};

struct VoxelHit {
    float travelled;
    ivec3 voxel;
    int level; // the cube that was met is 2^level voxels a side; -1 if there is none
    int axis;  // of the face
};

const int MOST_VOXEL_LEVELS = 13;

uint childAt(ivec3 voxel, int level) {
    ivec3 upper = (voxel >> level) & 1;
    return uint(upper.x | upper.y << 1 | upper.z << 2);
}

int firstAxisOf(vec3 v, float value) { return v.x == value ? 0 : v.y == value ? 1 : 2; }

// A cube counts as full once its side is no more than cone.x + cone.y × travelled.
// The ray's place is kept in whole voxels that only ever grow, so that no rounding can hold it still.
VoxelHit castThroughVoxels(VoxelShape shape, vec3 origin, vec3 direction, float near, float far, vec2 cone) {
    // Space is mirrored so that the ray runs up every axis.
    bvec3 backwards = lessThan(direction, vec3(0.0));
    int side = 1 << shape.depth;
    ivec3 mirror = ivec3(backwards) * (side - 1);
    origin = mix(origin, float(side) - origin, backwards);
    direction = max(abs(direction), 1e-20 * largest(abs(direction)));
    vec3 perUnit = 1.0 / direction, low = mix(vec3(0.0), float(side) - shape.size, backwards), enter = (low - origin) * perUnit;
    far = min(far, -largest((origin - low - shape.size) * perUnit));
    float travelled = max(largest(enter), near);
    int axis = firstAxisOf(enter, largest(enter));
    ivec3 voxel = ivec3(clamp(origin + travelled * direction, low, low + shape.size - 1.0));

    uint parents[MOST_VOXEL_LEVELS];
    int level = shape.depth - 1; // of the node's children
    uint node = parents[level] = shape.root;
    bool found = false, searching = travelled < far;
    while (searching) {
        uint child = childAt(voxel ^ mirror, level);
        if (((node >> child) & 1u) != 0u) {
            found = level == 0 || float(1 << level) <= cone.x + cone.y * travelled;
            searching = !found;
            if (searching) {
                uint word = shapeWord(shape.firstWord + 2u * (node >> 8u) + (level == 1 ? child >> 2u : uint(bitCount(node & ((1u << child) - 1u)))));
                node = level == 1 ? (word >> (8u * (child & 3u))) & 255u : word;
                parents[--level] = node;
            }
        } else {
            ivec3 end = ((voxel >> level) + 1) << level;
            vec3 leave = (vec3(end) - origin) * perUnit;
            float first = -largest(-leave);
            axis = firstAxisOf(leave, first);
            travelled = max(travelled, first);
            ivec3 crossed = end * ivec3(equal(ivec3(axis), ivec3(0, 1, 2)));
            voxel = max(clamp(ivec3(origin + travelled * direction), voxel, end - 1), crossed);
            // The lowest bit that the step has set tells which ancestor the ray is still in.
            level = findLSB(crossed.x | crossed.y | crossed.z);
            searching = travelled < far && level < shape.depth;
            node = parents[min(level, MOST_VOXEL_LEVELS - 1)];
        }
        if (!searching) break; // see trace_walk.glsl
    }
    return VoxelHit(travelled, voxel ^ mirror, found ? level : -1, axis);
}

// The outward normal of the face that a ray has met.
vec3 faceOf(int axis, vec3 direction) { return vec3(equal(ivec3(axis), ivec3(0, 1, 2))) * (direction[axis] < 0.0 ? 1.0 : -1.0); }

#endif

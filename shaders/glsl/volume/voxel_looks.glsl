// What the voxels of one model are made of.
#ifndef VOXEL_LOOKS_GLSL
#define VOXEL_LOOKS_GLSL

#extension GL_EXT_samplerless_texture_functions : require
#include "material/surface.glsl"
#include "volume/voxel_walk.glsl"

layout(set = 1, binding = 0) uniform VoxelTree {
    layout(offset = UNREAD_BYTES) uvec4 lookRoots;
    vec3 size;
    uint root;
    int depth;
    int rowShift; // a row of voxelLooks has 2^rowShift words
    float glow;
} voxelTree;

// An image can be larger than a storage binding.
layout(set = 1, binding = 1) uniform texture2D voxelLooks;

const int LOOK_COLOR = 0, LOOK_NORMAL = 1, LOOK_FINISH = 2, LOOK_EMISSION = 3;
const uint LOOK_UNIFORM = 0x80000000u;

uint lookWord(uint index) {
    return packUnorm4x8(texelFetch(voxelLooks, ivec2(index & ((1u << voxelTree.rowShift) - 1u), index >> voxelTree.rowShift), 0));
}

// The mean of a property over the cube of 2^level voxels a side that holds a voxel.
vec3 lookAt(int property, ivec3 voxel, int level) {
    uint ref = voxelTree.lookRoots[property];
    for (int below = voxelTree.depth - 1; ref < LOOK_UNIFORM; below--) {
        uint head = lookWord(ref), bit = 1u << (24u + childAt(voxel, max(below, 0)));
        ref = below >= level && (head & bit) != 0u ? lookWord(ref + 1u + uint(bitCount((head & (bit - 1u)) >> 24u))) : head | LOOK_UNIFORM;
        if (ref >= LOOK_UNIFORM) break; // see trace_walk.glsl
    }
    return unpackUnorm4x8(ref).rgb;
}

Surface voxelSurface(ivec3 voxel, int level, vec3 normal, out bool unlit) {
    Surface s = defaultSurface(normal);
    vec3 finish = lookAt(LOOK_FINISH, voxel, level);
    s.baseColor.rgb = decodeSRGB(lookAt(LOOK_COLOR, voxel, level));
    s.emissive = voxelTree.glow * decodeSRGB(lookAt(LOOK_EMISSION, voxel, level));
    s.roughness = finish.x;
    s.metallic = finish.y;
    unlit = finish.z > 0.5;
    return s;
}

// How bright a point of a face is in a wireframe of the cubes, whose wires have a width.
float voxelWireShade(vec3 point, int axis, float width, float facing) {
    vec3 toEdge = 0.5 - abs(fract(point) - 0.5) + vec3(equal(ivec3(axis), ivec3(0, 1, 2)));
    return -largest(-toEdge) < 0.5 * width ? 0.2 + 0.7 * square(saturate(facing)) : 0.02 + 0.06 * saturate(facing);
}

#endif

// Casts the ray of a fragment through a voxel model.
#ifndef VOXEL_FRAGMENT_GLSL
#define VOXEL_FRAGMENT_GLSL

#include "volume/voxel_looks.glsl"
#include "frame/mesh.glsl"

layout(set = 1, binding = 2) readonly buffer VoxelShapes { uint at[]; } voxelShapes;
uint shapeWord(uint index) { return voxelShapes.at[index]; }

// All of it is in the space of the voxels.
layout(set = 2, binding = 0) uniform VoxelView {
    layout(offset = UNREAD_BYTES) mat4 toClip;
    Instance toWorld;
    mat3x4 origin, direction; // of the ray, times (x, y, 1) in clip space
    vec2 offset;              // of the sample from the pixel's middle
    float near;
    int sampleMask;
} voxelView;

layout(location = 0) in vec2 screen;

struct VoxelFragment {
    VoxelHit hit;
    vec3 point, direction;
    float footprint; // the pixel's width there
};

// It passes by what is under some share of a pixel across.
VoxelFragment castFragment(float finest) {
    vec2 pixel = vec2(dFdx(screen.x), dFdy(screen.y));
    vec3 at = vec3(screen + voxelView.offset * pixel, 1.0), origin = (voxelView.origin * at).xyz, direction = (voxelView.direction * at).xyz;
    vec2 cone = min(pixel.x * vec2(length(voxelView.origin[0]), length(voxelView.direction[0])), pixel.y * vec2(length(voxelView.origin[1]), length(voxelView.direction[1])));
    VoxelHit hit = castThroughVoxels(VoxelShape(voxelTree.size, voxelTree.root, 0u, voxelTree.depth), origin, direction, voxelView.near, 1e30, finest * cone);
    return VoxelFragment(hit, origin + hit.travelled * direction, direction, cone.x + cone.y * hit.travelled);
}

// Coarser cubes would fatten the outline visibly.
const float FINEST_SEEN = 0.25;

float depthOf(vec3 point) {
    vec4 clip = voxelView.toClip * vec4(point, 1.0);
    return clamp(clip.z / clip.w, 1e-30, 1.0);
}

int lookLevel(VoxelFragment f) { return max(findMSB(int(min(f.footprint, 1e6))), f.hit.level); }

// In the world. Cubes too small to make out would show only moiré, so they take the normal of the surface that they stand for.
vec3 shadingNormal(VoxelFragment f) {
    vec3 face = faceOf(f.hit.axis, f.direction), mean = 2.0 * lookAt(LOOK_NORMAL, f.hit.voxel, lookLevel(f)) - 1.0;
    if (dot(mean, face - normalize(f.direction)) < -0.4) mean = -mean; // the back of a sheet, and not just an outline
    float share = smoothstep(0.25, 0.5, f.footprint) * smoothstep(0.1, 0.4, length(mean));
    return normalToWorld(linearPart(voxelView.toWorld), mix(face, mean / max(length(mean), 0.1), share));
}

#endif

#version 460
// Reports the point of a voxel under one pixel, as probe.frag does that of a mesh.

#include "volume/voxel_fragment.glsl"

layout(set = 2, binding = 1) uniform Probe { float number; } probe;

layout(location = 0) out vec4 positionAndNumber;
layout(location = 1) out vec4 normal;
layout(location = 2) out vec4 uv;

void main() {
    VoxelFragment f = castFragment(0.0);
    if (f.hit.level < 0) discard;
    gl_FragDepth = depthOf(f.point);
    positionAndNumber = vec4(vec4(f.point, 1.0) * voxelView.toWorld, probe.number);
    normal = vec4(normalToWorld(linearPart(voxelView.toWorld), faceOf(f.hit.axis, f.direction)), 0.0);
    uv = vec4(0.0);
}

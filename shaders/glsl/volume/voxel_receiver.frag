#version 460
// Voxels as the sky's shadows fall on them: see sky_receiver.frag.

#include "volume/voxel_fragment.glsl"
#include "lib/octahedral.glsl"

layout(location = 0) out vec4 normals;

void main() {
    VoxelFragment f = castFragment(FINEST_SEEN);
    if (f.hit.level < 0) discard;
    gl_FragDepth = depthOf(f.point);
    normals = packDirection(shadingNormal(f)).xyxy;
}

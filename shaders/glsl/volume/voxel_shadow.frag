#version 460
// The depth of voxels in a shadow map.

#include "volume/voxel_fragment.glsl"

void main() {
    VoxelFragment f = castFragment(1.0);
    if (f.hit.level < 0) discard;
    // A cube of a texel's size stands out from the finer ones that the camera sees, and must not shade them.
    gl_FragDepth = depthOf(f.point + normalize(f.direction) * (f.footprint * (f.footprint > 0.25 ? 3.0 : 1.0)));
}

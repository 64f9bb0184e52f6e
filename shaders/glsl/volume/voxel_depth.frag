#version 460
// The depth of voxels in a shadow map, or as the camera sees them.

#include "volume/voxel_fragment.glsl"

layout(constant_id = 281) const bool forCamera = false;

void main() {
    VoxelFragment f = castFragment(forCamera ? FINEST_SEEN : 1.0);
    if (f.hit.level < 0) discard;
    // A cube of a texel's size stands out from the finer ones that the camera sees, and must not shade them.
    gl_FragDepth = depthOf(f.point + normalize(f.direction) * (forCamera ? 0.0 : f.footprint * (f.footprint > 0.25 ? 3.0 : 1.0)));
}

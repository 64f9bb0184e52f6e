#version 460
// The depth of voxels in a shadow map, or as the camera sees them.

#include "volume/voxel_fragment.glsl"

layout(constant_id = 281) const bool forCamera = false;

// How far back a shadow map has a surface, in texels, so that it does not shade itself. A face goes back by its slope, as
// a mesh does. Cubes of about a texel have no one slope, and stand out from the finer ones that the camera sees.
float setback(VoxelFragment f) {
    float cosine = max(abs(normalize(f.direction)[f.hit.axis]), 0.05);
    return f.footprint > 0.25 ? 3.0 : max(sqrt(saturate(1.0 - square(cosine))) / cosine, 1.0);
}

void main() {
    VoxelFragment f = castFragment(forCamera ? FINEST_SEEN : 1.0);
    if (f.hit.level < 0) discard;
    gl_FragDepth = depthOf(f.point + normalize(f.direction) * (forCamera ? 0.0 : f.footprint * setback(f)));
}

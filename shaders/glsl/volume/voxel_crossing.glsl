// Where a traced ray meets a voxel model. It is part of trace_crossing.glsl.

#include "volume/voxel_walk.glsl"

layout(constant_id = 280) const bool hasVoxels = false;

// Every model's shape, after five words that describe it. A placement's firstNode says where.
layout(set = 2, binding = 12) readonly buffer TracedVoxels { uint at[]; } tracedVoxels;

uint shapeWord(uint index) { return tracedVoxels.at[index]; }

// The ray is in the space of the voxels. Every ray sees the finest level, so that none starts inside a coarser one.
void crossVoxels(Crossing c, vec3 origin, vec3 direction, float near, inout float far) {
    uint at = placements.at[c.placement].firstNode;
    VoxelShape shape = VoxelShape(vec3(shapeWord(at), shapeWord(at + 1u), shapeWord(at + 2u)), shapeWord(at + 3u), at + 5u, int(shapeWord(at + 4u)));
    VoxelHit hit = castThroughVoxels(shape, origin, direction, near, far, vec2(0.0));
    c.travelled = hit.travelled;
    c.triangle = uint(hit.voxel.z << 2 | hit.axis);
    c.barycentric = vec2(hit.voxel.xy);
    if (hit.level == 0) meet(c, far);
}

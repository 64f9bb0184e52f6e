#version 460
// Works out the voxels at the hits in one model's bin, as trace_surface.comp does a material.
// keep functions

#include "volume/voxel_looks.glsl"
#include "frame/mesh.glsl"
#include "material/plain_views.glsl"
#include "trace/trace_scene.glsl"
#include "trace/trace_shading.glsl"
#include "trace/trace_state.glsl"

layout(constant_id = 211) const int shown = VIEW_SHADED;

uint shapeWord(uint index) { return 0u; } // no ray is cast here

void main() {
    Bin bin = bins.at[batch.bin];
    if (gl_GlobalInvocationID.x >= bin.count) return;
    uint place = bin.first + gl_GlobalInvocationID.x, slot = sorted.slots[place];
    Hit hit = hits.at[slot];
    Ray ray = rays.at[slot];
    Cone cone = paths.at[slot].cone;
    Placement placement = placements.at[hit.placement];
    mat3 toWorld = linearPart(placement.toWorld);
    ivec3 voxel = ivec3(hit.barycentric, hit.triangle >> 2u);
    int axis = int(hit.triangle & 3u);

    // The point is put back on its face, and clear of the face's edges, where a ray could start inside the next step.
    float gap = min(2e-6 * largest(voxelTree.size + abs(vec4(0.0, 0.0, 0.0, 1.0) * placement.toMesh)) + 1e-3, 0.5);
    vec3 face = faceOf(axis, vec4(ray.direction, 0.0) * placement.toMesh), point = vec4(ray.origin + hit.travelled * ray.direction, 1.0) * placement.toMesh;
    point = mix(clamp(point, vec3(voxel) + gap, vec3(voxel + 1) - gap), vec3(voxel) + 0.5 + 0.5 * face, abs(face));
    vec3 position = vec4(point, 1.0) * placement.toWorld, normal = normalToWorld(toWorld, face);
    float side = length(toWorld[axis]), footprint = (cone.width + cone.spread * hit.travelled) / side;

    bool unlit;
    Surface s = voxelSurface(voxel, max(findMSB(int(min(footprint, 1e6))), 0), normal, unlit);
    if (shown == VIEW_WIREFRAME) s.baseColor.rgb = vec3(voxelWireShade(point, axis, footprint, -dot(normal, ray.direction)));
    else if (shown != VIEW_SHADED) s.baseColor = plainProperty(shown, s, vec2(0.0), viewDepth(position));
    shadings.at[place].position = position;
    shadings.at[place].gap = gap * side;
    shadings.at[place].facing = normal;
    shadings.at[place].bulge = shadings.at[place].normalVariance = 0.0;
    shadings.at[place].flags = unlit ? SHADING_UNLIT : 0u;
    storeSurface(place, s);
}

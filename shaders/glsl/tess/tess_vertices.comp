#version 460
// Writes the displaced vertices of a part's patches.

#include "tess/displace.glsl"
#include "tess/tess_plan.glsl"
#include "tess/tess_vertex.glsl"

layout(local_size_x = 64) in;

layout(set = 2, binding = 5) writeonly buffer Vertices { CachedVertex at[]; } vertices;

void main() {
    uint index = gl_GlobalInvocationID.x / detail.lanes, job = detail.firstJob + gl_GlobalInvocationID.y;
    if (index >= detail.patchCount) return;
    uint chunk = chunkOf(index, gl_GlobalInvocationID.y);
    Plan plan = work.chunks[chunk].plans[index % CHUNK];
    Pattern pattern = patternOf(plan.factors);
    int lane = int(gl_GlobalInvocationID.x % detail.lanes);
    if ((plan.flags & KEPT) == 0u || lane >= pattern.vertices) return;

    Instance instance = instances.at[job];
    uvec4 header = patches.at[index];
    float share = detailShare();
    Corner a = cornerAt(header.x, instance, share), b = cornerAt(header.y, instance, share), c = cornerAt(header.z, instance, share);
    uint first = work.chunks[chunk].first.x + plan.firstVertex;
    // Two loops, so that neither keeps all of the corners in registers.
    for (int i = lane; i < pattern.vertices; i += int(detail.lanes)) {
        vec3 w = barycentricAt(pattern, spotOf(pattern, i));
        vec4 tangent = BLEND(tangent), color = BLEND(color);
        vertices.at[first + i].tangent = uvec2(packSnorm2x16(tangent.xy), packSnorm2x16(tangent.zw));
        vertices.at[first + i].color = uvec2(packHalf2x16(color.rg), packHalf2x16(color.ba));
    }
    for (int i = lane; i < pattern.vertices; i += int(detail.lanes)) {
        Displaced d = displace(a, b, c, header.w, job, barycentricAt(pattern, spotOf(pattern, i)));
        vertices.at[first + i].position = d.position;
        vertices.at[first + i].normalXY = packSnorm2x16(d.normal.xy);
        vertices.at[first + i].local = d.local;
        vertices.at[first + i].normalZAndJob = packSnorm2x16(vec2(d.normal.z, 0.0)) | job << 16;
        vertices.at[first + i].uv = d.uv;
    }
}

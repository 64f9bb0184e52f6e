#version 460
// Adds the fog along each ray of Whitted's tracer, lit as in the rasteriser, and dims what lies beyond it.
// keep functions
// variant tree:
// variant query: -DRAY_QUERY

#include "trace/trace_extensions.glsl"
#define SHADOWS_OF_MESHES_ALONE
#include "trace/trace_state.glsl"
#include "trace/trace_shadow.glsl"
#include "volume/fog_march.glsl"

layout(constant_id = 277) const bool anyMeshes = true;

vec4 unblocked = vec4(1.0);

float meshVisibility(int light, vec3 position, vec3 stretch, vec3 toLight) { return unblocked[light]; }

// Shadow rays go from one point, and the samples of a pixel put theirs where its fog is seen.
void findMeshShadows(FogCone c, uint slot) {
    float random = fract(batch.lattice.y + unitFloat(hash(pixelOf(slot).x + 65536u * pixelOf(slot).y)));
    float limit = max(-log(1.0 - random * (1.0 - exp(-fogDepth(c, FOG_OPAQUE)))), 1e-9), nearest = FOG_FAR, stop;
    for (int v = 0; v < fogCount; v++) {
        walkFog(fogs.at[v], c, limit, stop);
        nearest = min(nearest, stop);
    }
    vec3 position = c.origin + nearest * c.direction, toLight;
    for (int i = 0; i < directLights && nearest < FOG_FAR; i++) {
        illuminance(fogLights.at[i], position, toLight);
        if (fogLights.at[i].shadowCount != 0) unblocked[i] = luminance(visibilityAlong(position, toLight, 0.999 * distanceToLight(fogLights.at[i], position), true));
    }
}

void main() {
    if (gl_GlobalInvocationID.x >= live.count) return;
    uint slot = live.slots[gl_GlobalInvocationID.x];
    Ray ray = rays.at[slot];
    Path path = paths.at[slot];
    FogCone c = FogCone(ray.origin, ray.direction, ray.near, min(hits.at[slot].travelled, FOG_FAR), path.cone.width, path.cone.spread);
    if (anyMeshes) if (directLights > 0) findMeshShadows(c, slot);
    vec4 sum = vec4(0.0, 0.0, 0.0, 1.0);
    marchFog(c, 4.0, sum);
    sums.at[slot].rgb += path.weight * sum.rgb / frame.exposure;
    paths.at[slot].weight = path.weight * sum.a;
}

#version 460
// Lights the voxel that one sample of a pixel shows, as surface.frag lights a mesh.
// variant picture: -DOUTPUTS=1
// variant aov: -DOUTPUTS=4
// keep functions

#define FRAGMENT_STAGE
#include "volume/voxel_fragment.glsl"
#include "bsdf/ambient.glsl"
#include "bsdf/bsdf.glsl"
#include "effects/cutout.glsl"
#include "light/shadows.glsl"
#include "light/sky_openness.glsl"
#include "volume/fog.glsl"

layout(location = 0) out vec4 outputs[OUTPUTS];

vec3 reflectLights(Surface s, Lobes l, vec3 position, vec3 toEye, float lift) {
    vec3 radiance = vec3(0.0);
    for (int i = 0; i < lightCount; i++) {
        vec3 toLight, arriving = illuminance(lights.at[i], position, toLight);
        if (largest(arriving) > 0.0 && dot(l.normal, toLight) > 0.0) {
            if (fogCount > 0) arriving *= fogShadow(lights.at[i], position, toLight);
            radiance += arriving * reflectLight(s, l, toEye, toLight) * lightVisibility(lights.at[i], position + l.normal * lift, l.normal, toLight);
        }
    }
    return radiance;
}

// Side is that of a voxel in the world.
vec3 shade(VoxelFragment f, Surface s, vec3 position, float side) {
    vec3 toEye = directionToEye(position);
    Lobes l = lobesOf(s, toEye, 0.0);
    vec4 open = vec4(1.0);
    if (hasSkyShadows) open = withBounces(opennessAt(gl_FragCoord.xy, viewDepth(position), 2.0 * side * f.footprint), l.diffuse, s.normal.y);
    vec3 radiance = reflectAmbient(s, l, toEye, volumeIrradiance(position), 1.0, open);
    // A surface that is shaded as if smooth is lifted clear of its steps.
    if (lightCount > 0) radiance += reflectLights(s, l, position, toEye, 2.0 * side * smoothstep(0.25, 0.5, f.footprint));
    return radiance;
}

void main() {
    VoxelFragment f = castFragment(FINEST_SEEN);
    if (f.hit.level < 0) discard;
    gl_FragDepth = depthOf(f.point);
    gl_SampleMask[0] = voxelView.sampleMask;

    bool unlit;
    Surface s = voxelSurface(f.hit.voxel, lookLevel(f), shadingNormal(f), unlit);
    vec3 position = vec4(f.point, 1.0) * voxelView.toWorld;
    for (int i = 0; i < OUTPUTS; i++) outputs[i] = plainProperty(viewOf(i), s, vec2(0.0), viewDepth(position));
    if ((views & 15) == VIEW_WIREFRAME) outputs[0].rgb = vec3(voxelWireShade(f.point, f.hit.axis, f.footprint, dot(s.normal, directionToEye(position))));
    if ((views & 15) == VIEW_SHADED) {
        vec3 radiance = shade(f, s, position, length(linearPart(voxelView.toWorld)[0]));
        outputs[0].rgb = expose(mix(frame.fogColor, unlit ? s.baseColor.rgb : radiance, fogClearnessAt(position)));
    }
}

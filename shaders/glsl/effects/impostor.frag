#version 460
// Lights impostors as surface.frag lights their meshes, where impostor_depth.frag has left them in front.
// variant picture: -DOUTPUTS=1
// variant aov: -DOUTPUTS=4
// keep functions

#define FRAGMENT_STAGE
#include "bsdf/ambient.glsl"
#include "bsdf/bsdf.glsl"
#include "effects/cutout.glsl"
#include "effects/impostor.glsl"
#include "light/shadows.glsl"

layout(early_fragment_tests) in;

layout(constant_id = 200) const bool glows = false;

layout(location = 0) out vec4 outputs[OUTPUTS];

// In radii. The shadow map holds another view of the model, whose depths do not quite agree.
const float SHADOW_CLEARANCE = 0.03;
// A ball's normals average to a length of 2/3, and light from the side gives it 0.21 of what a facing wall gets.
const float SIDE_LIGHT = 0.21 / (1.0 - 2.0 / 3.0);

// Flatness is the length of the mean of the normals that the pixel covers.
vec3 shade(Surface s, vec3 position, float flatness) {
    vec3 toEye = directionToEye(position);
    Lobes l = lobesOf(s, toEye, 0.0);
    vec3 radiance = reflectAmbient(s, l, toEye, volumeIrradiance(position), 1.0, vec4(1.0));
    for (int i = 0; i < lightCount; i++) {
        vec3 toLight, arriving = illuminance(lights.at[i], position, toLight);
        vec3 scattered = l.diffuse * (SIDE_LIGHT * (1.0 - abs(dot(l.normal, toLight))) / PI);
        arriving *= lightVisibility(lights.at[i], position + (toLight + l.normal) * (SHADOW_CLEARANCE * length(fragment.depth)), l.normal, toLight);
        radiance += arriving * mix(scattered, reflectLight(s, l, toEye, toLight), flatness);
    }
    return expose(mix(frame.fogColor, radiance, fogClearnessAt(position)));
}

void main() {
    vec4 color = fromAtlas(colorAtlas), shape = fromAtlas(shapeAtlas);
    float weight = 1.0 / max(shape.a, 1e-4);
    vec4 normal = fromAtlas(normalAtlas) * weight;
    // Billboards side by side in one plane have equal depths, so the test alone does not settle which is seen.
    gl_SampleMask[0] = viewOf(0) == VIEW_WIREFRAME ? -1 : coverageMask(color.a, IMPOSTOR_CUTOFF);

    Surface s = defaultSurface(normalize(turned(normal.xyz, fragment.yaw) + 1e-4 * normalize(fragment.depth)));
    s.baseColor = vec4(color.rgb / max(color.a, 1e-4), 1.0);
    if (glows) s.emissive = fromAtlas(emissiveAtlas).rgb * weight;
    s.roughness = saturate(shape.y * weight);
    s.metallic = saturate(shape.z * weight);
    s.occlusion = saturate(normal.a);

    vec3 position = surfacePosition(shape);
    for (int i = 0; i < OUTPUTS; i++) outputs[i] = plainProperty(viewOf(i), s, fragment.uv, viewDepth(position));
    if ((views & 15) == VIEW_SHADED) outputs[0].rgb = shade(s, position, saturate(length(normal.xyz)));
}

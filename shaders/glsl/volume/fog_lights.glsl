// The lights of fog in the rasteriser and Whitted's tracer. The light that reaches fog is kept in bricks of its own,
// one for each brick of a coarse level, so that a camera's ray sends no rays to the lights.
#ifndef FOG_LIGHTS_GLSL
#define FOG_LIGHTS_GLSL

#include "volume/fog.glsl"

// The brightest lights, the sun among them, each have their own optical depth. The others join the sky's.
layout(constant_id = 274) const int directLights = 0;
layout(constant_id = 275) const bool meshesShadeSky = false;

const int FOG_SKY_PARTS = 12, AMBIENT_TEXELS = 4;
const int IS_SUN = -1; // a light's shadowCount

struct FogSkyPart {
    mat3x4 toMap;
    vec3 direction;
    vec3 illuminance;
};

layout(set = 1, binding = 0) readonly buffer FogLights {
    vec3 directTexel;
    uint slotBits;
    vec3 ambientTexel;
    int count;
    vec3 openSky; // the ambient light where nothing is in its way
    FogSkyPart sky[FOG_SKY_PARTS + 1]; // and then the sun
    Light at[];                        // the brightest first
} fogLights;

layout(set = 1, binding = 1) uniform sampler2DArrayShadow fogSkyMaps;

// The share of a part of the sky that meshes let through to a point.
float skyPartVisibility(int part, vec3 position) {
    vec3 at = vec4(position, 1.0) * fogLights.sky[part].toMap;
    return textureGrad(fogSkyMaps, vec4(at.xy, part, saturate(at.z)), vec2(0.0), vec2(0.0));
}

// The share of a light that gets to some optical depth, directly or by scattering forwards. Where nothing
// is absorbed it falls slowly, as diffusion does: Stam, "Multiple Scattering as a Diffusion Process", 1995.
float seepage(FogVolume f, float depth) {
    float albedo = saturate(largest(f.color)), reduced = 1.0 - albedo * f.anisotropy;
    return mix(exp(-depth), exp(-depth * min(sqrt(3.0 * (1.0 - albedo) * reduced), 1.0)) / square(1.0 + 0.3 * reduced * depth), albedo);
}

#endif

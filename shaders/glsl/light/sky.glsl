// The light that arrives from far away.
#ifndef SKY_GLSL
#define SKY_GLSL

#include "lib/env_levels.glsl"
#include "frame/fog.glsl"

// One sampler serves them all, since a stage may have as few as 16.
layout(set = 0, binding = 20) uniform sampler skySampler;
#define SAMPLE_CUBE(cube, direction, level) textureLod(samplerCube(cube, skySampler), direction, level).rgb
#define READ_TABLE(table, uv) textureLod(sampler2D(table, skySampler), uv, 0.0)

// A shader that defines this may be given a sampler that reads the nearest level: see light.LevelsApart.
#ifdef LEVELS_APART
layout(constant_id = 291) const bool levelsApart = false;

vec3 blendLevels(textureCube cube, vec3 direction, float level) {
    vec3 sum = vec3(0.0);
    for (float whole = floor(level); whole < level + 1.0; whole++) {
        sum += (1.0 - abs(level - whole)) * SAMPLE_CUBE(cube, direction, whole);
        if (whole >= level) break;
    }
    return sum;
}

#define READ_CUBE(cube, direction, level) (levelsApart ? blendLevels(cube, direction, level) : SAMPLE_CUBE(cube, direction, level))
#else
#define READ_CUBE SAMPLE_CUBE
#endif

layout(set = 0, binding = 1) uniform textureCube skyboxCube;
layout(set = 0, binding = 2) uniform textureCube specularCube;
layout(set = 0, binding = 3) uniform textureCube irradianceCube;
layout(set = 0, binding = 9) uniform texture2D brdfTable;
layout(set = 0, binding = 21) uniform textureCube sheenCube;
layout(set = 0, binding = 22) uniform texture2D sheenTable;
layout(set = 0, binding = 4) uniform Sky {
    float texelAngle; // radians, of the skybox
    int specularLevels;
} sky;

vec3 toSky(vec3 d) {
    vec2 r = frame.skyRotation;
    return vec3(r.x * d.x - r.y * d.z, d.y, r.y * d.x + r.x * d.z);
}

// The sky averaged over a cone that is this many radians across.
vec3 skyRadiance(vec3 direction, float angle) {
    return frame.skyScale * READ_CUBE(skyboxCube, toSky(direction), log2(max(angle / sky.texelAngle, 1.0)));
}

// The sky behind the scene.
vec3 skyBackground(vec3 origin, vec3 direction, float angle) { return behindFog(skyRadiance(direction, angle), origin, direction); }

// Irradiance over π.
vec3 skyIrradiance(vec3 normal) { return frame.skyScale * SAMPLE_CUBE(irradianceCube, toSky(normal), 0.0); }

// The sky through a GGX lobe.
vec3 skyReflection(vec3 direction, float roughness) {
    float level = specularLevel(roughness, sky.specularLevels);
    vec3 rough = frame.skyScale * READ_CUBE(specularCube, toSky(direction), max(level, 1.0));
    if (level >= 1.0) return rough;
    // A blend of the mirror level and the first rough one would show a sharp ghost.
    // The skybox's mips give the lobe's core, about 2α across, and the rough level its tail.
    return mix(skyRadiance(direction, 2.0 * roughness * roughness), rough, level * level);
}

// The sky at the end of a cone of rays that a surface has spread. A smooth one shows it as the background does.
// Blur is that of the backdrop for a cone that has only passed through things, and otherwise 0.
vec3 skyThroughLobe(vec3 origin, vec3 direction, float angle, float roughness, float blur) {
    vec3 radiance = vec3(0.0);
    float blurred = max(smoothstep(0.05, 0.2, roughness), float(blur > roughness));
    if (blurred < 1.0) radiance += (1.0 - blurred) * skyBackground(origin, direction, max(angle, 2.0 * square(roughness)));
    if (blurred > 0.0) radiance += blurred * skyReflection(direction, max(roughness, blur));
    return blur > roughness ? behindFog(radiance, origin, direction) : radiance;
}

// The sky through the ring of a sheen lobe.
vec3 skySheen(vec3 normal, float roughness) {
    return frame.skyScale * READ_CUBE(sheenCube, toSky(normal), specularLevel(roughness, textureQueryLevels(samplerCube(sheenCube, skySampler))));
}

// The factors of F0 and F90 in what a GGX lobe reflects in one bounce.
vec2 splitSum(float nDotV, float roughness) { return READ_TABLE(brdfTable, vec2(nDotV, roughness)).rg; }

// The share of light that white fibres reflect.
float sheenAlbedo(float nDotV, float roughness) { return READ_TABLE(sheenTable, vec2(sqrt(nDotV), roughness)).r; }

#endif

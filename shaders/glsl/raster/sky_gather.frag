#version 460
// Adds some lights to the sums of sky_sums.glsl.
// keep functions

#include "raster/sky_sums.glsl"
#include "volume/fog.glsl"

const int MOST_SKY_LIGHTS = 16;

struct SkyLight {
    mat3x4 toMap; // from the world to a map's coordinates and depth
    vec3 direction;
    float texelSize; // in the world
    vec3 power;
    vec2 lean; // of a ray from the light's rim: see softVisibility
    vec2 turn; // the cosine and sine of how far it turns the pattern
};

layout(set = 1, binding = 2) uniform SkyLights {
    layout(offset = UNREAD_BYTES) int count;
    float softness; // 1, or 0 for the samples of a sun, which share one map
    SkyLight at[MOST_SKY_LIGHTS];
} skyLights;

layout(set = 1, binding = 3) uniform sampler2DArrayShadow skyMaps;
layout(set = 1, binding = 4) uniform texture2DArray skyDepths; // the same maps

layout(location = SUM_LIT) out vec4 litSum;
layout(location = SUM_WHOLE) out vec4 wholeSum;

// These are read once, since lavapipe loads a uniform lane by lane wherever it is used.
float softness, side;

// How far above a point the top caster is, in the map's depth. Where the map is empty, that is no distance.
float casterAbove(vec3 at, vec2 offset, int layer) {
    float top = texelFetch(skyDepths, ivec3(clamp((at.xy + offset) * side, 0.0, side - 1.0), layer), 0).r;
    return top > 0.0 ? max(top - at.z, 0.0) : 0.0;
}

// Whether a ray that leans away from the light's middle gets past the casters: one sample of
// Fernando's "Percentage-Closer Soft Shadows", 2005. Lean is the map's coordinates for each unit of its depth.
// The top of a caster is further off than its outline, so the ray leans a little less.
float softVisibility(vec3 at, vec2 lean, int layer) {
    float height = casterAbove(at, vec2(0.0), layer);
    if (height <= 0.0) height = casterAbove(at, lean * max(0.6 - at.z, 0.15), layer);
    at += vec3(0.8 * lean, 0.1) * (height * softness);
    return textureGrad(skyMaps, vec4(at.xy, layer, saturate(at.z)), vec2(0.0), vec2(0.0));
}

float visibilityOf(int i, vec3 position, vec3 face, vec2 inDisc) {
    SkyLight light = skyLights.at[i];
    float sine = sqrt(saturate(1.0 - square(dot(face, light.direction))));
    vec3 at = vec4(position + (face * (mix(2.0, 1.2, softness) * sine) + 0.25 * light.direction) * light.texelSize, 1.0) * light.toMap;
    vec2 lean = inDisc * light.lean;
    // Where a map holds only a part of the casters, their shadows fade out beyond its rim.
    float inside = saturate(4.0 - 6.0 * max(abs(at.x - 0.5), abs(at.y - 0.5)));
    return mix(1.0, softVisibility(at, lean, i * int(softness)), inside);
}

void main() {
    softness = skyLights.softness;
    side = float(textureSize(skyDepths, 0).x);
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float z = texelFetch(receiverDepth, pixel, 0).r;
    vec3 origin, direction;
    cameraRay(vec2(pixel) + 0.5, origin, direction);
    vec4 normals = texelFetch(receiverNormals, pixel, 0);
    vec3 position = origin + direction * (depthOf(z) / dot(direction, frame.forward));
    vec3 normal = unpackDirection(normals.xy), face = unpackDirection(normals.zw), mirrored = reflect(direction, normal);

    // The pattern's pixels take the points of a sunflower, which each light turns further.
    const float GOLDEN_ANGLE = 2.39996323;
    float place = float(((pixel.x % PATTERN) * 5 + (pixel.y % PATTERN) * 4) % (PATTERN * PATTERN));
    vec2 inDisc = sqrt((place + 0.5) / float(PATTERN * PATTERN)) * vec2(cos(place * GOLDEN_ANGLE), sin(place * GOLDEN_ANGLE));

    vec4 lit = vec4(0.0), whole = vec4(0.0);
    // Half of the lights are behind the surface. A branch would not spare a CPU driver their lookups.
    int facing = 0, count = skyLights.count;
    for (int i = 0; i < count; i++) {
        facing |= int(dot(face, skyLights.at[i].direction) > 0.0) << i;
        if (i + 1 >= count) break;
    }
    if (gl_HelperInvocation) facing = 0;
    while (facing != 0) {
        int i = findLSB(facing);
        vec3 toLight = skyLights.at[i].direction, power = 4096.0 * skyLights.at[i].power; // so that half floats keep the faint ones
        // A light that grazes the true surface counts in neither sum, or a smooth mesh would show its facets.
        float cosine = saturate(dot(normal, toLight)) * saturate(10.0 * dot(face, toLight));
        // One specular lobe serves every roughness: the narrowest that always holds several lights.
        vec4 arriving = vec4(power, luminance(power) * exp(24.0 * (dot(mirrored, toLight) - 1.0))) * cosine;
        whole += arriving;
        if (fogCount > 0) arriving *= fogTransmittance(position, toLight, cosine > 0.0 ? FOG_FAR : 0.0, mix(0.03, 0.3, softness));
        vec2 turn = skyLights.at[i].turn;
        lit += arriving * visibilityOf(i, position, face, mat2(turn, -turn.y, turn.x) * inDisc);
        facing &= facing - 1;
        if (facing == 0) break;
    }
    litSum = lit;
    wholeSum = whole;
}

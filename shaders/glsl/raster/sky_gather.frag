#version 460
// Adds some lights to the sums of sky_sums.glsl.
// keep functions

#include "raster/sky_sums.glsl"
#include "volume/fog.glsl"

const int MOST_SKY_LIGHTS = 32;

// It holds nothing that can be worked out, since lavapipe loads each number lane by lane.
struct SkyLight {
    mat3x4 toMap; // from the world to a map's coordinates and depth, along axes that are square to each other
    vec3 power;
    float radius; // in radians
};

layout(set = 1, binding = 2) uniform SkyLights {
    layout(offset = UNREAD_BYTES) int count;
    float softness; // 1, or 0 for the samples of a sun, which share one map
    int stride;     // 2 if a pixel takes every other light, and the columns beside it the rest; or 1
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
// The top of a caster is further off than its outline, so the ray leans a little less. Climb is how fast
// the receiver itself comes nearer to the light that way, which must not count as a caster.
float softVisibility(vec3 at, vec2 lean, float climb, int layer) {
    float height = casterAbove(at, vec2(0.0), layer);
    if (height <= 0.0) height = casterAbove(at, lean * max(0.6 - at.z, 0.15), layer);
    at += vec3(0.8 * lean, 0.1 * softness + 0.8 * climb) * height;
    return textureGrad(skyMaps, vec4(at.xy, layer, saturate(at.z)), vec2(0.0), vec2(0.0));
}

// Aside is how far the ray is from the light's middle, in radians along the map's axes. Dip is how much of its height over the face that costs.
float visibilityOf(int layer, mat3x4 toMap, vec3 scales, vec3 position, vec3 face, vec3 toLight, vec2 aside, float dip) {
    float cosine = dot(face, toLight), sine = sqrt(saturate(1.0 - square(cosine))), texelSize = 1.0 / (side * min(scales.x, scales.y));
    vec3 at = vec4(position + (face * (mix(2.0, 1.2, softness) * sine) + 0.25 * toLight) * texelSize, 1.0) * toMap;
    // Where a map holds only a part of the casters, their shadows fade out beyond its rim.
    float inside = saturate(4.0 - 6.0 * max(abs(at.x - 0.5), abs(at.y - 0.5)));
    return mix(1.0, softVisibility(at, aside * scales.xy / scales.z, saturate(dip / max(cosine, 1e-3)), layer), inside);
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
    float fromMiddle = softness * sqrt((place + 0.5) / float(PATTERN * PATTERN));

    vec4 lit = vec4(0.0), whole = vec4(0.0);
    // Half of the lights are behind the surface. A branch would not spare a CPU driver their lookups.
    // Every other column has every other point of the sunflower, which still covers the disc evenly.
    uint facing = 0u;
    int count = skyLights.count, stride = skyLights.stride;
    for (int i = pixel.x & (stride - 1); i < count; i += stride) {
        facing |= uint(dot(face, skyLights.at[i].toMap[2].xyz) > 0.0) << i;
        if (i + stride >= count) break;
    }
    if (gl_HelperInvocation) facing = 0u;
    while (facing != 0u) {
        int i = findLSB(facing);
        SkyLight light = skyLights.at[i];
        mat3 axes = mat3(light.toMap);
        vec3 scales = vec3(length(axes[0]), length(axes[1]), length(axes[2])), toLight = axes[2] / scales.z;
        vec3 power = 4096.0 * light.power; // so that half floats keep the faint ones
        float angle = (place + float(i)) * GOLDEN_ANGLE;
        vec2 aside = light.radius * fromMiddle * vec2(cos(angle), sin(angle));
        float dip = max(-dot(face * mat2x3(axes) / scales.xy, aside), 0.0);
        // A light or a ray that grazes the true surface counts in neither sum, or a smooth mesh would show its facets and shadow itself.
        float cosine = saturate(dot(normal, toLight)) * saturate(10.0 * (dot(face, toLight) - dip));
        // One specular lobe serves every roughness: the narrowest that always holds several lights.
        vec4 arriving = vec4(power, luminance(power) * exp(24.0 * (dot(mirrored, toLight) - 1.0))) * cosine;
        whole += arriving;
        if (fogCount > 0) arriving *= fogTransmittance(position, toLight, cosine > 0.0 ? FOG_FAR : 0.0, mix(0.03, 0.3, softness));
        lit += arriving * visibilityOf(i * int(softness), light.toMap, scales, position, face, toLight, aside, dip);
        facing &= facing - 1u;
        if (facing == 0u) break;
    }
    litSum = float(stride) * lit;
    wholeSum = float(stride) * whole;
}

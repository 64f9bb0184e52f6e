#version 460
// Works out the light in each lit brick of one volume: the optical depth to each direct light, or, at fewer points, all other light.
// variant direct: -DTEXELS=9
// variant ambient: -DTEXELS=AMBIENT_TEXELS -DAMBIENT
// keep functions

#include "volume/fog_lights.glsl"

layout(local_size_x = 64) in;
layout(push_constant) uniform Params { uint volume; } params;
layout(set = 1, binding = 2, rgba16f) uniform writeonly image3D light;

// Light that seeps is not yet gone at FOG_OPAQUE.
const float DEEPEST = 60.0;

vec4 directDepths(vec3 position, float voxel) {
    vec4 depths = vec4(0.0);
    for (int i = 0; i < directLights; i++) {
        vec3 toLight;
        illuminance(fogLights.at[i], position, toLight);
        depths[i] = fogDepth(FogCone(position, toLight, 0.0, distanceToLight(fogLights.at[i], position), voxel, 0.1), DEEPEST);
    }
    return depths;
}

// The exposed mean radiance that seeps in, and in alpha the share of a uniform sky that would.
vec4 ambientLight(FogVolume f, vec3 position, float voxel) {
    vec4 sum = vec4(0.0);
    for (int i = 0; i < FOG_SKY_PARTS + fogLights.count - directLights; i++) {
        bool ofSky = i < FOG_SKY_PARTS;
        int part = min(i, FOG_SKY_PARTS);
        Light lamp = fogLights.at[max(i - FOG_SKY_PARTS, 0) + directLights];
        vec3 toLight, arriving = illuminance(lamp, position, toLight);
        if (ofSky) {
            toLight = fogLights.sky[part].direction;
            arriving = fogLights.sky[part].illuminance;
            if (meshesShadeSky) arriving *= skyPartVisibility(part, position);
        }
        float seeped = seepage(f, fogDepth(FogCone(position, toLight, 0.0, ofSky ? FOG_FAR : distanceToLight(lamp, position), 2.0 * voxel, 0.5), DEEPEST));
        sum += vec4(arriving / (4.0 * PI), float(ofSky) / float(FOG_SKY_PARTS)) * seeped;
    }
    return vec4(expose(sum.rgb), sum.a);
}

void main() {
    FogVolume f = fogs.at[fogCount > 1 ? params.volume : 0u];
    uint brick = gl_GlobalInvocationID.y, i = gl_GlobalInvocationID.x, side = uint(TEXELS), listed = f.table + f.litCorners + 3u * brick;
    if (i >= side * side * side) return;
    uvec3 texel = uvec3(i % side, i / side % side, i / side / side);
    vec3 point = 8.0 * (vec3(fogTable.words[listed], fogTable.words[listed + 1u], fogTable.words[listed + 2u]) + vec3(texel) / float(side - 1u));
    float scale = exp2(float(f.litLevel));
    vec3 position = vec4((point - 7.5) * scale - 0.5, 1.0) * f.toWorld;
    float voxel = 1.01 * scale * length(vec4(vec3(sqrt(1.0 / 3.0)), 0.0) * f.toWorld);
    ivec3 at = ivec3(side * uvec3(cornerOfSlot(f.lightFirst + brick, fogLights.slotBits)) + texel);
#ifdef AMBIENT
    imageStore(light, at, ambientLight(f, position, voxel));
#else
    imageStore(light, at, directDepths(position, voxel));
#endif
}

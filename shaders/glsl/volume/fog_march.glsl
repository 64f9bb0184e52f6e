// Gathers the light that fog sends along a ray, from what fog_light.comp has kept.
#ifndef FOG_MARCH_GLSL
#define FOG_MARCH_GLSL

#include "volume/fog_lights.glsl"
#include "volume/fog_medium.glsl"

layout(set = 1, binding = 2) uniform texture3D fogDirect;
layout(set = 1, binding = 3) uniform texture3D fogAmbient;

// The share of a direct light that meshes let through to the stretch of a ray round a point. The shader that includes this defines it.
float meshVisibility(int light, vec3 position, vec3 stretch, vec3 toLight);

// The exposed radiance that is scattered along a ray at a point, for each unit of light that is stopped there.
// What seeps in is scattered over and over, and each time the share that stays in the fog adds to it. The sum of that series
// keeps white fog as bright as a uniform sky round it, and leaves thin fog with single scattering alone.
vec3 scatteredLight(FogVolume f, vec3 index, vec3 direction, float stretch, vec3 albedo) {
    uint bits;
    vec3 point = pointOfLevel(index, f.litLevel), position = vec4(index, 1.0) * f.toWorld;
    uint found = findBrick(f, f.litLevel, point, bits);
    vec3 corner = cornerOfSlot(found - 1u - f.litFirst + f.lightFirst, fogLights.slotBits), within = fract(point / 8.0);
    vec4 ambient = textureLod(sampler3D(fogAmbient, skySampler), (float(AMBIENT_TEXELS) * corner + 0.5 + float(AMBIENT_TEXELS - 1) * within) * fogLights.ambientTexel, 0.0);
    if (found == 0u) ambient = vec4(expose(fogLights.openSky), 1.0);
    vec3 gain = 1.0 / max(1.0 - albedo * (1.0 - ambient.a), 0.01), radiance = ambient.rgb * gain;
    if (directLights > 0) {
        vec4 depths = float(found != 0u) * textureLod(sampler3D(fogDirect, skySampler), (9.0 * corner + 0.5 + 8.0 * within) * fogLights.directTexel, 0.0);
        for (int i = 0; i < directLights; i++) {
            vec3 toLight, arriving = illuminance(fogLights.at[i], position, toLight);
            float unscattered = exp(-depths[i]), phase = fogPhase(dot(toLight, direction), f.anisotropy);
            vec3 share = unscattered * phase + max(seepage(f, depths[i]) * gain - unscattered, 0.0) / (4.0 * PI);
            radiance += expose(arriving * share * meshVisibility(i, position, stretch * direction, toLight));
        }
    }
    return albedo * radiance;
}

// Adds a span to the exposed light so far, whose alpha is the transmittance. The span is lit once, in the middle of what it stops.
// Seen sums its distance times how much it shows, and how much it shows.
void addFogSpan(FogVolume f, FogWalk w, FogSpan s, vec3 direction, inout vec4 sum, inout vec2 seen) {
    vec3 glow = vec3(0.0);
    float before = sum.a, moment = 0.0;
    for (int i = 0; i < s.steps; i++) {
        float depth = f.extinction * s.stepLength * readFog(f, s.slot, pointOfStep(s, i)), reaching = sum.a * meanTransmittance(depth);
        if (anyFogGlow) glow += reaching * s.stepLength * fogEmission(f, s.slot, pointOfStep(s, i));
        moment += reaching * depth * (float(i) + 1.0 / (2.0 + 0.5 * depth));
        sum.a *= exp(-depth);
        if (i + 1 == s.steps) break;
    }
    float stopped = before - sum.a, middle = clamp(moment / max(stopped, 1e-12), 0.0, float(s.steps)), along = s.start + s.stepLength * middle;
    vec3 light = expose(glow);
    if (stopped > 0.0) {
        vec3 albedo = fogAlbedo(f, s.slot, clamp(s.first + s.stride * (middle - 0.5), 0.0, 8.0));
        light += stopped * scatteredLight(f, w.origin + w.direction * along, direction, 2.0 * s.stepLength * min(middle, float(s.steps) - middle), albedo);
    }
    sum.rgb += light;
    seen += vec2(w.entry + along, 1.0) * (stopped + light.r);
}

// Adds the fog along a cone to the light so far. The volumes take turns, the one that is furthest behind first, so they may overlap.
void marchFog(FogCone c, float stepsPerSpan, inout vec4 sum) {
    vec4 before = sum;
    vec2 seen = vec2(0.0, 1e-20);
    float reached[MOST_FOGS], done[MOST_FOGS];
    for (int v = 0; fogCount > 1 && v < fogCount; v++) {
        FogWalk w = beginFogWalk(fogs.at[v], c);
        reached[v] = w.end > 0.0 ? w.entry : FOG_FAR;
        done[v] = 0.0;
    }
    FogWalk w = beginFogWalk(fogs.at[0], c);
    for (int spans = 0; spans < MOST_FOG_SPANS && sum.a > exp(-FOG_OPAQUE); spans++) {
        int v = 0;
        float second = FOG_FAR;
        if (fogCount > 1) {
            for (int other = 1; other < fogCount; other++) {
                second = min(second, max(reached[other], reached[v]));
                v = reached[other] < reached[v] ? other : v;
            }
            w = beginFogWalk(fogs.at[v], c);
            w.done = done[v];
        }
        if (!(w.done < w.end)) break;
        FogVolume f = fogs.at[v];
        // A span gets no further ahead of the next volume than it must.
        FogSpan s = nextFogSpan(f, w, 1.0, clamp(floor((second - w.entry - w.done) / w.voxel), 1.0, stepsPerSpan));
        addFogSpan(f, w, s, c.direction, sum, seen);
        if (fogCount > 1) {
            reached[v] = w.done < w.end ? w.entry + w.done : FOG_FAR;
            done[v] = w.done;
        }
    }
    // The fog that fills the scene fades all of this as if it were at its mean distance.
    sum.rgb = mix(before.rgb + (before.a - sum.a) * expose(frame.fogColor), sum.rgb, fogClearness(c.origin, c.direction, seen.x / seen.y));
    if (sum.a <= exp(-FOG_OPAQUE)) sum.a = 0.0;
}

#endif

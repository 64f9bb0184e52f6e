// How far a path gets in fog before it is scattered, and the light that fog emits on the way.
#ifndef FOG_FLIGHT_GLSL
#define FOG_FLIGHT_GLSL

#include "trace/path_state.glsl"
#include "volume/fog_medium.glsl"

const uint USE_FOG = 7u;

FogCone coneOfPath(Ray ray, Path path, float far) { return FogCone(ray.origin, ray.direction, ray.near, min(far, FOG_FAR), path.cone.width, path.cone.spread); }

struct Flight {
    float flown; // FOG_FAR if nothing stops it
    int volume;  // that does
    float passed; // an estimate of the transmittance
};

// Each volume draws its own distance, and the nearest wins: Kutz et al., "Spectral and Decomposition Tracking for Rendering
// Heterogeneous Volumes", 2017. Nothing stops a flight within some sure optical depth, which dims it instead, as suits a shadow ray.
Flight flyThroughFog(FogCone c, float random, float sure) {
    Flight flight = Flight(FOG_FAR, 0, 1.0);
    for (int v = 0; v < fogCount; v++) {
        float stop, depth = walkFog(fogs.at[v], c, sure + max(-log(1.0 - random), 1e-9), stop);
        flight.passed *= exp(-min(depth, sure));
        if (stop < flight.flown) flight = Flight(c.far = stop, v, 0.0);
        random = unitFloat(hash(floatBitsToUint(random)));
        if (v + 1 == fogCount) break;
    }
    return flight;
}

// A flight ends as often as light is stopped, so what is emitted along it counts in full.
vec3 emittedAlong(FogCone c) {
    vec3 radiance = vec3(0.0);
    for (int v = 0; v < fogCount; v++) {
        FogVolume f = fogs.at[v];
        FogWalk w = beginFogWalk(f, c);
        for (int spans = 0; spans < MOST_FOG_SPANS && w.done < w.end && f.heatSlots != 0u; spans++) {
            FogSpan s = nextFogSpan(f, w, 1.5, 4.0);
            for (int i = 0; i < s.steps; i++) {
                radiance += s.stepLength * fogEmission(f, s.slot, pointOfStep(s, i));
                if (i + 1 == s.steps) break;
            }
            if (w.done >= w.end) break;
        }
        if (v + 1 == fogCount) break;
    }
    return radiance;
}

#endif

#version 460
// Cuts short the rays of paths that fog scatters before they hit, and counts all rays into their bins again.
// Such a ray goes among the misses with no weight, so the sky adds nothing to it. Its hit keeps the weight for fog_scatter.comp.
// keep functions

#include "volume/fog_flight.glsl"

void main() {
    if (gl_GlobalInvocationID.x >= live.count) return;
    uint slot = live.slots[gl_GlobalInvocationID.x];
    Hit hit = hits.at[slot];
    if (!probesEmitter(slot)) {
        Path path = paths.at[slot];
        FogCone c = coneOfPath(rays.at[slot], path, hit.travelled);
        seedPixel(slot);
        Flight flight = flyThroughFog(c, path.roughness > 0.0 ? path.roughness : randomPoint(USE_FOG).x, 0.0); // see fog_scatter.comp
        c.far = min(c.far, flight.flown);
        if (anyFogGlow) sums.at[slot].rgb += path.weight * emittedAlong(c);
        paths.at[slot].roughness = 0.0;
        if (flight.flown < FOG_FAR) {
            hit = Hit(NOTHING, uint(flight.volume + 1), path.weight.rg, flight.flown, path.weight.b, BIN_MISSES, 0u);
            paths.at[slot].weight = vec3(0.0);
        }
    }
    hit.place = atomicAdd(tally.at[hit.bin], 1u);
    hits.at[slot] = hit;
}

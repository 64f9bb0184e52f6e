// What fog does with the light that it stops, and what it emits.
#ifndef FOG_MEDIUM_GLSL
#define FOG_MEDIUM_GLSL

#include "volume/fog.glsl"

// Henyey and Greenstein, "Diffuse Radiation in the Galaxy", 1941. Cosine is of the angle that the light turns by.
float fogPhase(float cosine, float g) {
    float d = 1.0 + g * g - 2.0 * g * cosine;
    return (1.0 - g * g) / (4.0 * PI * d * sqrt(d));
}

// The share of the stopped light that is scattered, at a point of a brick.
vec3 fogAlbedo(FogVolume f, uint slot, vec3 within) {
    vec4 channels = vec4(1.0);
    if (anyFogColor) {
        for (uint c = 0u; c < 4u && f.colorSlots != 0u; c++) channels[c] = readFog(f, slot + c * f.colorSlots, within);
    }
    return saturate(f.color * channels.yzw / max(channels.x, 1e-12));
}

// The radiance that a unit of length adds. Its colour is Wien's approximation of a black body's,
// at 630, 540 and 420 nm, with 4000 K as white, so that a flame is yellow. It fades in round the Draper point, 798 K.
vec3 fogEmission(FogVolume f, uint slot, vec3 within) {
    const vec3 BEYOND_RED = 14388.0 * (1.0 / vec3(0.63, 0.54, 0.42) - 1.0 / 0.630);
    float heat = f.heatSlots != 0u ? readFog(f, slot + f.heatSlots, within) : 0.0, kelvin = f.kelvin * sqrt(sqrt(heat / FOG_FULL_SCALE));
    return f.glow * heat * smoothstep(600.0, 1000.0, kelvin) * exp(BEYOND_RED * (1.0 / 4000.0 - 1.0 / max(kelvin, 600.0)));
}

// The mean, over a step of some optical depth, of the share of light that gets to its beginning.
float meanTransmittance(float depth) { return depth < 1e-2 ? 1.0 - 0.5 * depth : (1.0 - exp(-depth)) / depth; }

#endif

#version 460
// Gathers the fog in front of each pixel's opaque surfaces, premultiplied.
// variant single: -DSAMPLES=1 -DDEPTH=texture2D
// variant multi: -DSAMPLES=4 -DDEPTH=texture2DMS
// keep functions

#extension GL_EXT_samplerless_texture_functions : require
#include "light/shadows.glsl"
#include "volume/fog_depths.glsl"
#include "volume/fog_march.glsl"

layout(constant_id = 276) const bool lampsCastShadows = false;

layout(location = 0) out vec4 toNearest;
layout(location = 1) out vec4 toFarthest;

float meshVisibility(int light, vec3 position, vec3 stretch, vec3 toLight) {
    // Each pixel looks at another part of it, or the bricks would show in a shadow's shaft.
    // Jimenez's interleaved gradient noise: "Next Generation Post Processing in Call of Duty: Advanced Warfare", 2014.
    position += stretch * (fract(52.9829189 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715)))) - 0.5);
    if (meshesShadeSky) if (fogLights.at[light].shadowCount == IS_SUN) return skyPartVisibility(FOG_SKY_PARTS, position);
    if (lampsCastShadows) if (fogLights.at[light].shadowCount > 0) return lightVisibility(fogLights.at[light], position, toLight, toLight);
    return 1.0;
}

void main() {
    FogCone c = fogConeOfPixel(gl_FragCoord.xy);
    vec2 stored = storedDepthRange();
    vec4 sum = vec4(0.0, 0.0, 0.0, 1.0);
    // Samples at nearly one depth are on one surface. A loop, so that the shader holds one copy of the march.
    for (int i = 0; i < (stored.y < 0.995 * stored.x ? 2 : 1); i++) {
        float z = stored[i], depth = frame.orthographic != 0u ? mix(frame.far, frame.near, z) : frame.near / z;
        c.far = z > 0.0 ? depth / dot(c.direction, frame.forward) : FOG_FAR;
        marchFog(c, meshesShadeSky || lampsCastShadows ? 2.0 : 4.0, sum);
        toFarthest = vec4(min(sum.rgb, HALF_MAX), 1.0 - sum.a);
        if (i == 0) toNearest = toFarthest;
        c.near = c.far;
    }
}

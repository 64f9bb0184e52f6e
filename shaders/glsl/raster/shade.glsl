// What a fragment of a surface shows: its light, or one of its properties.
#ifndef SHADE_GLSL
#define SHADE_GLSL

#include "raster/fragment.glsl"
#include "bsdf/ambient.glsl"
#include "bsdf/baked.glsl"
#include "bsdf/bsdf.glsl"
#include "light/shadows.glsl"
#include "light/sky_openness.glsl"
#include "material/views.glsl"
#include "volume/fog.glsl"

layout(constant_id = 102) const int views = 0; // four bits an output

const bool showsLight = (views & 15) == VIEW_SHADED, isLit = !unlit && sphereMap == 0;

vec3 reflectLights(Point p, Surface s, Lobes l) {
    vec3 radiance = vec3(0.0), normal = shadesByHeight || heightMap != 0 ? l.normal : p.normal * p.side;
    for (int i = 0; i < lightCount; i++) {
        vec3 toLight, arriving = illuminance(lights.at[i], p.position, toLight);
        bool behind = dot(l.normal, toLight) <= 0.0;
        if (largest(arriving) > 0.0 && (hasClearcoat || passesLight || !behind)) {
            // Light from behind has come in at the far side of the wall.
            bool through = passesLight && behind;
            float visible = lightVisibility(lights.at[i], through ? p.position + toLight * s.thickness : p.position, through ? -normal : normal, toLight);
            if (fogCount > 0) visible *= fogShadow(lights.at[i], p.position, toLight);
            radiance += arriving * reflectLight(s, l, p.toEye, toLight) * visible;
        }
    }
    return radiance;
}

// The share of each colour that passes through glass.
vec3 passedBy(Lobes l) { return l.transmitted * (1.0 - l.coatReflectance); }

vec4 openSky(Point p, Lobes l) {
    vec4 open = opennessAt(gl_FragCoord.xy, viewDepth(p.position), abs(dot(p.positionDx, frame.forward)) + abs(dot(p.positionDy, frame.forward)));
    return withBounces(open, l.diffuse, p.normal.y * p.side);
}

// The exposed radiance, without what is seen through glass. It sets the lobes if the surface is lit.
vec4 shade(Point p, Surface s, out Lobes l) {
    vec3 radiance = s.baseColor.rgb, fog = alphaMode == ALPHA_ADDITIVE ? vec3(0.0) : frame.fogColor;
    if (isLit) {
        l = lobesOf(s, p.toEye, p.normalVariance);
        // A light map that adds has the shadows already. Clear glass is in no shadow map, and has no place among the receivers.
        vec4 open = vec4(1.0);
        if (hasSkyShadows && (lightMap == 0 || hasBakedLight)) open = openSky(p, l);
        if (hasTransmission && letsLightBy(s)) open = vec4(1.0);
        vec3 added = s.bakedLight + volumeIrradiance(p.position);
        radiance = vec3(0.0);
        if (hasBakedLight) if (isBaked(p)) {
            radiance = spendBakedLight(s, l, p.normal, open);
            added = vec3(0.0);
        }
        radiance += reflectAmbient(s, l, p.toEye, added, 1.0, open);
        if (lightCount > 0) radiance += reflectLights(p, s, l);
        if (hasTransmission) fog *= 1.0 - passedBy(l); // what is behind has its own
    }
    return vec4(expose(mix(fog, radiance, fogClearnessAt(p.position))), 1.0);
}

vec4 property(int view, Point p, Surface s) { return vec4(min(propertyColor(view, p, s), HALF_MAX), 1.0); }

#endif

// Shadow rays.
#ifndef TRACE_SHADOW_GLSL
#define TRACE_SHADOW_GLSL

#include "light/lights.glsl"
#include "material/features.glsl"
#include "trace/trace_shading.glsl"
#include "trace/trace_walk.glsl"
#include "volume/fog.glsl"

layout(constant_id = 221) const bool hasVeils = false; // some surface lets light through

// A ray that is worth less to its pixel is not followed.
const float LEAST_WEIGHT = 1.0 / 256.0;

vec3 visibility;
bool glassPasses;

// Crossings come in any order. These sum absorption times distance where a ray enters and leaves solids, and count them in w.
vec4 entries, exits;

// A ray along an edge meets both of its triangles, so the means are trusted rather than the sums.
vec3 leftAfterSolids(float rayLength) {
    vec3 depth = (exits.rgb / max(exits.w, 1.0) - entries.rgb / max(entries.w, 1.0)) * max(min(exits.w, entries.w), 1.0);
    return exp(-max(depth, 0.0) * rayLength);
}

// Light passes straight through glass: it is dimmed and tinted, but not focused.
void meet(Crossing c, inout float far) {
    if (hasVeils) {
        Veil veil = veils.at[placements.at[c.placement].material];
        float reflected = veil.reflectance > 0.0 ? mix(veil.reflectance, 1.0, square(1.0 - saturate(c.cosine))) : 0.0;
        vec3 passed = glassPasses || (c.flags & IS_SHEER) != 0u ? veil.transmitted * (1.0 - reflected) : vec3(0.0);
        visibility *= mix(vec3(1.0), passed, coverage(c));
        if (hasInterior) if (largest(veil.absorption) > 0.0) {
            if (c.front) entries += vec4(veil.absorption * c.travelled, 1.0);
            else exits += vec4(veil.absorption * c.travelled, 1.0);
        }
    } else {
        visibility = vec3(0.0);
    }
    if (largest(visibility) < LEAST_WEIGHT) {
        visibility = vec3(0.0);
        far = -1.0;
    }
}

// The share of light that gets along a ray, up to far times its direction.
vec3 visibilityAlong(vec3 origin, vec3 direction, float far, bool throughGlass) {
    visibility = vec3(1.0);
    glassPasses = throughGlass;
    anyHitWillDo = true;
    entries = exits = vec4(0.0);
    walk(origin, direction, 0.0, far);
    if (hasInterior) visibility *= leftAfterSolids(length(direction));
#ifndef SHADOWS_OF_MESHES_ALONE
    if (fogCount > 0) visibility *= fogTransmittance(origin, normalize(direction), largest(visibility) > 0.0 ? min(far, FOG_FAR) * length(direction) : 0.0, TRACED_FOG_SPREAD);
#endif
    return visibility;
}

// Where a ray leaves a hit from. Only grazing light shows the facets of a smooth mesh.
vec3 departure(Shading h, vec3 toLight, bool through) {
    if (through) return h.position - h.facing * h.gap;
    return h.position + h.facing * (h.gap + h.bulge * (1.0 - smoothstep(0.1, 0.4, dot(h.facing, toLight))));
}

// A point of a light's disc, or the direction to one if the light is distant.
vec3 pointOfLight(Light light, vec3 toLight, vec2 random) {
    bool distant = light.kind == LIGHT_DIRECTIONAL;
    float radius = (distant ? tan(min(light.radius, 1.5)) : light.radius) * sqrt(random.x), angle = 2.0 * PI * random.y;
    return (distant ? toLight : light.position) + basisAround(toLight) * vec3(radius * cos(angle), radius * sin(angle), 0.0);
}

#endif

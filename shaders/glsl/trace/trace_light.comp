#version 460
// Lights every hit, and sends on the rays that it reflects and lets through.
// Whitted, "An Improved Illumination Model for Shaded Display", 1980.
// keep functions
// variant tree:
// variant query: -DRAY_QUERY

#include "trace/trace_extensions.glsl"
#include "bsdf/ambient.glsl"
#include "bsdf/baked.glsl"
#include "bsdf/bsdf.glsl"
#include "trace/trace_shadow.glsl"
#include "trace/trace_state.glsl"

layout(constant_id = 220) const bool finishes = true; // or else it only adds some of many lights
layout(constant_id = 222) const bool hasShadows = false;

vec2 pixelOffset;

// The samples of a pixel form a lattice, which each pixel and each use shifts.
vec2 randomPoint(uint use) {
    uint bits = hash(use * 64u + batch.bounce);
    return fract(batch.lattice + pixelOffset + vec2(unitFloat(bits), unitFloat(hash(bits))));
}

// Neighbours get shifts that are far apart, so that what noise is left is fine.
// Roberts, "The Unreasonable Effectiveness of Quasirandom Sequences", 2018; Jimenez's interleaved gradient noise, 2014.
vec2 offsetOf(vec2 pixel) {
    return fract(vec2(dot(pixel, vec2(0.7548777, 0.5698403)), 52.982918 * fract(dot(pixel, vec2(0.06711056, 0.00583715)))));
}

// What gets from one point of a light's disc to the surface.
vec3 visibilityOf(uint index, Shading h, vec3 toLight, bool through) {
    Light light = lights.at[index];
    vec3 origin = departure(h, toLight, through), point = pointOfLight(light, toLight, randomPoint(2u + index));
    // Light from behind has come in at the far side of the wall.
    if (through && h.surface.boundary == THIN_SHEET) origin += toLight * h.surface.thickness;
    bool distant = light.kind == LIGHT_DIRECTIONAL;
    return visibilityAlong(origin, distant ? point : point - origin, distant ? FOREVER : 0.9999, true);
}

vec3 reflectLights(Shading h, Surface s, Lobes l, vec3 toEye) {
    vec3 radiance = vec3(0.0);
    for (uint i = batch.firstLight; i < batch.endLight; i++) {
        vec3 toLight, arriving = illuminance(lights.at[i], h.position, toLight);
        arriving *= reflectLight(s, l, toEye, toLight);
        if (hasShadows && lights.at[i].shadowCount != 0 && largest(arriving) > 0.0) arriving *= visibilityOf(i, h, toLight, passesLight && dot(l.normal, toLight) < 0.0);
        radiance += arriving;
        if (i + 1u == batch.endLight) break; // see trace_walk.glsl
    }
    return radiance;
}

// A rough lobe would need too many rays, and shows the sky alone.
float followedShare(float roughness) { return 1.0 - smoothstep(0.3, 0.5, roughness); }

// A ray that leaves a hit.
struct Branch {
    Ray ray;
    Path path;
};

Branch branch(Path path, Shading h, vec3 side, vec3 direction, vec3 toSky, float roughness) {
    path.toSky = normalize(toSky);
    path.roughness = sqrt(sqrt(saturate(square(square(path.roughness)) + square(square(roughness)))));
    return Branch(Ray(h.position + side * h.gap, 0.0, normalize(keptAbove(direction, side)), NOTHING), path);
}

// Sends those of two rays that carry any light. The one that carries more gets more slots.
void sendBoth(uint slot, uint slots, Branch back, Branch onward) {
    float backWeight = largest(back.path.weight), onwardWeight = largest(onward.path.weight);
    uint kept = backWeight <= 0.0 ? slots : onwardWeight <= 0.0 ? 0u
              : onwardWeight > 3.0 * backWeight ? slots - 1u : backWeight > 3.0 * onwardWeight ? 1u : slots / 2u;
    onward.path.slots = kept;
    back.path.slots = slots - kept;
    if (hasVeils && onwardWeight > 0.0) send(slot, onward.ray, onward.path);
    if (shaded && backWeight > 0.0) send(slot + kept * batch.slotStride, back.ray, back.path);
}

// Sends red, green and blue into a solid, each bent by its own index, and leaves the other slots to the reflection.
void sendColors(uint slot, uint slots, Branch back, Branch onward, Shading h, vec3 direction, vec3 facet) {
    vec3 weight = onward.path.weight, iors = dispersedIOR(h.surface);
    onward.path.slots = 1u;
    for (uint c = 0u; c < 3u; c++) {
        onward.ray.direction = normalize(keptAbove(refract(direction, facet, 1.0 / iors[c]), -h.facing));
        onward.path.weight = weight * vec3(equal(uvec3(c), uvec3(0u, 1u, 2u)));
        if (weight[c] > 0.0) send(slot + c * batch.slotStride, onward.ray, onward.path);
    }
    back.path.slots = slots - 3u;
    if (largest(back.path.weight) > 0.0) send(slot + 3u * batch.slotStride, back.ray, back.path);
}

vec3 ifWorthFollowing(vec3 weight) { return largest(weight) >= LEAST_WEIGHT ? weight : vec3(0.0); }

void main() {
    Bin bin = bins.at[BIN_HITS];
    if (gl_GlobalInvocationID.x >= bin.count) return;
    uint place = bin.first + gl_GlobalInvocationID.x, slot = sorted.slots[place];
    Shading h = shadings.at[place];
    Ray ray = rays.at[slot];
    Path path = paths.at[slot];
    Surface s = h.surface;
    float travelled = hits.at[slot].travelled, alpha = s.baseColor.a, clearness = shaded ? fogClearness(ray.origin, ray.direction, travelled) : 1.0;
    bool lit = shaded && (h.flags & SHADING_UNLIT) == 0u, additive = (h.flags & SHADING_ADDITIVE) != 0u;
    pixelOffset = offsetOf(vec2(pixelOf(slot)));
    if (hasInterior) if (shaded && s.boundary == LEAVES_SOLID) path.weight *= transmittance(s, travelled - ray.near);
    // White light that enters a dispersive solid becomes three rays. With too few slots for that, it bends as green does.
    if (hasDispersion) if (isOneColor(path.weight)) disperse(s, path.weight, 0.0);
    vec3 toEye = -ray.direction, weight = path.weight * (alpha * clearness), litWeight = lit ? weight : vec3(0.0);

    // A highlight is no sharper than the lobe that it is seen through, or rare rays would find it as sparks.
    s.roughness = max(s.roughness, path.roughness);
    s.clearcoatRoughness = max(s.clearcoatRoughness, path.roughness);
    Lobes l = lobesOf(s, toEye, h.normalVariance);
    vec3 radiance = lit ? vec3(0.0) : weight * s.baseColor.rgb;
    vec3 fromMap = vec3(0.0);
    vec4 open = vec4(1.0);
    bool isBaked = hasBakedLight && lit && (h.flags & SHADING_BAKED) != 0u;
    if (hasBakedLight) if (isBaked) fromMap = spendBakedLight(s, l, s.normal, open);
    if (lit && lightCount > 0) radiance = weight * reflectLights(h, s, l, toEye);
    if (!finishes) {
        if (lit) sums.at[slot].rgb += radiance;
        return;
    }

    // The base and the coat share one reflected ray, which takes after each as often as it counts.
    vec2 choice = randomPoint(1u);
    float coatShare = hasClearcoat ? l.coatReflectance * followedShare(s.clearcoatRoughness) : 0.0;
    Microfacets facets = facetsOf(s, l.normal, h.surface.roughness);
    float baseFollowed = followedShare(max(s.roughness, sqrt(facets.alpha.x))), baseShare = baseFollowed * (1.0 - l.coatReflectance);
    vec3 facet = visibleFacet(facets, toEye, randomPoint(0u));

    bool solid = hasInterior && s.boundary != THIN_SHEET;
    float eta = hasInterior ? relativeIOR(s) : 1.0;
    if (hasInterior) if (solid) {
        vec3 mirrored = glassFresnel(s, l, saturate(dot(facet, toEye)));
        l.reflectance += l.glass * mirrored;
        l.transmitted = glassTint(s) * (l.glass * (1.0 - largest(mirrored)));
    }

    // A ray that goes straight on keeps its origin, so the fog before this surface is counted at the next.
    float frost = solid ? h.surface.roughness * sqrt(0.5 * abs(1.0 - eta)) : sheetRoughness(s, h.surface.roughness);
    bool bends = solid || frost > 0.05;
    vec3 transmitted = hasVeils && lit ? alpha * (1.0 - l.coatReflectance) * l.transmitted : vec3(0.0);
    vec3 straight = !hasVeils ? vec3(0.0) : additive ? vec3(1.0) : 1.0 - alpha + (bends ? vec3(0.0) : transmitted);
    vec3 bent = bends ? transmitted * clearness : vec3(0.0);
    vec3 onwardWeight = ifWorthFollowing(path.weight * (straight + bent));
    radiance += path.weight * saturate(1.0 - straight) * frame.fogColor * (1.0 - clearness);

    vec3 baseWeight = l.reflectance * baseShare * specularOcclusion(l.nDotV, s.occlusion, l.roughness);
    vec3 backWeight = ifWorthFollowing(litWeight * (baseWeight + coatShare));
    if (largest(onwardWeight) > 0.0 && path.slots == 1u) backWeight = vec3(0.0);
    if (shaded) {
        // What no ray follows comes from the sky.
        float followed = largest(backWeight) > 0.0 ? 1.0 : 0.0, coatFollowed = followed * coatShare;
        Lobes unfollowed = l;
        unfollowed.coatReflectance = (l.coatReflectance - coatFollowed) / max(1.0 - coatFollowed, 1e-6);
        vec3 baked = isBaked ? vec3(0.0) : s.bakedLight + volumeIrradiance(h.position);
        radiance += weight * fromMap;
        if (lit) radiance += weight * (1.0 - coatFollowed) * reflectAmbient(s, unfollowed, toEye, baked, 1.0 - followed * baseFollowed, open);
    }
    sums.at[slot].rgb += radiance;

    // A curved surface fans the cone out by the turn of its normal: twice over in a mirror.
    float turn = sqrt(0.5 * h.normalVariance), width = path.cone.width + path.cone.spread * travelled;
    bool byCoat = hasClearcoat && choice.x * (largest(baseWeight) + coatShare) < coatShare;
    vec3 middle = l.normal, mirror = facet;
    float roughness = h.surface.roughness;
    // The prefiltered sky has only round lobes, so the rays spread themselves along a grain.
    if (hasAnisotropy) middle = visibleFacet(Microfacets(facets.frame, vec2(grainAlpha(facets), 0.0)), toEye, randomPoint(0u));
    if (hasClearcoat) if (byCoat) {
        middle = l.coatNormal;
        roughness = h.surface.clearcoatRoughness;
        mirror = visibleFacet(isotropicFacets(middle, roughness), toEye, randomPoint(0u));
    }
    Branch back = branch(path, h, h.facing, reflect(ray.direction, mirror), dominantDirection(middle, toEye, roughness), roughness);
    back.path.weight = backWeight;
    back.path.cone = Cone(width, min(path.cone.spread + 2.0 * turn, PI));
    back.path.reflected = 1u;

    Branch onward = Branch(Ray(ray.origin, travelled, ray.direction, placements.at[hits.at[slot].placement].rank), path);
    if (hasVeils && choice.y * largest(straight + bent) < largest(bent)) {
        if (!solid) facet = visibleFacet(sheetFacets(s, facets), toEye, randomPoint(0u));
        vec3 refracted = solid ? refract(ray.direction, facet, eta) : reflect(reflect(ray.direction, facet), l.normal);
        middle = refract(ray.direction, l.normal, eta);
        onward = branch(path, h, -h.facing, refracted, middle == vec3(0.0) ? refracted : middle, frost);
        onward.path.cone = Cone(width, min(path.cone.spread * eta + abs(1.0 - eta) * turn, PI));
    }
    onward.path.weight = onwardWeight;
    if (hasDispersion) if (lit && disperses(s) && s.boundary == ENTERS_SOLID && alpha == 1.0 && path.slots > 3u && !isOneColor(path.weight)) {
        sendColors(slot, path.slots, back, onward, h, ray.direction, facet);
        return;
    }
    sendBoth(slot, path.slots, back, onward);
}

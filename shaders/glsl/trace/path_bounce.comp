#version 460
// Adds the light that each hit emits and is lit by directly, and draws the next ray of its path from the BSDF.
// Kajiya, "The Rendering Equation", 1986; Veach and Guibas, "Optimally Combining Sampling Techniques", 1995.
// keep functions
// variant tree:
// variant query: -DRAY_QUERY

#include "trace/trace_extensions.glsl"
#include "trace/path_direct.glsl"
#include "trace/path_media.glsl"

layout(constant_id = 241) const uint mostBounces = 16u;

// Ends dim paths at random, and makes the rest count for them.
void sendIfLucky(uint slot, Ray ray, Path path, float random) {
    float chance = batch.bounce < 2u ? 1.0 : min(largest(path.weight) * 2.0, 1.0);
    path.weight /= chance;
    if (random < chance && largest(path.weight) > 0.0) send(slot, ray, path);
}

// Gives a solid's boundary the index that it has against what surrounds it, and the path one colour if that index depends on it.
vec4 meetSolid(inout Surface s, inout Path path, Journey j, uint material) {
    if (hasDispersion) path.weight *= disperse(s, path.weight, sobolPoint(sampleIndex, pixelSeed).x);
    vec4 medium = vec4(s.absorption, s.ior);
    s.ior /= indexOutside(j, material, s);
    if (s.ior < 1.0) { // the BSDF takes the denser side for the inside
        s.ior = 1.0 / s.ior;
        s.boundary = ENTERS_SOLID + LEAVES_SOLID - s.boundary;
    }
    return medium;
}

// Leans a shading normal just so far that its mirror ray clears the true surface, or a steep bump would be black.
// Keller et al., "The Iray Light Transport Simulation and Rendering System", 2017, appendix A.3.
vec3 reflectingAbove(vec3 normal, vec3 facing, vec3 toEye) {
    vec3 mirrored = reflect(-toEye, normal);
    float shortfall = min(0.9 * dot(facing, toEye), 0.05) - dot(facing, mirrored);
    return shortfall > 0.0 ? halfwayBetween(toEye, halfwayBetween(mirrored, shortfall * facing)) : normal;
}

// A scene with no solids does not pay for keeping track of them.
void storeJourney(uint slot, Journey j) {
    if (hasInterior) {
        journeys.at[slot] = j;
        return;
    }
#define KEEP(field) journeys.at[slot].field = j.field
    KEEP(albedo), KEEP(density), KEEP(normal), KEEP(scattered);
}

void main() {
    Bin bin = bins.at[BIN_HITS];
    if (gl_GlobalInvocationID.x >= bin.count) return;
    uint place = bin.first + gl_GlobalInvocationID.x, slot = sorted.slots[place];
    Shading h = shadingAt(place);
    Surface s = h.surface;
    Ray ray = rays.at[slot];
    Path path = paths.at[slot];
    Hit hit = hits.at[slot];
    bool lit = (h.flags & SHADING_UNLIT) == 0u;
    float alpha = s.baseColor.a;
    vec3 toEye = -ray.direction, emitted = lit ? s.emissive : s.baseColor.rgb;
    if (hasClearcoat && lit) emitted *= 1.0 - coatReflectance(s, visibleNormal(s.clearcoatNormal, toEye), toEye, s.clearcoatRoughness);
    if (hasEmitters && probesEmitter(slot)) {
        if (hit.travelled < 1.002 * ray.near) sums.at[slot].rgb += path.weight * alpha * emitted;
        return;
    }

    if (meteredSamples > 0u && batch.bounce == 1u && (h.flags & SHADING_INSIDE) != 0u) sums.at[slot].a = 1.0;
    seedPixel(slot);
    Journey j = journeyOf(slot);
    uint material = placements.at[hit.placement].material;
    bool solid = hasInterior && s.boundary != THIN_SHEET, overlapped = false;
    vec4 medium = AIR;
    if (hasInterior) {
        path.weight *= leftOnTheWay(j, s, hit.travelled - ray.near);
        overlapped = isOverlapped(j, material, s);
        if (solid && !overlapped) medium = meetSolid(s, path, j, material);
    }
    if (overlapped) alpha = 0.0;
    // What casts no shadow must not hide the sky from a path either.
    bool sheer = (h.flags & SHADING_ADDITIVE) != 0u || j.scattered != 0u && (placements.at[hit.placement].flags & IS_SHEER) != 0u;

    // Fog is no medium here: it veils only what is seen directly or in mirrors, as in the rasteriser.
    float clearness = j.scattered == 0u ? fogClearness(ray.origin, ray.direction, hit.travelled) : 1.0;
    vec3 weight = path.weight * (alpha * clearness), radiance = path.weight * frame.fogColor * (sheer ? 0.0 : alpha * (1.0 - clearness));
    s.normal = reflectingAbove(s.normal, h.facing, toEye);
    if (hasClearcoat) s.clearcoatNormal = reflectingAbove(s.clearcoatNormal, h.facing, toEye);
    Lobes l = lobesOf(s, toEye, 0.0);
    if (hasEmitters && j.density > 0.0) emitted *= shareOf(j.density, emitterDensity(hit.placement, hit.triangle, hit.travelled, dot(h.facing, toEye)));
    radiance += weight * emitted;
    bool goesOn = batch.bounce < mostBounces;
    if (lit) radiance += weight * (1.0 - l.coatReflectance) * l.diffuse * (s.bakedLight + volumeIrradiance(h.position));
    if (lit && goesOn && alpha > 0.0) radiance += directLight(slot, weight, h, s, l, toEye);
    sums.at[slot].rgb += radiance;

    vec2 fate = randomPoint(USE_FATE);
    if (sheer || fate.x >= alpha) {
        if (overlapped) leaveSolid(j, material);
        storeJourney(slot, j);
        if (goesOn) send(slot, Ray(ray.origin, hit.travelled, ray.direction, placements.at[hit.placement].rank), path);
        return;
    }
    BSDFSample b = sampleBSDF(s, l, toEye, vec3(randomPoint(USE_DIRECTION), randomPoint(USE_LOBE).x));
    vec3 side = b.transmitted ? -h.facing : h.facing;
    if (b.mirrorLike) b.toLight = keptAbove(b.toLight, side);
    if (j.scattered == 0u) {
        j.albedo = path.weight * saturate(lit ? l.diffuse + l.reflectance + l.translucent + l.transmitted + l.sheen + l.glass + s.emissive : emitted);
        j.normal = l.normal;
    }
    if (solid && b.transmitted && h.surface.boundary == ENTERS_SOLID) enterSolid(j, material, medium);
    if (solid && b.transmitted && h.surface.boundary == LEAVES_SOLID) leaveSolid(j, material);
    j.scattered |= uint(!b.mirrorLike);
    j.density = b.pdf;
    storeJourney(slot, j);

    // A wide lobe averages over much of the next surface, so its maps may be read a little blurred.
    float turn = sqrt(0.5 * h.normalVariance) * (b.transmitted ? 0.5 : 2.0) + 0.02 * square(b.roughness);
    path.cone = Cone(path.cone.width + path.cone.spread * hit.travelled, min(path.cone.spread + turn, 0.1));
    path.weight *= b.weight * clearness;
    path.reflected |= uint(!b.mirrorLike || !b.transmitted);
    if (lit && goesOn && dot(b.toLight, side) > 0.0) {
        sendIfLucky(slot, Ray(b.mirrorLike ? h.position + side * h.gap : departure(h, b.toLight, b.transmitted), 0.0, b.toLight, NOTHING), path, fate.y);
    }
}

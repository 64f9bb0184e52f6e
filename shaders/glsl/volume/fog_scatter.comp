#version 460
// Scatters the paths that fog_fly.comp has stopped, and adds the light that reaches them directly.
// A cloud scatters light dozens of times, so a path goes on here for as long as no surface is in its way.
// keep functions
// variant tree:
// variant query: -DRAY_QUERY

#include "trace/trace_extensions.glsl"
#define SHADOWS_OF_MESHES_ALONE
#include "trace/path_direct.glsl"
#include "volume/fog_flight.glsl"

layout(constant_id = 241) const uint mostBounces = 16u;

const int SCATTERINGS_A_BOUNCE = 8;

vec3 scatteredDirection(vec3 direction, float g, vec2 random) {
    float cosine = abs(g) < 1e-3 ? 2.0 * random.x - 1.0 : (1.0 + g * g - square((1.0 - g * g) / (1.0 - g + 2.0 * g * random.x))) / (2.0 * g);
    float sine = sqrt(saturate(1.0 - cosine * cosine)), angle = 2.0 * PI * random.y;
    return normalize(basisAround(direction) * vec3(sine * cos(angle), sine * sin(angle), cosine));
}

vec3 albedoAt(FogVolume f, vec3 position) {
    uint bits;
    vec3 point = pointOfLevel(vec4(position, 1.0) * f.toIndex, 0u), albedo = saturate(f.color);
    if (anyFogColor) {
        // A coarse level may have stopped the path just outside the fog.
        for (uint level = 0u; level <= f.lastLevel; point = pointOfLevel(vec4(position, 1.0) * f.toIndex, ++level)) {
            uint found = findBrick(f, level, point, bits);
            albedo = found != 0u ? fogAlbedo(f, found - 1u, 8.0 * fract(point / 8.0)) : vec3(0.0);
            if (largest(albedo) > 0.0) break;
        }
    }
    return albedo;
}

// A bounce has room for one probe of an emitter, so one scattering, chosen evenly, sends it for them all.
vec3 probeFrom, probeTo, probeWeight = vec3(0.0);

// Returns the light that a scattering sends back along a direction, times weight, and tries the path's next flight.
// That counts as stopped by nothing if a surface is in its way. One loop does both, so that the kernel holds one copy of each search.
vec3 lightAndFly(vec3 direction, float g, vec3 weight, bool probes, Ray onward, float random, out Flight flight) {
    const int SKY = 0, PUNCTUAL = 1, EMITTER = 2, ONWARD = 3;
    const float SURE_DEPTH = 2.0;
    vec2 choices = randomPoint(USE_CHOICES);
    vec3 radiance = vec3(0.0), position = onward.origin;
    for (int source = SKY; source <= ONWARD; source += source == SKY && lightCount == 0 ? (hasEmitters ? 2 : 3) : source == PUNCTUAL && !hasEmitters ? 2 : 1) {
        Connection c = Connection(onward.direction, onward.direction, true, vec3(1.0), 1.0, true);
        if (source == SKY) c = connectToSky();
        if (lightCount > 0) if (source == PUNCTUAL) c = connectToLight(position, choices.x);
        if (hasEmitters) if (source == EMITTER) c = connectToEmitter(position, choices.y);
        bool flies = source == ONWARD, wanted = flies ? random > 0.0 : largest(c.arriving) > 0.0 && (source != EMITTER || probes);
        vec3 way = c.distant ? c.reach : c.reach - position, along = normalize(way), passed = vec3(1.0);
        float far = !wanted ? 0.0 : c.distant ? FOG_FAR : 0.999 * length(way), phase = fogPhase(dot(c.toLight, direction), g);
        flight = flyThroughFog(FogCone(position, along, 0.0, far, 0.0, TRACED_FOG_SPREAD), flies ? random : randomPoint(USE_FOG).y, flies ? 0.0 : SURE_DEPTH);
        if (wanted && c.shadowed && flies == (flight.flown < FOG_FAR)) passed = visibilityAlong(position, along, min(far, flight.flown), c.density == 0.0);
        if (passed != vec3(1.0)) flight.flown = FOG_FAR;
        if (flies) break;
        vec3 light = weight * c.arriving * passed * (flight.passed * phase * (c.density == 0.0 ? 1.0 : shareOf(c.density, phase)));
        if (source != EMITTER) radiance += light;
        else if (probes) probeFrom = position, probeTo = c.reach, probeWeight = light;
    }
    return radiance;
}

void main() {
    if (gl_GlobalInvocationID.x >= bins.at[BIN_MISSES].count) return;
    uint slot = sorted.slots[gl_GlobalInvocationID.x];
    Hit hit = hits.at[slot];
    if (hit.triangle == 0u || batch.bounce >= mostBounces) return;
    Ray ray = rays.at[slot];
    Path path = paths.at[slot];
    Journey j = journeyOf(slot);
    seedPixel(slot);
    Flight flight = Flight(hit.travelled, int(hit.triangle) - 1, 0.0);
    float clearness = j.scattered == 0u ? fogClearness(ray.origin, ray.direction, flight.flown) : 1.0;
    vec3 radiance = vec3(hit.barycentric, hit.coverage) * frame.fogColor * (1.0 - clearness);
    path.weight = vec3(hit.barycentric, hit.coverage) * clearness;
    int scatterings = 0;
    while (flight.flown < FOG_FAR) {
        FogVolume f = fogs.at[fogCount > 1 ? flight.volume : 0];
        vec3 position = ray.origin + flight.flown * ray.direction, arrived = ray.direction, weight = path.weight * albedoAt(f, position);
        if (j.scattered == 0u) j.albedo = weight, j.normal = -arrived, j.scattered = 1u;
        vec2 fate = randomPoint(USE_FATE);
        float chance = min(2.0 * largest(weight), 1.0);
        ray = Ray(position, 0.0, scatteredDirection(arrived, f.anisotropy, randomPoint(USE_DIRECTION)), NOTHING);
        j.density = fogPhase(dot(ray.direction, arrived), f.anisotropy);
        // If the flight is not taken here, the next bounce must make the same one, so the path keeps its random number.
        path = Path(fate.y < chance ? weight / chance : vec3(0.0), path.slots, ray.direction, max(randomPoint(USE_LOBE).x, 1e-9), Cone(0.0, TRACED_FOG_SPREAD), 1u);
        bool goesOn = ++scatterings < SCATTERINGS_A_BOUNCE && fate.y < chance;
        radiance += lightAndFly(arrived, f.anisotropy, weight, fate.x * float(scatterings) < 1.0, ray, goesOn ? path.roughness : 0.0, flight);
        if (anyFogGlow) radiance += path.weight * emittedAlong(coneOfPath(ray, path, flight.flown < FOG_FAR ? flight.flown : 0.0));
        pixelSeed = hash(pixelSeed);
        if (flight.flown >= FOG_FAR) break;
    }
    sums.at[slot].rgb += radiance;
    journeys.at[slot] = j;
    if (hasEmitters) if (largest(probeWeight) > 0.0) probeEmitter(slot, probeFrom, probeTo, probeWeight * float(scatterings));
    if (largest(path.weight) > 0.0) send(slot, ray, path);
}

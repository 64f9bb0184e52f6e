// Next-event estimation: the light that comes straight from the sky, a punctual light and an emitting triangle.
#ifndef PATH_DIRECT_GLSL
#define PATH_DIRECT_GLSL

#include "bsdf/bsdf.glsl"
#include "light/sky_choice.glsl"
#include "trace/path_state.glsl"
#include "trace/trace_shadow.glsl"

layout(constant_id = 240) const bool hasEmitters = false;
layout(constant_id = 263) const bool hasMovingEmitters = false; // which are posed or displaced

struct Emitter {
    uint upTo; // the share of all the power that this triangle and those before it have, times 2³²
    uint placement;
    uint triangle;
};

layout(set = 2, binding = 6) readonly buffer Emitters {
    uint count;
    Emitter at[];
} emitters;

// A way from a surface to a source of light.
struct Connection {
    vec3 toLight;  // for the BSDF
    vec3 reach;    // the shadow ray ends here, unless the source is distant
    bool distant;
    vec3 arriving; // over the density; an emitter's own radiance is still to come
    float density; // over solid angle; 0 for a punctual light
    bool shadowed;
};

Connection connectToSky() {
    float density;
    vec3 direction = chooseSky(randomPoint(USE_SKY), density);
    return Connection(direction, direction, true, density > 0.0 ? skyRadiance(direction, 0.0) / density : vec3(0.0), density, true);
}

// Chooses one light, as often as it is bright here.
Connection connectToLight(vec3 position, float random) {
    Connection c = Connection(vec3(0.0, 1.0, 0.0), vec3(0.0), true, vec3(0.0), 0.0, false);
    float total = 0.0;
    uint chosen = 0u;
    for (uint i = 0u; i < batch.endLight; i++) {
        vec3 toLight, arriving = illuminance(lights.at[i], position, toLight);
        if (takesSecond(vec2(total, largest(arriving)), random)) chosen = i;
        total += largest(arriving);
        if (i + 1u == batch.endLight) break; // see trace_walk.glsl
    }
    Light light = lights.at[chosen];
    c.arriving = illuminance(light, position, c.toLight);
    c.arriving *= total / max(largest(c.arriving), 1e-30);
    c.distant = light.kind == LIGHT_DIRECTIONAL;
    c.reach = pointOfLight(light, c.toLight, randomPoint(USE_LIGHT));
    c.shadowed = light.shadowCount != 0;
    return c;
}

// The corners of a triangle in the world.
mat3 cornersOf(uint placement, uint triangle) {
    Triangle t = triangles.at[triangle];
    mat3x4 toWorld = placements.at[placement].toWorld;
    if (hasMovingEmitters) if ((placements.at[placement].flags & IS_DISPLACED) != 0u) toWorld = mat3x4(1.0);
    return mat3(vec4(t.a.position, 1.0) * toWorld, vec4(t.b.position, 1.0) * toWorld, vec4(t.c.position, 1.0) * toWorld);
}

// The density over solid angle of a point of an emitting triangle, seen from a distance at an angle.
float emitterDensity(uint placement, uint triangle, float away, float cosine) {
    float density = placements.at[placement].emitterDensity;
    if (hasMovingEmitters) if (density < 0.0) {
        mat3 corners = cornersOf(placement, triangle);
        float peers = (placements.at[placement].flags & IS_DISPLACED) != 0u ? float(placements.displacedCount) : 1.0;
        density /= -0.5 * peers * max(length(cross(corners[1] - corners[0], corners[2] - corners[0])), 1e-30);
    }
    return density * away * away / max(abs(cosine), 1e-12);
}

Connection connectToEmitter(vec3 position, float random) {
    // A float has too few bits to tell apart the triangles of a fine mesh.
    uint wanted = uint(random * 16777216.0) << 8u | hash(pixelSeed + sampleIndex) & 255u, first = 0u, last = emitters.count - 1u;
    while (first < last) {
        uint middle = (first + last) / 2u;
        if (emitters.at[middle].upTo > wanted) last = middle;
        else first = middle + 1u;
        if (first == last) break; // see trace_walk.glsl
    }
    Emitter e = emitters.at[first];
    if (hasMovingEmitters) if ((placements.at[e.placement].flags & IS_ALL_DISPLACED) != 0u) {
        uint number = hash(wanted ^ hash(pixelSeed + sampleIndex + batch.bounce)) % placements.displacedCount;
        e = Emitter(0u, owners.at[number], placements.firstDisplaced + number);
    }
    mat3 corners = cornersOf(e.placement, e.triangle);
    vec3 a = corners[0], b = corners[1], c = corners[2];
    vec2 within = randomPoint(USE_EMITTER);
    vec3 point = mix(a, mix(b, c, within.y), sqrt(within.x)), toLight = normalize(point - position);
    float density = emitterDensity(e.placement, e.triangle, distance(point, position), dot(normalize(cross(normalize(b - a), normalize(c - a))), toLight));
    return Connection(toLight, point, false, vec3(isNaN(density) || density == 0.0 ? 0.0 : 1.0 / max(density, 1e-30)), density, true);
}

// What a connection adds to the radiance towards the eye.
vec3 lightBy(Connection c, Shading h, Surface s, Lobes l, vec3 toEye) {
    bool through = dot(h.facing, c.toLight) < 0.0, punctual = c.density == 0.0;
    // A shading normal may face a light that the true surface is turned away from.
    if (largest(c.arriving) <= 0.0 || !punctual && through != dot(l.normal, c.toLight) < 0.0) return vec3(0.0);
    vec3 light = c.arriving * sumOfLobes(s, l, toEye, c.toLight, punctual);
    if (!punctual) light *= shareOf(c.density, pdfBSDF(s, l, toEye, c.toLight));
    if (largest(light) <= 0.0 || !c.shadowed) return light;
    // Paths find the sky and emitters through glass by themselves. They can never find a punctual light, so glass lets that pass.
    vec3 origin = departure(h, c.toLight, passesLight && dot(l.normal, c.toLight) < 0.0);
    return light * visibilityAlong(origin, c.distant ? c.reach : c.reach - origin, c.distant ? FOREVER : 0.999, punctual);
}

// Sends a ray the last bit of the way to a point of an emitter, with what its radiance is worth to the pixel.
void probeEmitter(uint slot, vec3 from, vec3 point, vec3 weight) {
    float away = distance(from, point);
    vec3 direction = (point - from) / away;
    send(slot + (1u + batch.bounce % 2u) * batch.slotStride, Ray(from, 0.999 * away, direction, NOTHING), Path(weight, 1u, direction, 0.0, Cone(0.0, 1e-3), 1u));
}

// The radiance towards the eye from one sample of each kind of source, times weight. An emitter's is added a bounce later.
vec3 directLight(uint slot, vec3 weight, Shading h, Surface s, Lobes l, vec3 toEye) {
    vec2 choices = randomPoint(USE_CHOICES);
    vec3 radiance = vec3(0.0);
    // A loop, so that the kernel holds one copy of the search and of the BSDF.
    const int SKY = 0, PUNCTUAL = 1, EMITTER = 2;
    const int LAST = hasEmitters ? EMITTER : lightCount > 0 ? PUNCTUAL : SKY;
    for (int source = SKY; source <= LAST; source += lightCount > 0 ? 1 : 2) {
        Connection c;
        if (source == SKY) c = connectToSky();
        if (lightCount > 0) if (source == PUNCTUAL) c = connectToLight(h.position, choices.x);
        if (hasEmitters) if (source == EMITTER) c = connectToEmitter(h.position, choices.y);
        vec3 light = weight * lightBy(c, h, s, l, toEye);
        if (source != EMITTER) radiance += light;
        else if (largest(light) > 0.0) probeEmitter(slot, h.position, c.reach, light);
        if (source == LAST) break; // see trace_walk.glsl
    }
    return radiance;
}

#endif

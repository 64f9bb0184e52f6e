// Sparse fog, and the walk of a ray through it. Every shader that fog dims includes this, and calls it only if fogCount > 0.
//
// A brick is 8³ cells, with a texel at each of their 9³ corners, so that the sampler filters across bricks with no seam.
// Bricks lie in an atlas, and each mip level has a tree of 8³ children a node that finds them. A ray crosses
// a missing child in one step. Crassin et al., "GigaVoxels", 2009.
//
// The loops end by testing their condition again, or lavapipe would run one more turn with no thread left in it.
#ifndef FOG_GLSL
#define FOG_GLSL

#include "light/lights.glsl"
#include "light/sky.glsl"

// Constant ids from 270 to 279 belong to fog.
layout(constant_id = 270) const int fogCount = 0;
layout(constant_id = 271) const int fogAtlasCount = 1;
layout(constant_id = 272) const bool anyFogColor = false;
layout(constant_id = 273) const bool anyFogGlow = false;

const int MOST_FOGS = 32;
const float FOG_FULL_SCALE = 16384.0;
const float FOG_FAR = 1e30;

// Of the cones of the tracers' shadow rays, and of paths that fog has scattered. It bounds the steps through a large volume.
const float TRACED_FOG_SPREAD = 0.03;

// These end a walk: light beyond this optical depth does not show, and lavapipe ends a shader's loops after 65535 turns.
const float FOG_OPAQUE = 7.0;
const int MOST_FOG_SPANS = 2048;

struct FogVolume {
    mat3x4 toIndex, toWorld;
    vec3 least; // index
    float extinction; // of a texel of 1
    vec3 greatest;
    float glow; // of a texel of 1
    vec3 color;
    float anisotropy;
    vec3 texel; // 1 over the atlas's size
    float kelvin; // at full scale
    uint atlas, atlasBits;
    uint colorSlots, heatSlots; // from a brick's density to its red and its heat; 0 if it has none
    uint table, depth, lastLevel;
    uint litLevel, litFirst; // the level that light is kept for, and its first slot
    uint lightFirst;         // where that slot's light is
    uint litCorners, litCount;
};

layout(set = 0, binding = 40) readonly buffer Fogs { FogVolume at[]; } fogs;
layout(set = 0, binding = 41) readonly buffer FogTable { uint words[]; } fogTable;

// Not every device can index an array of images. Those that are not used leave the pipeline.
#define FOG_ATLAS(i) \
    layout(set = 0, binding = 42 + i) uniform texture3D fogAtlas##i; \
    float readFogAtlas##i(vec3 at) { return textureLod(sampler3D(fogAtlas##i, skySampler), at, 0.0).r; }
FOG_ATLAS(0) FOG_ATLAS(1) FOG_ATLAS(2) FOG_ATLAS(3) FOG_ATLAS(4) FOG_ATLAS(5) FOG_ATLAS(6) FOG_ATLAS(7)
#define TRY_FOG_ATLAS(i) if (i < fogAtlasCount) if (f.atlas == i) return readFogAtlas##i(at);

vec3 cornerOfSlot(uint slot, uint bits) { return vec3(uvec3(slot, slot >> bits, slot >> 2u * bits) & uvec3(uvec2((1u << bits) - 1u), ~0u)); }

// Within is a point of a brick, from 0 to 8.
float readFog(FogVolume f, uint slot, vec3 within) {
    vec3 at = (9.0 * cornerOfSlot(slot, f.atlasBits) + 0.5 + within) * f.texel;
    TRY_FOG_ATLAS(1) TRY_FOG_ATLAS(2) TRY_FOG_ATLAS(3) TRY_FOG_ATLAS(4) TRY_FOG_ATLAS(5) TRY_FOG_ATLAS(6) TRY_FOG_ATLAS(7)
    return readFogAtlas0(at);
}

// An index of the first level as a point of a level's tree, which begins a brick before the voxels do.
vec3 pointOfLevel(vec3 index, uint level) { return (index + 0.5) * exp2(-float(level)) + 7.5; }

// Returns 1 more than the slot of the brick at a point of a level's tree, or 0. The point's cube, full or empty, is 2^bits across.
uint findBrick(FogVolume f, uint level, vec3 point, out uint bits) {
    uvec3 cell = uvec3(ivec3(floor(point)));
    bits = 3u * f.depth + 3u;
    bool inside = (cell.x | cell.y | cell.z) >> bits == 0u;
    uint word = level << 9u;
    bool deeper = true;
    while (deeper) {
        bits -= 3u;
        uvec3 child = cell >> bits & 7u;
        word = fogTable.words[f.table + word + (child.x | child.y << 3u | child.z << 6u)] * uint(inside);
        deeper = word != 0u && bits > 3u;
        if (!deeper) break;
    }
    return word;
}

// A cone, whose width picks the mip level.
struct FogCone {
    vec3 origin, direction; // of length 1
    float near, far;
    float width, spread;
};

// The part of a cone that is within a volume's box, in its indices. Distances are the world's, from where it enters.
struct FogWalk {
    vec3 origin, direction;
    float entry, done, end;
    float voxel;         // how far the ray goes to cross one
    float width, spread; // in voxels
};

FogWalk beginFogWalk(FogVolume f, FogCone c) {
    vec3 origin = vec4(c.origin, 1.0) * f.toIndex, direction = vec4(c.direction, 0.0) * f.toIndex;
    float voxels = length(direction);
    direction = mix(direction, vec3(1e-9 * voxels), lessThan(abs(direction), vec3(1e-9 * voxels)));
    // A coarse level spills out of the box.
    float width = c.width * voxels + c.spread * largest(max(abs(f.least - origin), abs(f.greatest - origin)));
    float spill = width < 2.0 ? 0.0 : 1.5 * min(width, exp2(float(f.lastLevel)));
    vec3 first = (f.least - spill - origin) / direction, last = (f.greatest + spill - origin) / direction;
    float entry = max(largest(min(first, last)), c.near), exit = min(-largest(-max(first, last)), c.far);
    return FogWalk(origin + direction * entry, direction, entry, 0.0, exit - entry, 1.0 / voxels, (c.width + c.spread * entry) * voxels, c.spread * voxels);
}

// A stretch of a walk that is all empty, or all in one brick. It is sampled in the middle of each of some equal steps.
struct FogSpan {
    uint slot;
    int steps; // 0 if it is empty
    vec3 first, stride;
    float start, stepLength;
};

// Takes the next span, with steps of at most some voxels of its level, and no more steps than some.
FogSpan nextFogSpan(FogVolume f, inout FogWalk w, float voxelsPerStep, float mostSteps) {
    uint level = min(uint(log2(max(w.width + w.spread * w.done, 1.0))), f.lastLevel), bits;
    float scale = exp2(-float(level)), longest = voxelsPerStep * w.voxel / scale;
    vec3 direction = w.direction * scale, point = pointOfLevel(w.origin + w.direction * w.done, level);
    // A point on a face belongs to the cube that the ray is entering.
    vec3 probe = point + sign(direction) * (2e-3 + 1e-6 * largest(f.greatest));
    uint found = findBrick(f, level, probe, bits);
    float side = float(1u << bits);
    vec3 corner = floor(probe / side) * side;
    float span = min(-largest((point - corner - side * step(0.0, direction)) / direction), w.end - w.done);
    float steps = found == 0u ? 0.0 : min(ceil(span / longest), mostSteps);
    if (found != 0u) span = min(span, steps * longest);
    float stepLength = span / max(steps, 1.0), start = w.done;
    w.done = span >= w.end - w.done ? w.end : w.done + span;
    return FogSpan(found - 1u, int(steps), point - corner + direction * (0.5 * stepLength), direction * stepLength, start, stepLength);
}

vec3 pointOfStep(FogSpan s, int i) { return clamp(s.first + s.stride * float(i), 0.0, 8.0); }

// The optical depth along a cone in one volume, up to a limit. If it reaches the limit, stop is how far along, and else FOG_FAR.
float walkFog(FogVolume f, FogCone c, float limit, out float stop) {
    FogWalk w = beginFogWalk(f, c);
    float depth = 0.0;
    stop = FOG_FAR;
    for (int spans = 0; spans < MOST_FOG_SPANS && w.done < w.end && depth < limit; spans++) {
        FogSpan s = nextFogSpan(f, w, 1.5, 4.0);
        for (int i = 0; i < s.steps; i++) {
            float added = f.extinction * s.stepLength * readFog(f, s.slot, pointOfStep(s, i));
            if (depth < limit && depth + added >= limit) stop = w.entry + s.start + s.stepLength * (float(i) + (limit - depth) / added);
            depth += added;
            if (i + 1 == s.steps) break;
        }
        if (w.done >= w.end || depth >= limit) break;
    }
    return min(depth, limit);
}

// The optical depth along a cone in all volumes, up to a limit.
float fogDepth(FogCone c, float limit) {
    float depth = 0.0, stop;
    for (int v = 0; v < fogCount; v++) {
        depth += walkFog(fogs.at[v], c, limit - depth, stop);
        if (v + 1 == fogCount) break;
    }
    return depth;
}

// The share of light that fog lets along a cone.
float fogTransmittance(vec3 origin, vec3 direction, float far, float spread) {
    float depth = fogDepth(FogCone(origin, direction, 0.0, far, 0.0, spread), FOG_OPAQUE);
    return depth < 0.999 * FOG_OPAQUE ? exp(-depth) : 0.0;
}

float distanceToLight(Light light, vec3 position) { return light.kind == LIGHT_DIRECTIONAL ? FOG_FAR : distance(light.position, position); }

// The share of a light that fog lets through to a surface.
float fogShadow(Light light, vec3 position, vec3 toLight) {
    return fogTransmittance(position, toLight, light.shadowCount != 0 ? distanceToLight(light, position) : 0.0, 0.02);
}

// The cone from the camera through a pixel.
FogCone fogConeOfPixel(vec2 pixel) {
    FogCone c;
    cameraRay(pixel, c.origin, c.direction);
    float across = 2.0 * frame.halfHeight / frame.size.y;
    bool parallel = frame.orthographic != 0u;
    return FogCone(c.origin, c.direction, frame.near / dot(c.direction, frame.forward), FOG_FAR, parallel ? across : 0.0, parallel ? 0.0 : across);
}

// The share of light that fog lets through to a pixel from some depth.
float fogTransmittanceToEye(vec2 pixel, float depth) {
    FogCone c = fogConeOfPixel(pixel);
    c.far = depth / dot(c.direction, frame.forward);
    return exp(-fogDepth(c, FOG_OPAQUE));
}

#endif

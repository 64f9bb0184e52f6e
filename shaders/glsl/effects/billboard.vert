#version 460
// Turns billboards to the camera, and lights their corners.
// variant view:
// variant shadow: -DSHADOW
// keep functions

#include "effects/billboard.glsl"
#include "effects/billboard_varyings.glsl"
#include "effects/quads.glsl"
#include "effects/sheet.glsl"
#include "light/shadows.glsl"
#include "light/sky.glsl"

layout(constant_id = 0) const bool translucent = false;
layout(constant_id = 1) const bool anyLit = false;

layout(set = 1, binding = 0) readonly buffer Billboards { Billboard at[]; } billboards;
layout(set = 1, binding = 1) readonly buffer Looks { Look at[]; } looks;
#ifdef SHADOW
layout(push_constant) uniform Kept { uint count; } kept;
#define BILLBOARD_AT(i) billboards.at[i]
#else
layout(set = 1, binding = 2) readonly buffer Order { uvec2 at[]; } order;
layout(set = 1, binding = 3) readonly buffer Kept { uint count; } kept;
#define BILLBOARD_AT(i) billboards.at[order.at[i].y]
#endif

layout(location = 0) out BILLBOARD_VARYINGS vertex;

// The width in pixels below which a translucent billboard grows fainter in place of smaller, so that it does not flicker.
const float LEAST_WIDTH = 1.0;

vec3 directionOr(vec3 v, vec3 otherwise) { return dot(v, v) > 1e-12 ? normalize(v) : otherwise; }

// The billboard's right and up: Akenine-Möller et al., "Real-Time Rendering", on billboarding.
mat2x3 axesOf(Billboard b, Look look, inout vec2 size) {
#ifndef SHADOW // a point light has six view planes, and its shadows must meet
    if (look.orientation == ORIENT_VIEW_PLANE) return mat2x3(frame.right, frame.up);
#endif
    vec3 toEye = directionToEye(b.position), up = look.orientation == ORIENT_AXIAL ? look.axis : frame.up;
    if (look.orientation == ORIENT_VELOCITY) {
        vec3 velocity = velocityOf(b), across = velocity - toEye * dot(velocity, toEye);
        size.y += look.stretch * length(across);
        up = directionOr(across, up);
    }
    vec3 right = directionOr(cross(up, toEye), basisAround(up)[0]);
    return mat2x3(right, look.orientation == ORIENT_AXIAL ? up : cross(toEye, right));
}

// Irradiance over π on a ball of smoke or leaves, which light wraps round and shines through.
vec3 lightOnBall(vec3 position, vec3 normal, float radius) {
    vec3 sum = skyIrradiance(normal) + volumeIrradiance(position);
    for (int i = 0; i < lightCount; i++) {
        Light light = lights.at[i];
        vec3 toLight, arriving = illuminance(light, position, toLight);
        float apart = light.kind == LIGHT_DIRECTIONAL ? 1e18 : distance(light.position, position);
        arriving *= (0.55 + 0.45 * dot(normal, toLight)) / (PI * (1.0 + square(radius / max(apart, 1e-6))));
        // A solid billboard is in the shadow map itself, so it looks from beyond its own reach.
        float clearance = translucent ? 0.0 : min(2.0 * radius, 0.5 * apart);
        sum += arriving * lightVisibility(light, position + toLight * clearance, toLight, toLight);
    }
    return sum;
}

void main() {
    gl_Position = NOWHERE;
    if (QUAD_INDEX >= kept.count) return;
    Billboard b = BILLBOARD_AT(QUAD_INDEX);
    Look look = looks.at[lookOf(b)];
    if (b.size.x == 0.0) return;
    vec4 tint = vec4(unpackHalf2x16(b.tint.x), unpackHalf2x16(b.tint.y));
    tint.a = min(tint.a, 1.0);

    vec2 size = b.size;
    mat2x3 axes = axesOf(b, look, size);
    if (translucent) {
        float pixel = 2.0 * frame.halfHeight / frame.size.y * (frame.orthographic != 0u ? 1.0 : viewDepth(b.position));
        vec2 growth = max(LEAST_WIDTH * pixel / max(abs(size), 1e-18), 1.0);
        size *= growth;
        tint.a /= growth.x * growth.y;
    }
    float cosine = b.rotation == 0.0 ? 1.0 : cos(b.rotation), sine = sin(b.rotation);
    axes = axes * mat2(cosine, sine, -sine, cosine);
    vec2 corner = (QUAD_UV - 0.5) * vec2(1.0, -1.0);
    vec3 center = b.position - axes * (unpackHalf2x16(b.pivot) * size), position = center + axes * (corner * size);

    gl_Position = frame.worldToClip * vec4(position, 1.0);
    if (frame.orthographic != 0u) gl_Position.z = max(gl_Position.z, 1e-6); // a particle may stray beyond the scene's bounds
    vertex.uv = QUAD_UV;
    vertex.depth = viewDepth(position);
    vertex.opacity = tint.a;
    vertex.frames = framesAt(b.frame + look.frameShift, look.frames);
    vertex.sheet = look.sheet;
    vertex.hiding = look.hiding;
    vertex.edge = translucent ? look.softness : look.cutoff;
    vertex.tint = tint.rgb;
    vertex.normal = cross(axes[0], axes[1]);
    vertex.lit = look.lit;
#ifndef SHADOW
    if (anyLit) {
        vec3 normal = normalize(axes * corner + 0.5 * vertex.normal);
        if (look.lit > 0.0) tint.rgb *= lightOnBall(mix(center, position, 0.6), normal, 0.5 * max(abs(size.x), abs(size.y)));
    }
    float clearness = fogClearnessAt(fogThins || hasFogMap ? position : center);
    vertex.gain = expose(tint.rgb * clearness);
    vertex.haze = expose(frame.fogColor * ((1.0 - clearness) * look.hiding));
#endif
}

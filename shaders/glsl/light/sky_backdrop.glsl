// The sky where the camera sees it, which the scene may blur without changing its light.
#ifndef SKY_BACKDROP_GLSL
#define SKY_BACKDROP_GLSL

#include "lib/cube.glsl"
#include "lib/spline.glsl"
#include "light/sky.glsl"

layout(constant_id = 290) const bool blursSky = false; // skyBlur is above 0

// A whole level of the skybox through a cubic B-spline. Near an edge the splines of the faces that meet there are blended.
vec3 smoothSkybox(vec3 direction, float level) {
    float size = max(floor(0.5 * PI / sky.texelAngle * exp2(-level) + 0.5), 1.0);
    vec3 shares = smoothstep(max(1.0 - 2.0 / size, 0.5), 1.0, abs(direction) / largest(abs(direction))), sum = vec3(0.0);
    for (int axis = 0; axis < 3; axis++) {
        if (shares[axis] == 0.0) continue;
        int face = 2 * axis + int(direction[axis] < 0.0);
        vec3 center = faceDirection(face, vec2(0.0)), right = faceDirection(face, vec2(1.0, 0.0)) - center, down = faceDirection(face, vec2(0.0, 1.0)) - center;
        vec2 before, point = vec2(dot(direction, right), dot(direction, down)) / abs(direction[axis]);
        vec4 at = 2.0 * splineTaps(0.5 + 0.5 * point, vec2(size), before) - 1.0;
        vec3 above = mix(SAMPLE_CUBE(skyboxCube, center + at.z * right + at.y * down, level), SAMPLE_CUBE(skyboxCube, center + at.x * right + at.y * down, level), before.x);
        vec3 below = mix(SAMPLE_CUBE(skyboxCube, center + at.z * right + at.w * down, level), SAMPLE_CUBE(skyboxCube, center + at.x * right + at.w * down, level), before.x);
        sum += shares[axis] * mix(below, above, before.y);
    }
    return sum / (shares.x + shares.y + shares.z);
}

// The sky as skyReflection gives it for a roughness of skyBlur, but smooth enough to fill the picture.
vec3 blurredSky(vec3 direction, float angle) {
    float lobe = specularLevel(frame.skyBlur, sky.specularLevels), rough = min(square(lobe), 1.0);
    vec3 radiance = rough * READ_CUBE(specularCube, direction, max(lobe, 1.0));
    float level = log2(max(2.0 * square(frame.skyBlur) / sky.texelAngle, 1.0));
    for (float whole = floor(level); rough < 1.0 && whole < level + 1.0; whole++) {
        vec3 core = whole > 0.0 ? smoothSkybox(direction, whole) : READ_CUBE(skyboxCube, direction, log2(max(angle / sky.texelAngle, 1.0)));
        radiance += (1.0 - rough) * (1.0 - abs(level - whole)) * core;
    }
    return frame.skyScale * radiance;
}

// The sky along a ray that nothing has reflected, averaged over a cone that is this many radians across.
vec3 skyBackdrop(vec3 origin, vec3 direction, float angle) {
    if (blursSky) return behindFog(blurredSky(toSky(direction), angle), origin, direction);
    return skyBackground(origin, direction, angle);
}

#endif

// The depths of a pixel's samples. At an outline, fog is gathered up to the nearest of them and up to the farthest.
#ifndef FOG_DEPTHS_GLSL
#define FOG_DEPTHS_GLSL

layout(set = 1, binding = 4) uniform DEPTH sceneDepth;

float storedDepth(int sampleIndex) { return texelFetch(sceneDepth, ivec2(gl_FragCoord.xy), sampleIndex).r; }

// As they are stored: the nearest, and the farthest.
vec2 storedDepthRange() {
    vec2 range = vec2(0.0, 1.0);
    for (int i = 0; i < SAMPLES; i++) range = vec2(max(range.x, storedDepth(i)), min(range.y, storedDepth(i)));
    return range;
}

#endif

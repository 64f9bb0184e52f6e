// What billboard.vert hands to the fragment shaders.
#ifndef BILLBOARD_VARYINGS_GLSL
#define BILLBOARD_VARYINGS_GLSL

// A texel t shows as t.rgb * gain + t.a * haze, times opacity. Frames is from framesAt.
#define BILLBOARD_VARYINGS Varyings { \
    vec2 uv; float depth; vec3 gain; vec3 haze; \
    flat float opacity; flat vec3 frames; flat int sheet; flat float hiding; flat float edge; \
    flat vec3 tint; flat vec3 normal; flat float lit; }

#endif

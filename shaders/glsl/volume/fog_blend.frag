#version 460
// Lays one of the two results of fog_view.frag over the samples that are nearer to its depth than to the other's.
// variant single: -DSAMPLES=1 -DDEPTH=texture2D
// variant multi: -DSAMPLES=4 -DDEPTH=texture2DMS

#extension GL_EXT_samplerless_texture_functions : require
#include "volume/fog_depths.glsl"

layout(push_constant) uniform Params { int layer; } params;
layout(set = 1, binding = 5) uniform texture2DArray fogPicture;
layout(location = 0) out vec4 color;

void main() {
    color = texelFetch(fogPicture, ivec3(gl_FragCoord.xy, params.layer), 0);
#if SAMPLES > 1
    vec2 range = storedDepthRange();
    int mask = 0;
    for (int i = 0; i < SAMPLES; i++) mask |= int(storedDepth(i) >= 0.5 * (range.x + range.y) == (params.layer == 0)) << i;
    gl_SampleMask[0] = mask;
#endif
}

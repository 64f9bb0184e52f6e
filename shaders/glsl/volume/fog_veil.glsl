// Puts a blended surface behind the fog that is in front of it, although the picture under it already has all of that fog.
#ifndef FOG_VEIL_GLSL
#define FOG_VEIL_GLSL

#include "volume/fog.glsl"

layout(set = 0, binding = 50) uniform texture2DArray fogPicture;

// Color is premultiplied, and tint is the share of the picture that it lets through even so. The fog
// in front is taken to have the mean colour of all of the pixel's.
vec4 veiledByFog(vec4 color, vec3 tint, vec3 position) {
    vec4 whole = texelFetch(sampler2DArray(fogPicture, skySampler), ivec3(gl_FragCoord.xy, 1), 0);
    float clear = fogTransmittanceToEye(gl_FragCoord.xy, viewDepth(position));
    return vec4(color.rgb * clear + (color.a - tint) * whole.rgb * saturate((1.0 - clear) / max(whole.a, 1e-4)), color.a);
}

#endif

// What a fragment of a blended or glass surface adds to its pixel.
#ifndef LAYER_SHADE_GLSL
#define LAYER_SHADE_GLSL

#include "raster/shade.glsl"
#include "raster/refraction.glsl"
#include "volume/fog_veil.glsl"

vec4 premultiplied(vec4 color, Surface s) {
    if (alphaMode == ALPHA_BLEND) return color * s.baseColor.a;
    if (alphaMode == ALPHA_ADDITIVE) return vec4(color.rgb * s.baseColor.a, 0.0);
    return color;
}

// Its own colour, premultiplied. Glass also has a tint, whose alpha is 1, and the colour that lies behind it.
vec4 shadeLayer(out vec4 tint, out vec4 behind) {
    Point p = fragmentPoint();
    Surface s = surfaceAt(p);
    tint = behind = vec4(0.0);
    vec4 color;
    if (showsLight) {
        Lobes l;
        color = premultiplied(shade(p, s, l), s);
        if (hasTransmission && isLit) {
            float alpha = alphaMode == ALPHA_BLEND ? s.baseColor.a : 1.0;
            tint = vec4(passedBy(l) * alpha, 1.0);
            behind = behindGlass(p.position, p.toEye, s, l);
            if (alphaMode == ALPHA_BLEND) behind = mix(behindExit(p.position, p.toEye, l.normal, 0.0, 1.0, 0.0), behind, alpha);
        }
        if (fogCount > 0) color = veiledByFog(color, tint.rgb, p.position);
    } else {
        color = premultiplied(property(views & 15, p, s), s);
    }
    if (alphaMode == ALPHA_MASK && s.baseColor.a < material.alphaCutoff) tint = color = vec4(0.0);
    return color;
}

#endif

// Filters that follow the ellipse which a round pixel makes in the texture.
#ifndef FILTER_ELLIPSE_GLSL
#define FILTER_ELLIPSE_GLSL

#include "lib/common.glsl"

// A longer ellipse is widened, which bounds the taps however flat the view.
const float MAX_ELONGATION = 16.0;

// The diameters, in texels, of a pixel's footprint. Neither is under one texel.
struct Ellipse {
    vec2 along; // the major axis, at unit length
    float major, minor;
};

// From the eigenvalues of J Jᵀ, where J's columns are the steps dx and dy.
Ellipse ellipseOf(vec2 dx, vec2 dy) {
    dx = clamp(dx, -1e6, 1e6);
    dy = clamp(dy, -1e6, 1e6);
    vec2 squares = dx * dx + dy * dy;
    float shear = dx.x * dx.y + dy.x * dy.y, difference = 0.5 * (squares.x - squares.y);
    float spread = sqrt(difference * difference + shear * shear);
    float major = sqrt(0.5 * (squares.x + squares.y) + spread);
    float minor = abs(dx.x * dy.y - dx.y * dy.x) / max(major, 1e-6);
    vec2 along = difference >= 0.0 ? vec2(difference + spread + 1e-6, shear) : vec2(shear, spread - difference + 1e-6);
    return Ellipse(normalize(along), max(major, 1.0), max(max(minor, major / MAX_ELONGATION), 1.0));
}

float felineProbes(Ellipse e) { return min(floor(2.0 * e.major / e.minor - 0.5), MAX_ELONGATION); }

// Fewer probes than the ellipse calls for are widened to fill it.
float felineLevel(Ellipse e) { return log2(max(e.minor, 2.0 * e.major / (MAX_ELONGATION + 1.0))); }

// Whether nothing will be made of the filter's result.
#ifndef PROBES_ONCE
#define PROBES_ONCE false
#endif

// Trilinear probes along the major axis, under a Gaussian: McCormack et al., "Feline", 1999.
vec4 filterFeline(texture2D image, sampler reader, vec2 size, vec2 uv, Ellipse e) {
    float probes = felineProbes(e), level = felineLevel(e);
    if (PROBES_ONCE) probes = 1.0;
    float spacing = (e.major - e.minor) / max(probes - 1.0, 1.0);
    vec4 sum = vec4(0.0);
    float total = 0.0;
    for (float i = 0.0; i < probes; i++) {
        float offset = (i - 0.5 * (probes - 1.0)) * spacing;
        float weight = exp(-2.0 * square(offset / e.major));
        sum += weight * textureLod(sampler2D(image, reader), uv + e.along * offset / size, level);
        total += weight;
        if (i + 1.0 >= probes) break; // or lavapipe would take one more, and throw it away
    }
    return sum / total;
}

// The level at which the minor axis is one to two texels.
float ewaLevel(Ellipse e) { return floor(log2(e.minor)); }

// The Gaussian is exp(-EWA_SHARPNESS r²), cut off at a radius of one pixel.
const float EWA_SHARPNESS = 4.0;
const float EWA_MAX_RADIUS = 2.0 * MAX_ELONGATION; // texels: at most 65 rows and about 270 taps

// Every texel inside the ellipse: Greene and Heckbert, "Creating Raster Omnimax Images ... Using the Elliptical Weighted Average Filter", 1986.
vec4 filterEWA(texture2D image, sampler reader, vec2 size, float levels, vec2 uv, Ellipse e) {
    float level = min(ewaLevel(e), levels - 1.0);
    if (e.major <= 1.0) return textureLod(sampler2D(image, reader), uv, 0.0);
    vec2 levelSize = max(floor(size * exp2(-level) + 1e-3), 1.0);
    vec2 major = e.along * e.major * levelSize / size, minor = vec2(-e.along.y, e.along.x) * e.minor * levelSize / size;
    major *= min(1.0, EWA_MAX_RADIUS / length(major));
    minor *= min(1.0, 2.0 / length(minor));

    // A texel at (u, v) from the centre is at r² = (v / height)² + ((u - slope v) / width)².
    float heightSquared = major.y * major.y + minor.y * minor.y, height = sqrt(heightSquared);
    float slope = (major.x * major.y + minor.x * minor.y) / heightSquared;
    float width = abs(major.x * minor.y - major.y * minor.x) / height;
    vec2 centre = uv * levelSize - 0.5, origin = floor(centre);
    centre -= origin;

    vec4 sum = vec4(0.0);
    float total = 0.0;
    for (float row = ceil(centre.y - height); row <= centre.y + height; row++) {
        float v = row - centre.y, rowSquared = v * v / heightSquared;
        float middle = centre.x + slope * v, reach = width * sqrt(max(1.0 - rowSquared, 0.0));
        for (float column = ceil(middle - reach); column <= middle + reach; column++) {
            float weight = exp(-EWA_SHARPNESS * (rowSquared + square((column - middle) / width))) - exp(-EWA_SHARPNESS);
            sum += weight * textureLod(sampler2D(image, reader), (origin + vec2(column, row) + 0.5) / levelSize, level);
            total += weight;
        }
    }
    return total > 1e-4 ? sum / total : textureLod(sampler2D(image, reader), uv, level);
}

#endif

// Fits two endpoints, and an index for each texel, to a part of a block. Every mode of BC1 and BC7 is a few such lines.
//
// The search alternates between the nearest indices and the endpoints of least squares, and restarts from stretched
// and shaken endpoints. Each step measures the error of the very texels that a decoder will give.
#ifndef BLOCK_LINE_GLSL
#define BLOCK_LINE_GLSL

#include "compute/block_moments.glsl"

// The including shader says how a decoder mixes endpoints: by this weight, adding ROUNDING and then rounding down.
float weightOf(float index, float steps);

const float STRETCH = 3.0, SHAKE = 0.6; // how far a restart moves the ends: in steps of an index, and of a code
const float WRONG_SIDE = 1e7; // the error of an alpha that crosses the cutoff

const bool BOTH_SIDES = quality != FAST || hasCutoff;

const int NO_PARITY = 0, SHARED_PARITY = 1, OWN_PARITY = 2; // a lowest bit that an endpoint's channels have in common

struct Line {
    uint members;   // a bit for each texel
    vec4 channels;  // 1 for those that it holds
    vec4 bits;      // of an endpoint, with its parity
    int parity;
    float steps;    // the greatest index
    bool keepAlpha; // all texels have one alpha, which must not change
};

struct Fit {
    vec4 low, high; // codes of the line's bits
    vec4 indices;   // a row of the block in each, four bits a texel; zero for texels that are not members
    float error;
};

// How much the channels of an unrounded code lean towards odd numbers.
float oddness(vec4 code, vec4 weights) { return dot(abs(0.5 * code - roundEven(0.5 * code)) - 0.25, weights); }

vec4 nearestCode(vec4 code, vec4 top, float stride, float odd) {
    return clamp(roundEven((code - odd) / stride) * stride, vec4(0.0), top - (stride - 1.0)) + odd;
}

float missOf(vec4 decoded, vec4 texel, vec4 weights) {
    vec4 difference = live(decoded - texel);
    float miss = dot(difference * difference, weights);
    if (hasCutoff && !allOpaque) miss += mix(0.0, WRONG_SIDE * weights.a, decoded.a >= params.cutoff != texel.a + 0.5 >= params.cutoff);
    return miss;
}

Fit fitLine(Line line, Moments moments, mat2x4 start, int tries) {
    // exp2 and division are not exact on every device.
    vec4 codes = vec4(ivec4(1) << ivec4(line.bits)), top = codes - 1.0, toCode = top * (1.0 / 255.0);
    vec4 widen = vec4(ivec4(0x10000) >> ivec4(line.bits)) * (1.0 / 256.0) + vec4(ivec4(0x10000) >> 2 * ivec4(line.bits)) * (1.0 / 256.0);
    float stride = line.parity == NO_PARITY ? 1.0 : 2.0, hasParity = stride - 1.0;
    vec4 weights = line.channels * vec4(1.0, 1.0, 1.0, line.keepAlpha ? 1e4 : 1.0), free = vec4(1.0, 1.0, 1.0, !line.keepAlpha);
    vec4 sum = moments.sum + moments.count * texels[0];
    float members[16];
    EACH_TEXEL(i) members[i] = float((line.members & 1u << i) != 0u);

    Fit best = Fit(vec4(0.0), vec4(0.0), vec4(0.0), NO_FIT);
    mat2x4 target = start, bestTarget = start;
    float coupling = 0.4;
    LOOP(turn) {
        // The high end makes up for the rounding of the low one.
        vec4 low = clamp(target[0], 0.0, 255.0) * toCode, high = clamp(target[1], 0.0, 255.0) * toCode;
        float odd = hasParity * float(oddness(low, weights) + (line.parity == SHARED_PARITY ? oddness(high, weights) : 0.0) > 0.0);
        vec4 lowCode = nearestCode(low, top, stride, odd);
        high = clamp(high - coupling * (lowCode - low), vec4(0.0), top);
        odd = line.parity == OWN_PARITY ? float(oddness(high, weights) > 0.0) : odd;
        vec4 highCode = nearestCode(high, top, stride, odd);
        low = floor(lowCode * widen);
        high = floor(highCode * widen);

        vec4 span = live((high - low) * line.channels), axis = span, base = (low + ROUNDING) * line.channels;
        axis *= line.steps / (dot(axis, axis) + 1e-6);
        float offset = dot(base - 0.5, axis), weightSum = 0.0, squareSum = 0.0, error = 0.0;
        vec4 weighted = vec4(0.0), indices = vec4(0.0);
        EACH_TEXEL(i) {
            // The projection gives the nearest index before a decoder rounds, and the one on its other side may be nearer after.
            float along = clamp(dot(live(texels[i]), axis) - offset, 0.0, line.steps) * members[i];
            float index = BOTH_SIDES ? floor(along) : roundEven(along), weight = weightOf(index, line.steps);
            float miss = missOf(floor(base + weight * span), texels[i], weights);
            if (BOTH_SIDES) {
                float next = min(index + members[i], line.steps), nextWeight = weightOf(next, line.steps);
                float nextMiss = missOf(floor(base + nextWeight * span), texels[i], weights);
                index = mix(index, next, nextMiss < miss), weight = mix(weight, nextWeight, nextMiss < miss), miss = min(miss, nextMiss);
            }
            error += miss * members[i];
            weightSum += weight;
            squareSum += weight * weight;
            weighted += weight * live(texels[i]);
            indices[i / 4] += index * float(1 << i % 4 * 4);
        }

        bool better = error < best.error;
        if (better) best = Fit(lowCode, highCode, indices, error);

        // Least squares, which keeps the span if all indices are the same.
        span = (moments.count * weighted - weightSum * sum + 1e-2 * span) / (moments.count * squareSum - weightSum * weightSum + 1e-2) * (free * line.channels);
        low = mix((sum - weightSum * span) / moments.count + (0.5 - ROUNDING), texels[0], equal(free, vec4(0.0)));
        coupling = min((weightSum - squareSum) / (squareSum + 1e-2), 2.0);
        bestTarget = mat2x4(mix(bestTarget[0], low, bvec4(better)), mix(bestTarget[1], low + span, bvec4(better)));

        // The shakes are a Kronecker sequence, the same for every block. They lean outwards, since least squares pulls in.
        float shake = float(turn);
        vec4 along = (bestTarget[1] - bestTarget[0]) * max(STRETCH / line.steps, 0.25), across = free * widen * (SHAKE * stride);
        vec4 shakenLow = bestTarget[0] + (fract(shake * 0.3774) - 0.7) * along + (fract(shake * vec4(0.2071, 0.3660, 0.1180, 0.3229)) - 0.5) * across;
        vec4 shakenHigh = bestTarget[1] + (fract(shake * 0.2849) - 0.3) * along + (fract(shake * vec4(0.1583, 0.3028, 0.0616, 0.1794)) - 0.5) * across;
        bvec4 restart = bvec4((turn & 1) == 1);
        target = mat2x4(mix(low, shakenLow, restart), mix(low + span, shakenHigh, restart));
        UNTIL(turn, tries);
    }
    return best;
}

#endif

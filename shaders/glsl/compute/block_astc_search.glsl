// The search that ASTC and UASTC share. Each mode in a list gets a short fit, and the best few get a long one.
// A fit takes turns: it rounds the ends, chooses the weights, and solves for the ends by least squares.
//
// What is unrolled uses mix and never branches: SwiftShader takes minutes to compile a thousand branches.
#ifndef BLOCK_ASTC_SEARCH_GLSL
#define BLOCK_ASTC_SEARCH_GLSL
#include "compute/block_astc_ends.glsl"
#include "compute/block_astc_rank.glsl"
#include "compute/block_uastc_bc7.glsl"

const int SHORT_TURNS = quality == BEST ? 4 : 2;
const int LONG_TURNS = quality == FAST ? 4 : quality == NORMAL ? 10 : 32;
const int FINALISTS = quality == BEST ? 4 : (quality == NORMAL ? 1 : 0) + (UNIVERSAL ? 0 : 1);
const float WRONG_SIDE = 1e7; // the error of alpha that crosses the cutoff
const float BC7_SHARE = 0.75; // how much UASTC's error in BC7 counts beside its own

// A decoder gives floor(GAIN × the mix + ROUNDING). UASTC takes the top of 16 bits, and so does ASTC in sRGB.
// Linear ASTC goes through half floats, which are cut short.
const float GAIN = UNIVERSAL ? 257.0 / 256.0 : 1.0;
#define ROUNDING (UNIVERSAL ? 1.0 / 512.0 : srgb ? 0.5 + 1.0 / 512.0 : 0.47)

bool hasAlpha, gray; // of the whole block
float edge;          // halfway between the cutoff and the code below it

// The colours of one subset.
struct Line {
    vec4 start, span; // with the decoder's gain and rounding
    mat2x4 across;    // takes a texel less the low end to an index in each plane
    vec4 low, apart;  // apart is 1 in the channel of the second plane
    vec3 scale;
    vec3 alpha; // without them: the start, and the span in each plane
};

Line lineOf(Ends colors, vec4 apart, vec3 scale) {
    vec4 span = colors.high - colors.low, first = span * (1.0 - apart), second = span * apart;
    mat2x4 across = mat2x4(first * (scale.x / max(dot(first, first), 0.5)), second * (scale.x / max(dot(second, second), 0.5)));
    vec4 start = colors.low * GAIN + ROUNDING;
    return Line(start, span * (GAIN / 64.0), across, start - 0.5, apart, scale, vec3(colors.low.a, first.a / 64.0, second.a / 64.0));
}

vec4 colorAt(Line line, vec2 weights) { return floor(line.start + line.span * mix(weights.xxxx, weights.yyyy, equal(line.apart, vec4(1.0)))); }

vec4 errorsAt(Line line, vec2 weights, vec4 texel) {
    vec4 miss = colorAt(line, weights) - texel, errors = miss * miss;
    // Alpha must be on the right side before it is rounded, since decoders round in different ways.
    float alpha = line.alpha.x + dot(line.alpha.yz, weights);
    errors.a += mix(0.0, float((alpha - edge) * sign(texel.a - edge) < 0.5) * WRONG_SIDE, hasCutoff);
    return errors;
}

// Returns a texel's weight in each plane: the better of the two that it lies between.
vec2 weigh(Line line, vec4 texel, out float error) {
    vec2 below = clamp(floor((texel - line.low) * line.across), 0.0, line.scale.x - 1.0);
    vec4 weights = valueAt(vec4(below, below + 1.0), line.scale, 64.0);
    vec4 lower = errorsAt(line, weights.xy, texel), change = errorsAt(line, weights.zw, texel) - lower;
    vec2 gain = change * mat2x4(1.0 - line.apart, line.apart);
    error = total(lower) + min(gain.x, 0.0) + min(gain.y, 0.0);
    return mix(weights.xy, weights.zw, lessThan(gain, vec2(0.0)));
}

// Returns the error of a subset, and the ends that would suit the weights that it gave. For UASTC the error in BC7 counts too.
float measure(Ends colors, Mode mode, vec4 apart, uint mask, Moments moments, out Aim aim) {
    Line line = lineOf(colors, apart, mode.weights.scale), inBC7 = line;
    inBC7.start = transcodedEnd(colors.low, mode.bc7Mode, apart) + 0.5;
    inBC7.span = (transcodedEnd(colors.high, mode.bc7Mode, apart) + 0.5 - inBC7.start) / 64.0;
    float error = 0.0;
    vec2 sums = vec2(0.0), squares = vec2(0.0);
    vec4 products = vec4(0.0);
    bvec4 second = equal(line.apart, vec4(1.0));
    EACH_TEXEL(i) {
        float own;
        vec2 weights = weigh(line, texels[i], own) * inMask(mask, i);
        if (UNIVERSAL) {
            vec4 miss = colorAt(inBC7, vec2(transcodedWeight(weights.x, mode.bc7Mode), weights.y)) - texels[i];
            own += BC7_SHARE * dot(miss, miss);
        }
        error += own * inMask(mask, i);
        sums += weights;
        squares += weights * weights;
        products += mix(weights.xxxx, weights.yyyy, second) * texels[i];
    }
    vec4 sum = mix(sums.xxxx, sums.yyyy, second) / 64.0, square = mix(squares.xxxx, squares.yyyy, second) / 4096.0;
    vec4 mean = meanOf(moments);
    // A slight pull towards the present span settles the case of equal weights.
    const float PULL = 1e-3;
    vec4 span = (products / 64.0 - sum * mean + PULL * 64.0 * line.span) / (square - sum * sum / moments.count + PULL);
    vec4 low = mean - span * sum / moments.count;
    // Where a channel hardly varies, the decoder's rounding does not average out.
    vec4 shift = (0.5 - ROUNDING - (GAIN - 1.0) * mean) * min(abs(span) * 0.5, 1.0);
    aim = Aim(Ends(low + shift, low + span + shift), moments.count - 2.0 * sum + square + PULL, sum - square, square + PULL);
    return error;
}

// The ends of the texels along the principal axis and, in the second plane, along its channel.
Ends extentOf(uint mask, Moments moments, vec4 apart) {
    mat2x4 axes = mat2x4(principalAxis(scatterOf(moments, 1.0 - apart)), apart);
    vec4 mean = meanOf(moments);
    vec2 least = vec2(0.0), most = vec2(0.0);
    EACH_TEXEL(i) {
        vec2 along = mix(vec2(0.0), (texels[i] - mean) * axes, bvec2((mask & 1u << i) != 0u));
        least = min(least, along);
        most = max(most, along);
    }
    return Ends(mean + axes * least, mean + axes * most);
}

// Returns ends near those given, to leave a local minimum. They move along the line, and a little off it.
// The amounts are Roberts's R sequence, the same for every block, so equal blocks give equal bytes.
Ends shaken(Ends ends, Mode mode, int turn) {
    float n = float(turn / 2);
    vec2 along = (fract(0.5 + n * vec2(0.7548777, 0.5698403)) - 0.5) / (mode.weights.scale.x + 1.0);
    vec4 off = fract(0.5 + n * vec4(0.8566749, 0.7338919, 0.6287067, 0.5385973)) - 0.5;
    vec4 span = ends.high - ends.low;
    return Ends(ends.low + span * along.x + off, ends.high + span * along.y + off.wxyz);
}

// Keeps gray gray, and opaque opaque.
Ends tied(Ends e) {
    if (gray) e = Ends(e.low.rrra, e.high.rrra);
    if (!hasAlpha) e = Ends(vec4(e.low.rgb, 255.0), vec4(e.high.rgb, 255.0));
    return e;
}

uvec2 packEnds(Ends e) { return uvec2(packUnorm4x8(e.low / 255.0), packUnorm4x8(e.high / 255.0)); }

Ends unpackEnds(uvec2 e) { return Ends(roundEven(unpackUnorm4x8(e.x) * 255.0), roundEven(unpackUnorm4x8(e.y) * 255.0)); }

// Returns the error of a subset. The result is its colours, then its stored values.
float fit(Mode mode, uint mask, vec4 apart, int turns, out uvec4 result) {
    Moments moments = momentsOf(mask);
    Aim aim = Aim(extentOf(mask, moments, apart), vec4(2.0), vec4(1.0), vec4(2.0)), bestAim = aim;
    float least = NO_FIT;
    [[dont_unroll]] for (int turn = 0; turn < turns; turn++) {
        if (turn >= 2 && turn % 2 == 0) {
            aim = bestAim;
            aim.ends = shaken(aim.ends, mode, turn);
        }
        aim.ends = tied(aim.ends);
        Ends stored, colors = tied(roundEnds(aim, mode, stored));
        float error = measure(colors, mode, apart, mask, moments, aim);
        if (error < least) {
            least = error;
            bestAim = aim;
            result = uvec4(packEnds(colors), packEnds(stored));
        }
    }
    return least;
}

struct Encoding {
    int mode;
    int choice; // an index into table.patterns, or the channel of the second plane
    uvec4 first, second, third; // what fit gave for each subset
};

uint patternOf(Mode mode, int choice) { return mode.subsets > 1 ? table.patterns[choice] : 0u; }

vec4 apartOf(Mode mode, int choice) { return onlyChannel(mode.planes == 2 ? choice : -1); }

// Rounds the texels to whole codes, and notes their kind. True if they are of one colour.
bool surveyTexels() {
    vec4 least = vec4(255.0), most = vec4(0.0);
    vec2 hue = vec2(0.0);
    edge = params.cutoff - 0.5;
    EACH_TEXEL(i) {
        float ceiling = mix(255.0, params.cutoff - 1.0, texels[i].a < params.cutoff);
        texels[i] = min(roundEven(texels[i]), vec4(255.0, 255.0, 255.0, ceiling));
        least = min(least, texels[i]);
        most = max(most, texels[i]);
        hue += abs(texels[i].rg - texels[i].gb);
    }
    hasAlpha = least.a < 255.0;
    gray = hue == vec2(0.0);
    return least == most;
}

Encoding search() {
    Moments whole = momentsOf(ALL_TEXELS);
    uvec2 sides = splits(whole);
    uvec2 byChannel = tagsOf(rankChannels(whole, hasAlpha ? 4 : 3)), byPattern[PATTERN_SETS] = {uvec2(0u), uvec2(0u), uvec2(0u)};
    [[dont_unroll]] for (int set = 0; set < (!UNIVERSAL ? 2 : quality == FAST ? 1 : 3); set++) {
        int few = quality == FAST ? (UNIVERSAL ? 0 : 6) : quality == NORMAL && !UNIVERSAL ? 16 : 32;
        int group = UNIVERSAL ? 6 : quality == FAST ? 128 : quality == NORMAL ? 32 : 4;
        uvec2 ranks = tagsOf(rankPatterns(table.patternSets[set], whole, sides, few, group));
        [[unroll]] for (int i = 0; i < PATTERN_SETS; i++) byPattern[i] = i == set ? ranks : byPattern[i];
    }

    ivec4 list = table.lists[2 * int(gray) + int(hasAlpha)];
    int end = list[1 + quality];
    uvec4 finalists = NO_RANKS;
    Encoding best;
    float least = NO_FIT;
    [[dont_unroll]] for (int trial = list.x; trial < end + FINALISTS && least > 0.0; trial++) {
        Encoding e = Encoding(trial < end ? trial : tagAt(finalists, trial - end), 0, uvec4(0u), uvec4(0u), uvec4(0u));
        Mode mode = table.modes[e.mode];
        uvec2 ranks = mode.ranking == 0 ? byPattern[0] : mode.ranking == 1 ? byPattern[1] : mode.ranking == 2 ? byPattern[2] : byChannel;
        e.choice = mode.ranking == ALPHA_APART ? 3 : tagAt(ranks, mode.rank);
        uint pattern = patternOf(mode, e.choice);
        float error = 0.0;
        [[dont_unroll]] for (int subset = 0; subset < mode.subsets; subset++) {
            uvec4 result;
            error += fit(mode, subsetMask(pattern, subset), apartOf(mode, e.choice), trial < end ? SHORT_TURNS : LONG_TURNS, result);
            e.first = subset == 0 ? result : e.first;
            e.second = subset == 1 ? result : e.second;
            e.third = result;
        }
        if (trial < end) enter(finalists, error, trial);
        if (error < least) {
            least = error;
            best = e;
        }
    }
    return best;
}

uvec4 resultOf(Encoding e, int subset) { return subset == 0 ? e.first : subset == 1 ? e.second : e.third; }

// The weights of the chosen encoding, from 0 to 64: a byte for each texel, for each plane.
uvec4 firstWeights = uvec4(0u), secondWeights = uvec4(0u);

uint weightAt(int texel, int plane) { return (plane == 0 ? firstWeights : secondWeights)[texel >> 2] >> 8 * (texel & 3) & 255u; }

// Fills the weights, and replaces the texels with what a decoder will make of them.
void settle(Encoding e, Mode mode) {
    uint pattern = patternOf(mode, e.choice);
    [[dont_unroll]] for (int subset = 0; subset < mode.subsets; subset++) {
        Line line = lineOf(unpackEnds(resultOf(e, subset).xy), apartOf(mode, e.choice), mode.weights.scale);
        uint mask = subsetMask(pattern, subset);
        EACH_TEXEL(i) {
            float error;
            vec2 weights = weigh(line, texels[i], error) * inMask(mask, i);
            firstWeights[i / 4] |= uint(weights.x) << 8 * (i % 4);
            secondWeights[i / 4] |= uint(weights.y) << 8 * (i % 4);
            texels[i] = mix(texels[i], colorAt(line, weights), bvec4(inMask(mask, i)));
        }
    }
}

int endpointValues(Mode mode) { return 2 * mode.channels - (mode.coding == SCALED ? 2 : 0); }

// Returns the stored integer of endpoint value i. Each subset has a pair for each channel.
uint endpointCode(Encoding e, Mode mode, int i) {
    int count = endpointValues(mode);
    int subset = int(i >= count) + int(i >= 2 * count), place = i - subset * count, end = place & 1, channel = place >> 1;
    if (mode.channels == 2) channel *= 3;
    if (mode.coding == SCALED) { // the high colour, the fraction, then the alphas
        channel = place < 3 ? place : place == 3 ? 0 : 3;
        end = int(place != 3 && place != 4);
    }
    return codeOf(mode.endpoints, float(resultOf(e, subset)[2 + end] >> 8 * channel & 255u));
}

#endif

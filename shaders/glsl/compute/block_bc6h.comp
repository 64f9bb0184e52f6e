#version 450
// Unsigned BC6H. It mixes the bits of half floats, which are nearly logarithms, so lines are fitted to those.
// The whole block and its likeliest partitions each get a few rounds of least squares, and each round
// takes the mode that holds its endpoints best.
#include "compute/block_moments.glsl"
#include "compute/block_bptc.glsl"

const int HALVES = quality == FAST ? 1 : quality == NORMAL ? 4 : 10;
const int TRIES = quality == FAST ? 2 : quality == NORMAL ? 4 : 12;
const int FIRST_WHOLE_MODE = 10, MODES = 14, LAYOUT_ROWS = 20;
const vec4 RGB = vec4(1.0, 1.0, 1.0, 0.0);

// A decoder scales its 16 bits by 31/64, to stay below infinity.
const float TO_HALF = 31.0 / 64.0;

// How much each channel of each texel counts.
vec3 weights[16];

// An error counts by its ratio, until the value is below DARK.
const float DARK = 1.0 / 256.0, DARK_BITS = 7168.0;

void weigh() {
    vec3 most = vec3(0.0);
    EACH_TEXEL(i) most = max(most, texels[i].rgb);
    // Black lies many octaves below a dim colour, and would stretch the line for nothing.
    vec3 least = min(most, DARK_BITS) - 4.0 * 1024.0;
    EACH_TEXEL(i) {
        texels[i] = vec4(max(texels[i].rgb, least), 0.0);
        vec3 value = intBitsToFloat((ivec3(texels[i].rgb) << 13) + (112 << 23));
        vec3 share = (value + 0.1 * DARK) / (value + DARK);
        weights[i] = share * share;
    }
}

struct Choice {
    int mode, number; // a row of the table, and a partition
    uvec3 codes[2];   // of each subset, the high end above the low one
    vec4 indices;
    float error;
};

const uvec3 NO_CODES[2] = {uvec3(0u), uvec3(0u)};

// Rounds endpoints to a mode's codes, and returns the decoder's 16 bits for them.
// The columns of a mat4x3 are the low and high ends of the first subset, then those of the second.
mat4x3 quantize(uvec4 mode, mat4x3 ends, out mat4x3 codes) {
    float stride = float(0x10000 >> mode.z), top = float((1 << mode.z) - 1);
    ivec3 otherBits = ivec3(mode.www >> uvec3(0, 8, 16) & 0xffu);
    vec3 reach = mix(vec3(ivec3(1) << otherBits - 1), vec3(top + 1.0), equal(otherBits, ivec3(mode.z)));
    mat4x3 decoded;
    [[unroll]] for (int i = 0; i < 4; i++) {
        // A high end makes up for the rounding of its low one.
        vec3 wanted = i % 2 == 0 ? ends[i] : ends[i] - 0.4 * (decoded[i & 2] - ends[i & 2]);
        vec3 code = clamp(floor(wanted * (1.0 / stride)), 0.0, top);
        codes[i] = code = i == 0 ? code : clamp(code, codes[0] - reach, codes[0] + reach - 1.0);
        decoded[i] = mix(floor((code + 0.5) * stride) * sign(code), vec3(65535.0), equal(code, vec3(top)));
    }
    return decoded;
}

// Sets the mode and codes whose endpoints are nearest to the given ones.
mat4x3 chooseMode(inout Choice choice, bool whole, mat4x3 ends, vec3 firstWeight, vec3 secondWeight) {
    float least = NO_FIT;
    mat4x3 best = ends, bestCodes = ends;
    LOOP(i) {
        int mode = whole ? FIRST_WHOLE_MODE + i : i;
        mat4x3 codes, decoded = quantize(table.hdrModes[mode], ends, codes), miss = decoded - ends;
        float error = dot(firstWeight, miss[0] * (miss[0] + miss[1]) + miss[1] * miss[1]) + dot(secondWeight, miss[2] * (miss[2] + miss[3]) + miss[3] * miss[3]);
        if (error < least) least = error, best = decoded, choice.mode = mode, bestCodes = codes;
        UNTIL(i, whole ? MODES - FIRST_WHOLE_MODE : FIRST_WHOLE_MODE);
    }
    [[unroll]] for (int i = 0; i < 2; i++) choice.codes[i] = uvec3(ivec3(bestCodes[2 * i]) | ivec3(bestCodes[2 * i + 1]) << 16);
    return best;
}

// Weighted sums for the line of least squares through a subset, whose texels lie at shares t of the way.
struct Sums { vec3 t, tt, value, tValue; };

const Sums NO_SUMS = Sums(vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0));

void add(inout Sums s, vec3 weight, float t, vec3 value) {
    s = Sums(s.t + weight * t, s.tt + weight * (t * t), s.value + weight * value, s.tValue + weight * (t * value));
}

// Keeps the span if all shares are the same.
void solve(Sums s, vec3 weight, vec3 origin, inout vec3 low, inout vec3 high) {
    vec3 t = s.t / (weight + 1e-9), mean = s.value / (weight + 1e-9);
    vec3 span = (s.tValue - t * s.value + 1e-4 * (high - low)) / (s.tt - t * s.t + 1e-4);
    low = origin + mean - t * span;
    high = low + span;
}

vec3 inSixteenBits(vec3 halfBits) { return (halfBits + 0.5) * (1.0 / TO_HALF); }

float missOf(int i, vec3 low, vec3 span, float t) {
    vec3 miss = floor(floor(low + 0.5 + t * span) * TO_HALF) - texels[i].rgb;
    return dot(miss * miss, weights[i]);
}

// Puts first the end that is nearer to a subset's anchor, whose index has no top bit.
void orient(vec3 anchor, inout vec3 low, inout vec3 high) {
    bvec3 turned = bvec3(dot(inSixteenBits(anchor) - 0.5 * (low + high), high - low) > 0.0);
    vec3 first = mix(low, high, turned);
    high = mix(high, low, turned);
    low = first;
}

// Second is a subset as the table gives it, or 0 for the whole block.
void fit(inout Choice best, int number, uint second) {
    bool whole = second == 0u;
    mat4x3 ends = mat4x3(0.0);
    LOOP(part) {
        uint members = part == 0 ? second : ~second;
        mat2x4 span = spanOf(members, RGB, momentsOf(members));
        ends = mat4x3(inSixteenBits(span[0].rgb), inSixteenBits(span[1].rgb), ends[0], ends[1]);
        UNTIL(part, 2);
    }
    vec3 anchor = vec3(0.0), firstWeight = vec3(0.0), secondWeight = vec3(0.0), origin = inSixteenBits(texels[0].rgb);
    EACH_TEXEL(i) {
        float member = float(second >> i & 1u);
        anchor = mix(anchor, texels[i].rgb, bvec3(second >> 16u == i));
        firstWeight += (1.0 - member) * weights[i], secondWeight += member * weights[i];
    }
    float steps = whole ? 15.0 : 7.0;
    LOOP(turn) {
        orient(texels[0].rgb, ends[0], ends[1]);
        orient(anchor, ends[2], ends[3]);
        Choice choice = Choice(0, number, NO_CODES, vec4(0.0), 0.0);
        mat4x3 decoded = chooseMode(choice, whole, ends, firstWeight, secondWeight);
        vec3 spans[2] = vec3[](decoded[1] - decoded[0], decoded[3] - decoded[2]);
        vec2 scales = steps / (vec2(dot(spans[0], spans[0]), dot(spans[1], spans[1])) + 1e-6);
        Sums all = NO_SUMS, ofSecond = NO_SUMS;
        EACH_TEXEL(i) {
            bool inSecond = (second & 1u << i) != 0u;
            vec3 low = mix(decoded[0], decoded[2], bvec3(inSecond)), span = mix(spans[0], spans[1], bvec3(inSecond)), value = inSixteenBits(texels[i].rgb);
            float last = i == 0 || second >> 16u == i ? floor(0.5 * steps) : steps;
            float index = floor(clamp(dot(value - low, span) * mix(scales.x, scales.y, inSecond), 0.0, last - 1.0));
            vec2 shares = vec2(weightOf(index, steps), weightOf(index + 1.0, steps));
            vec2 misses = vec2(missOf(i, low, span, shares.x), missOf(i, low, span, shares.y));
            float t = mix(shares.x, shares.y, misses.y < misses.x);
            choice.error += min(misses.x, misses.y);
            choice.indices[i / 4] += (index + float(misses.y < misses.x)) * float(1 << i % 4 * 4);
            add(all, weights[i], t, value - origin);
            add(ofSecond, weights[i] * float(inSecond), t, value - origin);
        }
        if (choice.error < best.error) best = choice;
        solve(Sums(all.t - ofSecond.t, all.tt - ofSecond.tt, all.value - ofSecond.value, all.tValue - ofSecond.tValue), firstWeight, origin, ends[0], ends[1]);
        solve(ofSecond, secondWeight, origin, ends[2], ends[3]);
        // Least squares pulls the ends in and settles, so now and then they are stretched.
        vec2 stretch = turn % 3 == 2 ? (fract(float(turn) * vec2(0.3774, 0.2849)) - 0.3) * (2.0 / steps) : vec2(0.0);
        mat2x3 along = mat2x3(ends[1] - ends[0], ends[3] - ends[2]);
        ends += mat4x3(-stretch.x * along[0], stretch.y * along[0], -stretch.x * along[1], stretch.y * along[1]);
        [[unroll]] for (int i = 0; i < 4; i++) ends[i] = clamp(ends[i], 0.0, 65535.0);
        UNTIL(turn, TRIES);
    }
}

uvec4 pack(Choice choice) {
    uvec4 mode = table.hdrModes[choice.mode], block = uvec4(0u);
    bool whole = choice.mode >= FIRST_WHOLE_MODE;
    int anchor = whole ? 0 : int(table.partitions[choice.number].x >> 16u);
    LOOP(i) {
        int texel = 15 - i;
        push(block, indexOf(uvec4(ivec4(choice.indices)), texel), (whole ? 4 : 3) - int(texel == 0 || texel == anchor));
        UNTIL(i, 16);
    }
    push(block, uint(choice.number), whole ? 0 : 5);
    mat4x3 codes = mat4x3(choice.codes[0] & 0xffffu, choice.codes[0] >> 16u, choice.codes[1] & 0xffffu, choice.codes[1] >> 16u);
    vec3 base = (mode.w & 0xffu) < mode.z ? codes[0] : vec3(0.0);
    int layoutBits = (whole ? 65 : 77) - int(mode.y);
    LOOP(i) {
        int at = 4 * LAYOUT_ROWS - 1 - i;
        uvec4 row = table.hdrLayouts[choice.mode * LAYOUT_ROWS + (at >> 2)];
        uvec2 pair = (at & 2) == 0 ? row.xy : row.zw;
        uint source = (at & 1) == 0 ? pair.x : pair.y;
        float field = 0.0;
        [[unroll]] for (int j = 0; j < 12; j++) field = mix(field, codes[j / 3][j % 3] - (j < 3 ? 0.0 : base[j % 3]), source >> 4u == j);
        push(block, uint(int(field)) >> (source & 15u), int(at < layoutBits));
        UNTIL(i, 4 * LAYOUT_ROWS);
    }
    push(block, mode.x, int(mode.y));
    return block;
}

void main() {
    if (!loadBlock(1.0)) return;
    weigh();
    Moments all = momentsOf(ALL_TEXELS);
    Ranking halves = emptyRanking();
    LOOP(number) {
        Moments second = momentsOf(table.partitions[number].x);
        rank(halves, HALVES, expectedError(alongAndAway(scatterOf(second, RGB)) + alongAndAway(scatterOf(without(all, second), RGB)), 7.0), uint(number));
        UNTIL(number, 32);
    }
    Choice best = Choice(0, 0, NO_CODES, vec4(0.0), NO_FIT);
    LOOP(turn) {
        int number = int(tagAt(halves, HALVES, turn - 1, 0u));
        fit(best, number, turn == 0 ? 0u : table.partitions[number].x);
        UNTIL(turn, 1 + HALVES);
    }
    storeBlock(pack(best));
}

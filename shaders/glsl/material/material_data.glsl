// A material's factors, maps and features, for any stage. Set 1 is the material's.
// renderer/internal/material fills them in. Constant ids below 100 belong here.
#ifndef MATERIAL_DATA_GLSL
#define MATERIAL_DATA_GLSL

#include "material/features.glsl"

// Each map's constant is 0 if it is absent, or else these bits.
#define MAP_SLOT(map) ((map) & 31)             // its place in maps[]
#define MAP_CHANNEL(map) (((map) >> 6) & 3)    // bit 5 is set, so that slot 0 is not absent
#define MAP_SAMPLER(map) (((map) >> 8) & 31)   // its place in samplers[]
#define MAP_LACKS_BLUE(map) (((map) & 8192) != 0)
#define MAP_SAMPLING(map) ((map) >> 14)        // see filter.glsl

// The maps' names are those of package slots.
layout(constant_id = 0) const int mapCount = 1;
layout(constant_id = 1) const int baseColorMap = 0;
layout(constant_id = 2) const int opacityMap = 0;
layout(constant_id = 3) const int metallicMap = 0;
layout(constant_id = 4) const int roughnessMap = 0;
layout(constant_id = 5) const int emissiveMap = 0;
layout(constant_id = 6) const int occlusionMap = 0;
layout(constant_id = 7) const int normalMap = 0;
layout(constant_id = 8) const int heightMap = 0;
layout(constant_id = 9) const int specularMap = 0;
layout(constant_id = 10) const int specularColorMap = 0;
layout(constant_id = 11) const int clearcoatMap = 0;
layout(constant_id = 12) const int clearcoatRoughnessMap = 0;
layout(constant_id = 13) const int clearcoatNormalMap = 0;
layout(constant_id = 14) const int transmissionMap = 0;
layout(constant_id = 15) const int sphereMap = 0;
layout(constant_id = 16) const int lightMap = 0;
layout(constant_id = 17) const int layerMap0 = 0;
layout(constant_id = 18) const int layerMap1 = 0;
layout(constant_id = 19) const int layerMap2 = 0;
layout(constant_id = 20) const int layerMap3 = 0;
layout(constant_id = 21) const int thicknessMap = 0;
layout(constant_id = 22) const int diffuseTransmissionMap = 0;
layout(constant_id = 23) const int diffuseTransmissionColorMap = 0;
layout(constant_id = 24) const int sheenColorMap = 0;
layout(constant_id = 25) const int sheenRoughnessMap = 0;
layout(constant_id = 26) const int iridescenceMap = 0;
layout(constant_id = 27) const int iridescenceThicknessMap = 0;
layout(constant_id = 28) const int anisotropyMap = 0;
layout(constant_id = 29) const int lostBumpsMap = 0; // the roughness that each level of the normal map has averaged away

// The numbers are those of package scene.
const int ALPHA_OPAQUE = 0, ALPHA_MASK = 1, ALPHA_BLEND = 2, ALPHA_ADDITIVE = 3;
const int PROJECT_NONE = 0, PROJECT_PLANAR = 1, PROJECT_CYLINDRICAL = 2, PROJECT_SPHERICAL = 3, PROJECT_TRIPLANAR = 4;
const int COMBINE_MODULATE = 0, COMBINE_REPLACE = 1, COMBINE_BLEND = 2, COMBINE_ADD = 3;

layout(constant_id = 30) const int alphaMode = 0;
layout(constant_id = 31) const int projection = 0;
layout(constant_id = 32) const int layerCombines = 0; // two bits a layer
layout(constant_id = 33) const bool unlit = false;
layout(constant_id = 36) const bool hasVolume = false;
layout(constant_id = 37) const bool hasTangents = false;
layout(constant_id = 38) const bool objectSpaceNormals = false;
layout(constant_id = 39) const int samplerCount = 1;
layout(constant_id = 40) const bool sphereByReflection = false;
layout(constant_id = 41) const bool shadesByHeight = false;
layout(constant_id = 49) const bool faceted = false; // the mesh has no normals
layout(constant_id = 51) const bool mapsArePlain = false; // all use the first UV set as it is, with no bias

struct MapInfo {
    vec4 u, v; // with offset, they take both UV sets to the map's coordinates
    vec2 offset;
    vec2 size; // texels
    vec2 rotation; // cosine and sine
    float footprintScale; // 2 to the power of the LOD bias
    float levels;
};

const int MAX_MAPS = 29;

layout(set = 1, binding = 0) uniform Material {
    vec4 baseColor;
    vec3 emissive;
    float metallic;
    vec3 specularColor;
    float specular;
    vec2 normalScale;
    float roughness;
    float occlusionStrength;
    float ior;
    float alphaCutoff;
    float transmission;
    float lightMapIntensity;
    float clearcoat;
    float clearcoatRoughness;
    float clearcoatNormalScale;
    float displacement; // world units from black to white
    vec3 absorption;
    float thickness;
    vec3 diffuseTransmissionColor;
    float diffuseTransmission;
    vec3 sheenColor;
    float sheenRoughness;
    vec2 iridescenceThickness; // at black and at white
    float iridescence;
    float iridescenceIOR;
    vec2 anisotropyRotation; // cosine and sine
    float anisotropy;
    float dispersion;
    MapInfo maps[MAX_MAPS];
    mat4 toVolume; // the volume map's transform
} material;

layout(set = 1, binding = 1) uniform texture2D maps[mapCount];
layout(set = 1, binding = 4) uniform sampler samplers[samplerCount]; // maps share them
layout(set = 1, binding = 2) uniform sampler3D volume;

// The bounding box of the mesh, in its own space.
layout(set = 1, binding = 3) uniform Box {
    vec3 corner;
    float longestSide;
    vec3 size;
} box;

MapInfo plainInfo(vec2 size, float levels) { return MapInfo(vec4(1.0, 0.0, 0.0, 0.0), vec4(0.0, 1.0, 0.0, 0.0), vec2(0.0), size, vec2(1.0, 0.0), 1.0, levels); }

MapInfo mapInfo(int slot) {
    MapInfo info = material.maps[slot];
    if (mapsArePlain) info = plainInfo(info.size, info.levels);
    return info;
}

// A vector of both UV sets, such as a derivative, in a map's coordinates.
vec2 mapVector(MapInfo info, vec4 uv) { return vec2(dot(info.u, uv), dot(info.v, uv)); }
vec2 mapCoordinates(MapInfo info, vec4 uv) { return mapVector(info, uv) + info.offset; }

#endif

// Works out what a material is at a point. It uses no derivative of its own, so
// the rasteriser and the ray tracer share it.
#ifndef MATERIAL_GLSL
#define MATERIAL_GLSL

#include "frame/frame.glsl"
#include "material/material_maps.glsl"
#include "frame/mesh.glsl"
#include "material/projection.glsl"
#include "material/relief.glsl"
#include "material/surface.glsl"

vec4 combine(vec4 beneath, vec4 layer, int index) {
    int mode = (layerCombines >> (2 * index)) & 3;
    if (mode == COMBINE_REPLACE) return layer;
    if (mode == COMBINE_BLEND) return vec4(mix(beneath.rgb, layer.rgb, layer.a), beneath.a);
    if (mode == COMBINE_ADD) return vec4(beneath.rgb + layer.rgb * layer.a, beneath.a);
    return beneath * layer;
}

// The footprint with UV set 0 projected, if the material asks for that.
Footprint footprintOf(Point p, int axis) {
    Footprint at = p.at;
    if (projection != PROJECT_NONE) {
        at.uv.xy = projectedUV(p.local, axis);
        at.dx.xy = projectedStep(at.uv.xy, p.local, p.localDx, axis);
        at.dy.xy = projectedStep(at.uv.xy, p.local, p.localDy, axis);
    }
    return at;
}

// The volume lies in the corner of the mesh's bounding box, and spans its longest side.
vec4 carvedColor(Point p) {
    mat3 toVolume = mat3(material.toVolume) / box.longestSide;
    return textureGrad(volume, toVolume * (p.local - box.corner) + material.toVolume[3].xyz, toVolume * p.localDx, toVolume * p.localDy);
}

vec4 baseColorAt(Point p, Footprint at) {
    vec4 color = material.baseColor * p.color * READ_OR_ONE(baseColorMap, at);
    color.a *= READ_VALUE(opacityMap, at);
    if (hasVolume) color *= carvedColor(p);
    if (layerMap0 != 0) color = combine(color, READ(layerMap0, at), 0);
    if (layerMap1 != 0) color = combine(color, READ(layerMap1, at), 1);
    if (layerMap2 != 0) color = combine(color, READ(layerMap2, at), 2);
    if (layerMap3 != 0) color = combine(color, READ(layerMap3, at), 3);
    return color;
}

vec3 unitOr(vec3 v, vec3 fallback) { return dot(v, v) > 1e-30 ? normalize(v) : fallback; }

// Takes a normal from tangent space, where green points up the picture, to the world.
vec3 fromTangentSpace(Point p, Footprint at, MapInfo info, vec3 n) {
    vec3 tangent, bitangent;
    if (hasTangents) {
        tangent = p.tangent.xyz;
        bitangent = cross(p.normal, tangent) * (p.tangent.w < 0.0 ? -1.0 : 1.0);
        n.xy = mat2(info.rotation.x, -info.rotation.y, info.rotation.y, info.rotation.x) * n.xy;
        // Undoing the map's rotation leaves its scale, and a negative one runs against the tangents.
        vec2 u = info.u.xy + info.u.zw, v = info.v.xy + info.v.zw;
        vec2 scale = vec2(dot(info.rotation, vec2(u.x, -v.x)), dot(info.rotation, vec2(v.y, u.y)));
        n.xy = mix(n.xy, -n.xy, lessThan(scale, vec2(0.0)));
    } else {
        vec2 dx = mapVector(info, at.dx), dy = mapVector(info, at.dy);
        tangent = unitOr(surfaceGradient(p, dx.x, dy.x), vec3(0.0));
        bitangent = -unitOr(surfaceGradient(p, dx.y, dy.y), vec3(0.0));
    }
    return unitOr(mat3(tangent, bitangent, p.normal) * n, p.normal);
}

// -1 along each axis on which a point lies in a mirrored repeat of a map, and otherwise 1.
vec2 repeatSigns(int sampling, MapInfo info, Footprint at) {
    bvec2 mirrors = equal(SAMPLING_WRAP(sampling), ivec2(WRAP_MIRROR));
    return mix(vec2(1.0), 1.0 - 2.0 * mod(floor(mapCoordinates(info, at.uv)), 2.0), mirrors);
}

#define REPEAT_SIGNS(map, at) ((MAP_SAMPLING(map) >> 3) == 0 ? vec2(1.0) : repeatSigns(MAP_SAMPLING(map), MAP_INFO(map), at))

// A normal map's texel as a vector. One of two channels has its Z rebuilt.
vec3 storedNormal(vec4 texel, bool lacksBlue, vec2 scale) {
    vec3 n = texel.xyz * 2.0 - 1.0;
    return vec3(n.xy * scale, lacksBlue ? sqrt(saturate(1.0 - dot(n.xy, n.xy))) : n.z);
}

#define READ_NORMAL(map, p, at, scale) \
    fromTangentSpace(p, at, MAP_INFO(map), storedNormal(READ(map, at), MAP_LACKS_BLUE(map), scale * REPEAT_SIGNS(map, at)))

vec3 normalAt(Point p, Footprint at) {
    if (shadesByHeight) return reliefNormal(p, at);
    if (normalMap == 0) return p.normal;
    if (objectSpaceNormals) return normalToWorld(p.toWorld, unitOr(READ(normalMap, at).xyz * 2.0 - 1.0, vec3(0.0, 0.0, 1.0)));
    return READ_NORMAL(normalMap, p, at, material.normalScale);
}

// Squared GGX alphas add, and bumps' slopes go with the normal map's scale.
float withLostBumps(float roughness, Footprint at) {
    return sqrt(sqrt(square(square(roughness)) + square(material.normalScale.x * square(READ(lostBumpsMap, at).r))));
}

vec3 anisotropyAt(Point p, Footprint at) {
    MapInfo info = plainInfo(vec2(1.0), 1.0);
    vec3 stored = vec3(1.0, 0.0, 1.0);
    if (anisotropyMap != 0) {
        vec3 texel = READ(anisotropyMap, at).rgb;
        stored = vec3(texel.xy * 2.0 - 1.0, MAP_LACKS_BLUE(anisotropyMap) ? 1.0 : texel.z);
        info = MAP_INFO(anisotropyMap);
    }
    vec2 r = material.anisotropyRotation, direction = mat2(r.x, r.y, -r.y, r.x) * stored.xy * REPEAT_SIGNS(anisotropyMap, at);
    return fromTangentSpace(p, at, info, vec3(direction, 0.0)) * (material.anisotropy * stored.z);
}

// In the world, with no map.
float fullThickness(Point p) {
    float inMesh = material.thickness > 0.0 ? material.thickness : -largest(-box.size);
    return inMesh * (length(p.toWorld[0]) + length(p.toWorld[1]) + length(p.toWorld[2])) / 3.0;
}

// A packed map is read once.
#define READ_BESIDE_ROUGHNESS(map, at, texel) \
    (map != 0 && roughnessMap != 0 && MAP_SLOT(map) == MAP_SLOT(roughnessMap) ? texel[MAP_CHANNEL(map)] : READ_VALUE(map, at))

// Adds the material at one footprint, times weight. Kept is 0 for the first, which replaces the defaults.
void accumulate(inout Surface s, Point p, Footprint at, float kept, float weight) {
#define ADD(field, value) s.field = kept * s.field + weight * (value)
    vec4 rough = READ_OR_ONE(roughnessMap, at);
    float roughness = material.roughness * rough[MAP_CHANNEL(roughnessMap)];
    if (lostBumpsMap != 0) roughness = withLostBumps(roughness, at);
    ADD(baseColor, baseColorAt(p, at));
    ADD(normal, normalAt(p, at));
    ADD(roughness, roughness);
    ADD(metallic, material.metallic * READ_BESIDE_ROUGHNESS(metallicMap, at, rough));
    ADD(occlusion, mix(1.0, READ_BESIDE_ROUGHNESS(occlusionMap, at, rough), material.occlusionStrength));
    ADD(emissive, material.emissive * READ_OR_ONE(emissiveMap, at).rgb);
    ADD(specular, material.specular * READ_VALUE(specularMap, at));
    ADD(specularColor, material.specularColor * READ_OR_ONE(specularColorMap, at).rgb);
    if (lightMap != 0) ADD(bakedLight, material.lightMapIntensity * READ(lightMap, at).rgb);
    if (hasTransmission) ADD(transmission, material.transmission * READ_VALUE(transmissionMap, at));
    if (hasClearcoat) {
        ADD(clearcoat, material.clearcoat * READ_VALUE(clearcoatMap, at));
        ADD(clearcoatRoughness, material.clearcoatRoughness * READ_VALUE(clearcoatRoughnessMap, at));
        if (clearcoatNormalMap != 0) ADD(clearcoatNormal, READ_NORMAL(clearcoatNormalMap, p, at, vec2(material.clearcoatNormalScale)));
    }
    if (hasInterior) {
        ADD(thickness, fullThickness(p) * READ_VALUE(thicknessMap, at));
        s.absorption = material.absorption;
        s.dispersion = material.dispersion;
    }
    if (hasDiffuseTransmission) {
        ADD(diffuseTransmission, material.diffuseTransmission * READ_VALUE(diffuseTransmissionMap, at));
        ADD(diffuseTransmissionColor, material.diffuseTransmissionColor * READ_OR_ONE(diffuseTransmissionColorMap, at).rgb);
    }
    if (hasSheen) {
        ADD(sheenColor, material.sheenColor * READ_OR_ONE(sheenColorMap, at).rgb);
        ADD(sheenRoughness, material.sheenRoughness * READ_VALUE(sheenRoughnessMap, at));
    }
    if (hasIridescence) {
        ADD(iridescence, material.iridescence * READ_VALUE(iridescenceMap, at));
        ADD(iridescenceThickness, mix(material.iridescenceThickness.x, material.iridescenceThickness.y, READ_VALUE(iridescenceThicknessMap, at)));
        s.iridescenceIOR = material.iridescenceIOR;
    }
    if (hasAnisotropy) ADD(anisotropy, anisotropyAt(p, at));
}

// Where a photograph of a ball shows what a surface with this normal would.
vec2 sphereCoordinates(vec3 normal, vec3 toEye) {
    mat3 toView = transpose(mat3(frame.right, frame.up, -frame.forward));
    vec3 n = toView * normal;
    if (sphereByReflection) n = unitOr(reflect(-(toView * toEye), n) + vec3(0.0, 0.0, 1.0), vec3(1.0, 0.0, 0.0));
    return 0.5 + 0.5 * vec2(n.x, -n.y); // V runs down the picture
}

// Whether the light map has all the diffuse light of the side that is seen. It tells only of the front.
bool isBaked(Point p) { return hasBakedLight && p.side > 0.0; }

Surface surfaceAt(Point p) {
    Surface s = defaultSurface(p.normal);
    s.ior = material.ior;
    if (projection == PROJECT_TRIPLANAR) {
        vec3 localNormal = normalize(transpose(p.toWorld) * p.normal), weights = triplanarWeights(localNormal);
        float kept = 0.0;
        for (int axis = 0; axis < 3; axis++) {
            if (weights[axis] > 0.0) {
                accumulate(s, p, footprintOf(p, facingAxis(axis, localNormal)), kept, weights[axis]);
                kept = 1.0;
            }
        }
        s.normal = unitOr(s.normal, p.normal);
        s.clearcoatNormal = unitOr(s.clearcoatNormal, p.normal);
    } else {
        accumulate(s, p, footprintOf(p, 0), 0.0, 1.0);
    }
    if (hasBakedLight && !isBaked(p)) s.bakedLight = vec3(0.0);
    s.normal *= p.side;
    s.clearcoatNormal *= p.side;
    s.baseColor = vec4(max(s.baseColor.rgb, 0.0), alphaMode == ALPHA_OPAQUE ? 1.0 : saturate(s.baseColor.a));
    s.metallic = saturate(s.metallic);
    s.roughness = saturate(s.roughness);
    if (sphereMap != 0) {
        MapInfo info = MAP_INFO(sphereMap);
        float level = 0.5 * log2(max(0.125 * p.normalVariance * info.size.x * info.size.y, 1e-8));
        vec2 uv = mapCoordinates(info, sphereCoordinates(s.normal, p.toEye).xyxy);
        s.baseColor.rgb *= textureLod(sampler2D(MAP_IMAGE(sphereMap)), uv, level).rgb;
    }
    return s;
}

#endif

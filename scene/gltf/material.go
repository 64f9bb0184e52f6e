package gltf

import (
	"cmp"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
)

// defaultMaterial is the index of the material of primitives that name none.
const defaultMaterial integer = -1

// mirrorIOR makes the reflectance of a dielectric all but 1, so that the specular colour alone sets it.
const mirrorIOR = 1000

type materialJSON struct {
	Name                 string
	PbrMetallicRoughness struct {
		BaseColorFactor                            vec4
		MetallicFactor, RoughnessFactor            float32
		BaseColorTexture, MetallicRoughnessTexture *textureInfo
	}
	NormalTexture, OcclusionTexture, EmissiveTexture *textureInfo

	EmissiveFactor vec3
	AlphaMode      string
	AlphaCutoff    float32
	DoubleSided    bool

	Extensions struct {
		Unlit    *struct{}                          `json:"KHR_materials_unlit"`
		Emission struct{ EmissiveStrength float32 } `json:"KHR_materials_emissive_strength"`
		Index    struct{ IOR float32 }              `json:"KHR_materials_ior"`
		Specular struct {
			SpecularFactor                        float32
			SpecularColorFactor                   vec3
			SpecularTexture, SpecularColorTexture *textureInfo
		} `json:"KHR_materials_specular"`
		Coat struct {
			ClearcoatFactor, ClearcoatRoughnessFactor                           float32
			ClearcoatTexture, ClearcoatRoughnessTexture, ClearcoatNormalTexture *textureInfo
		} `json:"KHR_materials_clearcoat"`
		Transmission struct {
			TransmissionFactor  float32
			TransmissionTexture *textureInfo
		} `json:"KHR_materials_transmission"`
		Volume struct{ ThicknessFactor, AttenuationDistance float32 } `json:"KHR_materials_volume"`
		Gloss  *specularGlossinessJSON                                `json:"KHR_materials_pbrSpecularGlossiness"`
	}
}

type specularGlossinessJSON struct {
	DiffuseFactor                             *vec4
	SpecularFactor                            *vec3
	GlossinessFactor                          *float32
	DiffuseTexture, SpecularGlossinessTexture *textureInfo
}

func materialDefaults() (j materialJSON) {
	pbr, extensions := &j.PbrMetallicRoughness, &j.Extensions
	pbr.BaseColorFactor.value, pbr.MetallicFactor, pbr.RoughnessFactor = geom.Vec4{1, 1, 1, 1}, 1, 1
	j.AlphaMode, j.AlphaCutoff = "OPAQUE", 0.5
	extensions.Emission.EmissiveStrength, extensions.Index.IOR = 1, 1.5
	extensions.Specular.SpecularFactor, extensions.Specular.SpecularColorFactor.value = 1, geom.Vec3{1, 1, 1}
	return j
}

// material is a material while it is being read.
type material struct {
	*scene.Material
	uvSets      [2]int // the TEXCOORD_n that serves as each of the scene's two sets
	glossMapped bool   // the alpha of the specular colour map is glossiness
	err         error  // the first that a map met
}

func (r *reader) material(index integer) (*material, error) {
	return cached(r.materials, index, func() (*material, error) {
		if index == defaultMaterial {
			return r.convertMaterial(new(materialDefaults()))
		}
		return with("material", r.Materials, index, materialDefaults(), r.convertMaterial)
	})
}

func (r *reader) convertMaterial(j *materialJSON) (*material, error) {
	const materialBytes = 2048
	m := &material{Material: scene.NewMaterial(), err: r.budget.allocate(materialBytes)}
	r.materialList = append(r.materialList, m)
	m.Name, m.AlphaCutoff, m.DoubleSided, m.Unlit = j.Name, j.AlphaCutoff, j.DoubleSided, j.Extensions.Unlit != nil
	if m.Alpha.UnmarshalText([]byte(j.AlphaMode)) != nil {
		r.warnf("alphaMode %.20q is unknown; using OPAQUE", j.AlphaMode)
	}
	if gloss := j.Extensions.Gloss; gloss != nil && !m.Unlit {
		r.specularGlossiness(m, gloss)
	} else {
		r.metallicRoughness(m, j)
	}
	if !m.Unlit {
		r.surfaceDetail(m, j)
	}
	r.chooseUVSets(m)
	return m, m.err
}

func unit(value float32) float32 { return max(0, min(value, 1)) }

func (r *reader) metallicRoughness(m *material, j *materialJSON) {
	pbr, specular := j.PbrMetallicRoughness, j.Extensions.Specular
	m.BaseColor, m.BaseColorMap = pbr.BaseColorFactor.value, r.textureMap(m, pbr.BaseColorTexture, scene.Red)
	if m.Unlit {
		return
	}
	m.Metallic, m.MetallicMap = unit(pbr.MetallicFactor), r.textureMap(m, pbr.MetallicRoughnessTexture, scene.Blue)
	m.Roughness, m.RoughnessMap = unit(pbr.RoughnessFactor), r.textureMap(m, pbr.MetallicRoughnessTexture, scene.Green)
	m.IOR = max(1, cmp.Or(j.Extensions.Index.IOR, mirrorIOR)) // 0 stands for infinity
	m.Specular, m.SpecularMap = unit(specular.SpecularFactor), r.textureMap(m, specular.SpecularTexture, scene.Alpha)
	m.SpecularColor, m.SpecularColorMap = specular.SpecularColorFactor.value, r.textureMap(m, specular.SpecularColorTexture, scene.Red)
}

// specularGlossiness is the conversion that KHR_materials_specular describes: a dielectric of
// infinite index whose specular colour is the reflectance. Only glossiness needs new texels.
func (r *reader) specularGlossiness(m *material, j *specularGlossinessJSON) {
	m.BaseColor, m.BaseColorMap = orDefault(j.DiffuseFactor, vec4{m.BaseColor}).value, r.textureMap(m, j.DiffuseTexture, scene.Red)
	m.SpecularColor, m.SpecularColorMap = orDefault(j.SpecularFactor, vec3{m.SpecularColor}).value, r.textureMap(m, j.SpecularGlossinessTexture, scene.Red)
	m.IOR, m.Roughness = mirrorIOR, 1-unit(orDefault(j.GlossinessFactor, 1))
	m.glossMapped = m.SpecularColorMap.Image != nil
}

func (r *reader) surfaceDetail(m *material, j *materialJSON) {
	coat, transmission, volume := j.Extensions.Coat, j.Extensions.Transmission, j.Extensions.Volume
	m.NormalScale, m.NormalMap = j.NormalTexture.factor(), r.textureMap(m, j.NormalTexture, scene.Red)
	m.OcclusionStrength, m.OcclusionMap = unit(j.OcclusionTexture.factor()), r.textureMap(m, j.OcclusionTexture, scene.Red)
	m.Emissive, m.EmissiveMap = j.EmissiveFactor.value.Scale(j.Extensions.Emission.EmissiveStrength), r.textureMap(m, j.EmissiveTexture, scene.Red)
	m.Clearcoat, m.ClearcoatMap = unit(coat.ClearcoatFactor), r.textureMap(m, coat.ClearcoatTexture, scene.Red)
	m.ClearcoatRoughness, m.ClearcoatRoughnessMap = unit(coat.ClearcoatRoughnessFactor), r.textureMap(m, coat.ClearcoatRoughnessTexture, scene.Green)
	m.ClearcoatNormalScale, m.ClearcoatNormalMap = coat.ClearcoatNormalTexture.factor(), r.textureMap(m, coat.ClearcoatNormalTexture, scene.Red)
	m.Transmission, m.TransmissionMap = unit(transmission.TransmissionFactor), r.textureMap(m, transmission.TransmissionTexture, scene.Red)
	if m.Solid = volume.ThicknessFactor > 0; m.Solid && volume.AttenuationDistance > 0 {
		r.warnf("the attenuation of KHR_materials_volume is not supported, and is ignored")
	}
}

// chooseUVSets fits the UV sets that the maps use into the scene's two. Sets 0 and 1 keep their places.
func (r *reader) chooseUVSets(m *material) {
	m.uvSets = [2]int{0, 1}
	var taken [2]bool
	for _, used := range m.Maps() {
		if used.UVSet < len(taken) {
			taken[used.UVSet] = true
		}
	}
	for _, used := range m.Maps() {
		slot := slices.Index(m.uvSets[:], used.UVSet)
		if slot < 0 {
			if slot = slices.Index(taken[:], false); slot < 0 {
				r.warnf("material %.80q uses more than two UV sets; its map on TEXCOORD_%d is left out", m.Name, used.UVSet)
				*used = scene.Map{}
				continue
			}
			m.uvSets[slot], taken[slot] = used.UVSet, true
		}
		used.UVSet = slot
	}
}

// finishMaterials waits for the images, and does what needs their texels.
func (r *reader) finishMaterials() {
	all := make([]*scene.Material, len(r.materialList))
	for i, m := range r.materialList {
		all[i] = m.Material
	}
	r.files.Wait(all...)
	for _, m := range r.materialList {
		if !m.glossMapped {
			continue
		}
		gloss := m.SpecularColorMap
		gloss.Channel = scene.Alpha
		if m.RoughnessMap = r.files.RoughnessFromGloss(gloss, 1-m.Roughness); m.RoughnessMap.Image != nil {
			m.Roughness = 1
		} else if gloss.Image == nil { // without their map the factors would make a mirror
			m.IOR, m.Roughness = scene.NewMaterial().IOR, 1
		}
	}
}

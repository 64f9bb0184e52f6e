package renderer

import (
	"math"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/slots"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/internal/test/standin"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
)

func flat(t *testing.T, format texture.Format, texel geom.Vec4) *scene.Image {
	return paint(t, format, 1, 1, func(int, int) geom.Vec4 { return texel })
}

func sunFrom(turn float32) *scene.Node {
	return &scene.Node{Rotation: geom.AxisAngle(geom.Vec3{0, 1, 0}, turn), Light: &scene.Light{Color: geom.Vec3{1, 1, 1}, Intensity: 1}}
}

// everyMap returns a material with its own image in every slot, and one that says the same with factors alone.
func everyMap(t *testing.T) (mapped, plain *scene.Material) {
	const value = 0.5
	with := func(k float32) *scene.Material {
		grey := geom.Vec3{k, k, k}
		return materialWith(func(m *scene.Material) {
			m.BaseColor, m.Metallic, m.Roughness, m.Emissive, m.Specular, m.SpecularColor = gray(k), 0.4*k, k, grey.Scale(0.1), k, grey.Scale(4)
			m.Clearcoat, m.ClearcoatRoughness, m.Transmission, m.SheenColor, m.SheenRoughness = k, 0.8*k, 0.3*k, grey, k
			m.DiffuseTransmission, m.DiffuseTransmissionColor, m.Iridescence, m.IridescenceIOR, m.Anisotropy = k, grey, k, 2, k
			m.Solid, m.Thickness, m.AttenuationColor, m.AttenuationDistance, m.IridescenceThickness = true, k, geom.Vec3{1, 0.3, 0.1}, 1, 100+400*k
			m.Alpha, m.Bump = scene.AlphaMask, true
			m.AlphaCutoff = 0.25
		})
	}
	mapped, plain = with(1), with(value)
	plain.AnisotropyRotation = math.Pi / 4
	mapped.Layers = make([]scene.Layer, scene.MaxLayers)
	for i, slot := range slots.Maps(mapped) {
		texel := gray(value)
		switch {
		case slot.Map == &mapped.VolumeMap || slot.Map == &mapped.SphereMap:
			continue
		case slot.Map == &mapped.LightMap:
			texel = gray(0)
		case slot.Map == &mapped.OcclusionMap || slot.Key == "":
			texel = gray(1)
		case slot.Role == slots.Normal:
			texel = geom.Vec4{0.5, 0.5, 1, 1}
		case slot.Role == slots.Vector:
			texel = geom.Vec4{0.85, 0.85, value, 1}
		case slot.Role == slots.Value:
			texel = geom.Vec4{}
			texel[slot.Channel] = value
		}
		*slot.Map = scene.Map{Image: flat(t, texture.RGBA16F, texel), Channel: slot.Channel, Sampler: scene.Sampler{Filter: scene.FilterBilinear}}
		slot.Map.Sampler.Wrap[0] = texture.Wrap(i % 3)
	}
	return mapped, plain
}

func TestAMaterialWithEveryMapFitsSixteenSamplers(t *testing.T) {
	gputest.Slow(t)
	mapped, plain := everyMap(t)
	left, right := wall(mapped), wall(plain)
	left.Translation, right.Translation = geom.Vec3{-1, 0, 0}, geom.Vec3{1, 0, 0}
	front, back := sunFrom(0.4), sunFrom(3)
	front.Rotation = geom.AxisAngle(geom.Vec3{1, 1, 0}.Normalize(), 0.4)
	front.Light.NoShadows, back.Light.NoShadows = true, true
	options := exact(1)
	options.Width, options.Warn = 2, func(message string) { t.Error(message) }
	r := newRenderer(t, gputest.Pose(t, standin.MoltenVK), sceneOf(t, 0.1, left, right, front, back), options)
	for _, options.Method = range []Method{Raster, Trace} {
		mustConfigure(t, r, options)
		picture := mustRender(t, r, faceOn())
		wantPixel(t, picture, 0, 0, picture.At(0, 0, 1, 0), 0.001)
	}
}

func TestMapsThatADeviceCannotHoldAreLeftOutWithAWarning(t *testing.T) {
	for name, pose := range map[string]standin.Device{"textures": standin.Minimum, "samplers": standin.MoltenVK} {
		m, _ := everyMap(t)
		for i, used := range m.Maps() {
			used.Sampler.LODBias = float32(i) / 32
		}
		warnings, options := 0, exact(1)
		options.View, options.Warn = ViewBaseColor, func(string) { warnings++ }
		m.Transmission = 0
		picture := mustRender(t, newRenderer(t, gputest.Pose(t, pose), sceneOf(t, 0, wall(m)), options), faceOn())
		if wantPixel(t, picture, 0, 0, gray(0.5), 0.002); warnings == 0 {
			t.Errorf("too many %s gave no warning", name)
		}
	}
}

func TestACoatsNormalMapMayHaveTwoChannels(t *testing.T) {
	// The coat leans half way to the sun, so its highlight is at its peak: F0 over 4πα², over the cosine of the lean.
	const lean, roughness = 0.3, 0.3
	device := gputest.Device(t)
	for _, format := range []texture.Format{texture.RGBA16, texture.RG16} {
		m := materialWith(func(m *scene.Material) {
			m.BaseColor, m.Specular, m.Clearcoat, m.ClearcoatRoughness = gray(0), 0, 1, roughness
			m.ClearcoatNormalMap.Image = flat(t, format, geom.Vec4{float32(1+math.Sin(lean)) / 2, 0.5, float32(1+math.Cos(lean)) / 2, 1})
		})
		picture := mustRender(t, newRenderer(t, device, sceneOf(t, 0, wall(m), sunFrom(2*lean)), exact(1)), faceOn())
		wantPixel(t, picture, 0, 0, gray(float32(0.04/(4*math.Pi*math.Pow(roughness, 4)*math.Cos(lean)))), 0.004)
	}
}

func TestOnlyWhatLetsLightThroughCastsNoShadow(t *testing.T) {
	blackThenWhite := scene.Map{Image: paint(t, texture.RGBA8, 2, 1, func(x, _ int) geom.Vec4 { return gray(float32(x)) }), Sampler: scene.Sampler{Filter: scene.FilterNearest}}
	s := sceneOf(t, 0, sunFrom(0))
	var lit []float32
	for i, c := range []struct {
		change      func(*scene.Material)
		left, right float32
	}{
		{func(*scene.Material) {}, 1, 1},
		{func(m *scene.Material) { m.Metallic = 1 }, 0, 0},
		{func(m *scene.Material) { m.TransmissionMap = blackThenWhite }, 0, 1},
		{func(m *scene.Material) { m.Metallic, m.MetallicMap = 1, blackThenWhite }, 1, 0},
	} {
		floor, blocker := wall(materialWith(matte)), wall(materialWith(c.change))
		blocker.Mesh.Primitives[0].Material.Transmission = 1
		floor.Translation, blocker.Translation = geom.Vec3{float32(2*i - 3), 0, 0}, geom.Vec3{float32(2*i - 3), 0, 5}
		s.Nodes, lit = append(s.Nodes, floor, blocker), append(lit, c.left, c.right)
	}
	options := exact(2)
	options.Width = len(lit)
	picture := mustRender(t, newRenderer(t, gputest.Device(t), s, options), faceOn())
	for x, want := range lit {
		wantPixel(t, picture, x, 0, gray(want*0.5/math.Pi), 0.002)
	}
}

// ridges has slopes of ±0.3 along one axis, which are a lobe with an α of about 0.3.
func ridges(t *testing.T) *scene.Image {
	return paint(t, texture.RGBA8, 64, 64, func(x, _ int) geom.Vec4 { return geom.Vec4{0.35 + 0.3*float32(x%2), 0.5, 0.977, 1} })
}

func TestDistantBumpsGoRoughWhateverTheFactor(t *testing.T) {
	device, normals := gputest.Device(t), ridges(t)
	constant := func(value float32) *scene.Image {
		return paint(t, texture.RGBA16, 64, 64, func(int, int) geom.Vec4 { return gray(value) })
	}
	for name, c := range map[string]struct {
		change func(*scene.Material)
		far    float32
	}{
		"no map":       {func(m *scene.Material) { m.Roughness = 0.1 }, 0.55},
		"in the map":   {func(m *scene.Material) { m.RoughnessMap.Image = constant(0.1) }, 0.55},
		"in both":      {func(m *scene.Material) { m.Roughness, m.RoughnessMap.Image = 0.2, constant(0.5) }, 0.55},
		"fainter bump": {func(m *scene.Material) { m.RoughnessMap.Image, m.NormalScale = constant(0.1), 0.25 }, 0.275},
	} {
		t.Run(name, func(t *testing.T) {
			m := materialWith(c.change)
			m.NormalMap.Image = normals
			options := exact(64)
			options.View, options.Filter = ViewRoughness, scene.FilterNearestMip
			r := newRenderer(t, device, sceneOf(t, 0, wall(m)), options)
			wantPixel(t, mustRender(t, r, faceOn()), 4, 4, gray(0.1), 0.002)
			options.Width, options.Height = 8, 8
			mustConfigure(t, r, options)
			wantPixel(t, mustRender(t, r, faceOn()), 4, 4, gray(c.far), 0.02)
		})
	}
}

func TestGlossyMaterialsShareWhatTheirNormalMapLoses(t *testing.T) {
	device, normals := gputest.Device(t), ridges(t)
	memory := func(materials int) int64 {
		s := sceneOf(t, 0)
		for i := range materials {
			s.Nodes = append(s.Nodes, wall(materialWith(func(m *scene.Material) { m.Roughness, m.NormalMap.Image = float32(i)/50, normals })))
		}
		return newRenderer(t, device, s, exact(1)).materials.Memory()
	}
	if one, forty := memory(1), memory(40); forty != one || one < 4*64*64 {
		t.Errorf("one material takes %d bytes, and forty take %d", one, forty)
	}
}

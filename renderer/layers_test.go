package renderer

import (
	"fmt"
	"math"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/gpu/reference"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/shape"
	"github.com/multum/multum/texture"
)

// layered are materials that between them use every lobe, with the most that the prefiltered sky may
// miss each by, as a share of the brightest channel.
var layered = []struct {
	name   string
	change func(*scene.Material)
	sky    float64
}{
	{"plastic", func(*scene.Material) {}, 0.02},
	{"rough gold", func(m *scene.Material) { m.Metallic, m.Roughness = 1, 1 }, 0.03},
	{"velvet", func(m *scene.Material) {
		m.BaseColor, m.SheenColor, m.SheenRoughness = gray(0.02), geom.Vec3{0.3, 0.6, 1}, 0.6
	}, 0.1},
	{"brushed", func(m *scene.Material) { m.Metallic, m.Roughness, m.Anisotropy, m.AnisotropyRotation = 1, 0.3, 0.8, 1 }, 0.03},
	{"oil", func(m *scene.Material) {
		m.BaseColor, m.Roughness, m.Iridescence, m.IridescenceIOR = gray(0), 0.3, 1, 2
	}, 0.1},
	{"wax", func(m *scene.Material) {
		m.DiffuseTransmission, m.DiffuseTransmissionColor = 0.7, geom.Vec3{0.2, 1, 0.6}
		m.Solid, m.Thickness, m.AttenuationColor, m.AttenuationDistance = true, 0.5, geom.Vec3{1, 0.5, 0.1}, 1
	}, 0.02},
	{"all", func(m *scene.Material) {
		m.Metallic, m.Clearcoat, m.ClearcoatRoughness, m.DiffuseTransmission, m.Iridescence = 0.3, 1, 0.4, 0.4, 0.8
		m.SheenColor, m.SheenRoughness, m.Anisotropy = geom.Vec3{0.5, 0.1, 0.3}, 0.4, 0.5
	}, 0.03},
}

var slantedEye = reference.Direction{0, -0.8, 0.6}

// swatches draws one pixel of each of the layered materials, side by side in one plane, from slantedEye.
func swatches(t *testing.T, s *scene.Scene, check func(t *testing.T, i int, truth *reference.BSDF, got geom.Vec4)) {
	t.Helper()
	var truths []*reference.BSDF
	for i, c := range layered {
		m := materialWith(func(m *scene.Material) { m.BaseColor, m.Roughness = geom.Vec4{0.9, 0.6, 0.2, 1}, 0.5 })
		c.change(m)
		node := wall(m)
		node.Translation = geom.Vec3{float32(2*i - len(layered) + 1), 0, 0}
		s.Nodes, truths = append(s.Nodes, node), append(truths, reference.NewBSDF(m, slantedEye, 0))
	}
	options := exact(1)
	options.Width = len(layered)
	r := newRenderer(t, gputest.Device(t), s, options)
	for _, options.Method = range []Method{Raster, Trace} {
		mustConfigure(t, r, options)
		picture := mustRender(t, r, Frame{Camera: &Camera{Eye: geom.Vec3{0, -8, 6}, OrthoHeight: 2}})
		for i, c := range layered {
			t.Run(fmt.Sprint(options.Method, " ", c.name), func(t *testing.T) { check(t, i, truths[i], picture.At(0, 0, i, 0)) })
		}
	}
}

func wantLight(t *testing.T, got geom.Vec4, want [3]float64, tolerance float64) {
	t.Helper()
	var off float64
	for c := range want {
		off = max(off, math.Abs(float64(got[c])-want[c])/max(want[0], want[1], want[2]))
	}
	if t.Logf("off by %.1f%%", 100*off); !(off <= tolerance) {
		t.Errorf("it is %.4f, want %.4f within %g%%", got[:3], want, 100*tolerance)
	}
}

func TestLayersUnderLightsMatchTheirReference(t *testing.T) {
	gputest.Slow(t)
	// Turns about X that put one sun near the mirror direction, one behind the viewer, and one under the plane.
	turns := []float64{-0.7, 1.2, 2.6}
	s := sceneOf(t, 0)
	for _, turn := range turns {
		s.Nodes = append(s.Nodes, &scene.Node{Rotation: geom.AxisAngle(geom.Vec3{1, 0, 0}, float32(turn)), Light: &scene.Light{Color: geom.Vec3{1, 1, 1}, Intensity: 1}})
	}
	swatches(t, s, func(t *testing.T, _ int, truth *reference.BSDF, got geom.Vec4) {
		var want [3]float64
		for _, turn := range turns {
			for c, value := range truth.Evaluate(reference.Direction{0, -math.Sin(turn), math.Cos(turn)}) {
				want[c] += value
			}
		}
		wantLight(t, got, want, 0.015)
	})
}

func TestLayersUnderTheSkyMatchTheirIntegrals(t *testing.T) {
	gputest.Slow(t)
	// Under an even sky only the shares of the lobes count, and so the tables. An uneven one tests where each lobe looks.
	for _, uneven := range []float64{0, 0.8} {
		radiance := func(d reference.Direction) [3]float64 {
			return [3]float64{1 + uneven*d[2], 1 + uneven*(0.6*d[0]-0.8*d[2]), 1 + uneven*d[1]}
		}
		cube, err := texture.New(texture.Shape{Width: 8, Height: 8, Cube: true}, texture.RGBA32F, 1)
		if err != nil {
			t.Fatal(err)
		}
		for i, texel := range reference.NewSky(cube, 0, 1) {
			color := radiance(texel.Direction)
			cube.Set(0, i/64, i%8, i/8%8, geom.Vec4{float32(color[0]), float32(color[1]), float32(color[2]), 1})
		}
		swatches(t, &scene.Scene{Environment: scene.Environment{Image: &scene.Image{Texture: cube}}}, func(t *testing.T, i int, truth *reference.BSDF, got geom.Vec4) {
			var want [3]float64
			for _, cell := range reference.AllDirections(128, 128) {
				for c, value := range truth.Evaluate(cell.Direction) {
					want[c] += value * radiance(cell.Direction)[c] * cell.SolidAngle
				}
			}
			if uneven == 0 {
				wantLight(t, got, want, 0.015)
			} else {
				wantLight(t, got, want, layered[i].sky)
			}
		})
	}
}

func clearSolid(m *scene.Material) { m.Transmission, m.Solid, m.Roughness, m.Specular = 1, true, 0, 0 }

func TestTracedSolidsAbsorbByTheirTrueDepth(t *testing.T) {
	left := geom.Vec3{0.9, 0.5, 0.1}
	block := shapeNode(t, shape.Cube, 1, materialWith(func(m *scene.Material) {
		clearSolid(m)
		m.AttenuationColor, m.AttenuationDistance, m.Thickness = left, 2, 99
	}))
	block.Translation, block.Scale = geom.Vec3{0, 0, 2}, geom.Vec3{3, 3, 0.5}
	sun := &scene.Node{Light: &scene.Light{Color: geom.Vec3{1, 1, 1}, Intensity: 2 * math.Pi}}
	r := newRenderer(t, gputest.Device(t), sceneOf(t, 0, block, wall(materialWith(matte)), sun), tracing(exact(2)))
	// The light goes through one unit of it, and so does the view.
	wantPixel(t, mustRender(t, r, faceOn()), 1, 0, left.Vec4(1), 0.003)
}

func TestTracedSolidsBendEachColorByItsOwnIndex(t *testing.T) {
	const turn, depth, ior, dispersion = 0.9, 1.0, 1.5, 8
	// A slab shifts a ray sideways, to where a ramp is as bright as it is far along.
	ramp := wall(materialWith(unlitBothSides))
	ramp.Mesh.Primitives[0].Colors, ramp.Translation = []geom.Vec4{gray(0), gray(0), gray(1), gray(1)}, geom.Vec3{0, 0, -3}
	slab := shapeNode(t, shape.Cube, 1, materialWith(func(m *scene.Material) {
		clearSolid(m)
		m.IOR, m.Dispersion = ior, dispersion
	}))
	slab.Rotation, slab.Scale = geom.AxisAngle(geom.Vec3{0, 1, 0}, turn), geom.Vec3{2, 1, depth / 2}
	picture := mustRender(t, newRenderer(t, gputest.Device(t), sceneOf(t, 0, slab, ramp), tracing(exact(1))), Frame{Camera: &Camera{Eye: geom.Vec3{0, 0, 4}, OrthoHeight: 0.001}})
	want := gray(0)
	for c := range 3 {
		inside := math.Asin(math.Sin(turn) / (ior + float64(c-1)*(ior-1)*dispersion/40))
		want[c] = float32(0.5 - depth*math.Sin(turn-inside)/math.Cos(inside)/2)
	}
	wantPixel(t, picture, 0, 0, want, 0.002)
}

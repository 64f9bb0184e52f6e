package renderer

import (
	"math"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
)

// fogLeaves sums the fog along a ray in many small steps. Texel gives its map's red and green, for coordinates from 0 to 1.
func fogLeaves(fog scene.Fog, texel func(u, v float64) (r, g float64), origin, direction geom.Vec3, length float64) float32 {
	const steps = 4000
	depth := 0.0
	for i := range steps {
		p := origin.Add(direction.Normalize().Scale(float32((float64(i) + 0.5) / steps * length)))
		density, level := float64(fog.Density), float64(fog.Height)
		if m := fog.Map; m.Image != nil {
			r, g := texel(float64((p[0]-m.Min[0])/(m.Max[0]-m.Min[0])), float64((p[2]-m.Min[1])/(m.Max[1]-m.Min[1])))
			density *= float64(m.Density[0]) + r*float64(m.Density[1]-m.Density[0])
			level += float64(m.Height[0]) + g*float64(m.Height[1]-m.Height[0])
		}
		if fog.Falloff > 0 {
			density *= math.Exp(-max(float64(p[1])-level, 0) / float64(fog.Falloff))
		}
		depth += density * length / steps
	}
	return float32(math.Exp(-depth))
}

func TestFogThinsWithHeightAndFollowsItsMap(t *testing.T) {
	const side, texels = 15, 64
	waves := func(u, v float64) (r, g float64) {
		return 0.5 + 0.5*math.Sin(2*math.Pi*u), 0.5 + 0.5*math.Cos(2*math.Pi*v)
	}
	image := paint(t, texture.RGBA8, texels, texels, func(x, y int) geom.Vec4 {
		r, g := waves((float64(x)+0.5)/texels, (float64(y)+0.5)/texels)
		return geom.Vec4{float32(r), float32(g), 0, 1}
	})
	low := scene.Fog{Density: 0.4, Height: -0.2, Falloff: 0.3}
	mapped := low
	mapped.Map = scene.FogMap{Image: image, Min: geom.Vec2{-0.5, 1}, Max: geom.Vec2{1.5, 4}, Density: [2]float32{0.1, 1.5}, Height: [2]float32{-0.3, 0.5}}
	clamped := mapped
	clamped.Map.Clamp = true

	// White shows on black fog, so a pixel is the share of light that is left.
	s := sceneOf(t, 1, wall(materialWith(func(m *scene.Material) { m.Unlit = true })))
	options := exact(side)
	options.Samples, options.Bounces = 1, 1
	r := newRenderer(t, gputest.Device(t), s, options)
	check := func(t *testing.T, fog scene.Fog, camera Camera, tolerance float64) {
		t.Helper()
		s.Fog = fog
		if err := r.Update(); err != nil {
			t.Fatal(err)
		}
		picture := mustRender(t, r, Frame{Camera: &camera})
		for i := 0; i < side*side && !t.Failed(); i += 2 {
			origin, direction := rayThrough(camera, i%side, i/side, side)
			length := float64(origin[2] / -direction.Normalize()[2])
			if direction[2] > 0 {
				length = 100
			}
			wantPixel(t, picture, i%side, i/side, gray(fogLeaves(fog, func(u, v float64) (float64, float64) {
				if fog.Map.Clamp {
					u, v = min(max(u, 0.5/texels), 1-0.5/texels), min(max(v, 0.5/texels), 1-0.5/texels)
				}
				return waves(u, v)
			}, origin, direction, length)), tolerance)
		}
	}
	atWall, atSky := Camera{Eye: geom.Vec3{0, 0.3, 4}, FOV: 0.45}, Camera{Eye: geom.Vec3{0, -0.5, 1}, Target: geom.Vec3{0, 0.3, 2}, FOV: 0.6}
	for _, options.Method = range []Method{Raster, Trace, Path} {
		t.Run(options.Method.String(), func(t *testing.T) {
			mustConfigure(t, r, options)
			if options.Method != Raster { // these are costly to compile, and share the code
				check(t, mapped, *faceOn().Camera, 0.04) // a traced ray may be anywhere in its pixel
				return
			}
			check(t, low, atWall, 0.003)
			check(t, low, *faceOn().Camera, 0.003)
			check(t, low, atSky, 0.003)
			check(t, mapped, atWall, 0.01)
			check(t, mapped, atSky, 0.01)
			check(t, clamped, atWall, 0.01)
			check(t, scene.Fog{}, atWall, 0.001) // a step of a half float
		})
	}
}

func TestParticlesAndVoxelsLieInLowFog(t *testing.T) {
	s := sceneOf(t, 0)
	grey := paint(t, texture.R8, 1, 1, func(int, int) geom.Vec4 { return gray(0.2) })
	grey.Texture.Gray = true
	// The map halves the density, and raises the level to 0.
	s.Fog = scene.Fog{Color: geom.Vec3{0, 0, 1}, Density: 0.5, Height: -1, Falloff: 0.01}
	s.Fog.Map = scene.FogMap{Image: grey, Max: geom.Vec2{1, 1}, Density: [2]float32{0, 2.5}, Height: [2]float32{0, 5}}
	glowing := &scene.VoxelGrid{Voxels: []scene.Voxel{{}, {Y: 1}}, Palette: []scene.VoxelMaterial{{Emissive: geom.Vec3{1, 0, 0}}}}
	s.VoxelModels = []*scene.VoxelModel{{Grid: glowing, Transform: moved(geom.Vec3{0, -1, -1}, 1)}}
	for _, y := range []float32{0.5, -0.5} {
		s.Billboards = append(s.Billboards, &scene.BillboardBatch{
			Look:  scene.Look{Sheet: scene.Sheet{Image: paint(t, texture.RGBA8, 1, 1, func(int, int) geom.Vec4 { return gray(1) })}, Alpha: scene.AlphaBlend},
			Items: []scene.Billboard{{Position: geom.Vec3{-0.5, y, 0}, Size: geom.Vec2{0.7, 0.7}, Tint: geom.Vec4{1, 0, 0, 1}}},
		})
	}
	picture, left := mustRender(t, newRenderer(t, gputest.Device(t), s, exact(16)), faceOn()), float32(math.Exp(-1))
	for _, x := range []int{4, 12} {
		wantPixel(t, picture, x, 4, geom.Vec4{1, 0, 0, 1}, 0.005)
		wantPixel(t, picture, x, 12, geom.Vec4{left, 0, 1 - left, 1}, 0.005)
	}
}

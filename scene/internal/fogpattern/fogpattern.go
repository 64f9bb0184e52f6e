// Package fogpattern makes clouds and fires from noise. Each fits the cube from -1 to 1.
package fogpattern

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
)

// Cloud returns a cumulus with a flat base, of some voxels across. Its density is at most 1.
func Cloud(seed uint32, voxels int) *scene.VolumeGrids {
	type ball struct {
		center geom.Vec3
		radius float32
	}
	random, n := rand.New(rand.NewPCG(uint64(seed), 1)), newNoise(seed)
	balls := []ball{{geom.Vec3{0, -0.1, 0}, 0.42}}
	for i := range 11 {
		// They wind outwards, and get lower and smaller.
		out := (float32(i) + random.Float32()) / 11
		sin, cos := math.Sincos(2.4*float64(i) + float64(seed))
		reach := 0.15 + 0.52*out
		balls = append(balls, ball{geom.Vec3{reach * float32(cos), 0.3 - 0.6*out + 0.15*random.Float32(), 0.7 * reach * float32(sin)}, 0.3 - 0.1*out + 0.05*random.Float32()})
	}
	return &scene.VolumeGrids{Density: sample(voxels, func(p geom.Vec3) float32 {
		depth := float32(-1)
		for _, b := range balls {
			depth = max(depth, b.radius-p.Sub(b.center).Length())
		}
		if depth < -0.12 {
			return 0
		}
		depth += 0.12 - 0.13*n.cells(p.Scale(5)) - 0.055*n.cells(p.Scale(12)) - 0.025*n.cells(p.Scale(27))
		return ramp(depth/0.03) * ramp((p[1]+0.36+0.1*n.fractal(p.Scale(5)))/0.1)
	})}
}

// Fire returns flames under a column of smoke, of some voxels across. Its temperature is in kelvins.
func Fire(seed uint32, voxels int) *scene.VolumeGrids {
	n := newNoise(seed)
	// plume returns the height from 0 to 1, and how near a point is to the swirling middle.
	plume := func(p geom.Vec3) (height, core float32) {
		height = (p[1] + 1) / 2
		if p[0]*p[0]+p[2]*p[2] > 0.6 {
			return height, 0
		}
		q, sway := geom.Vec3{4 * p[0], 2.2 * p[1], 4 * p[2]}, 0.2+0.55*height
		across := geom.Vec3{p[0] + sway*n.fractal(q), 0, p[2] + sway*n.fractal(q.Add(geom.Vec3{7.3, 1.7, 4.1}))}
		return height, ramp(1-across.Length()/(0.3+0.12*height)) * ramp(height/0.04)
	}
	return &scene.VolumeGrids{
		Density: sample(voxels, func(p geom.Vec3) float32 {
			height, core := plume(p)
			if core == 0 {
				return 0
			}
			return ramp(2.5*core+4*n.fractal(p.Scale(9))-0.2) * ramp(4*core) * (0.04 + ramp((height-0.25)/0.3)) * ramp((1-height)/0.35)
		}),
		Temperature: sample(voxels, func(p geom.Vec3) float32 {
			height, core := plume(p)
			if core == 0 {
				return 0
			}
			heat := core - 1.5*height + 1.7*n.fractal(geom.Vec3{11 * p[0], 3.5 * p[1], 11 * p[2]}) + 0.05
			return ramp(heat/0.08) * ramp(8*core) * (1400 + 1200*min(heat, 1))
		}),
	}
}

// ramp rises smoothly from 0 to 1.
func ramp(t float32) float32 {
	t = min(max(t, 0), 1)
	return t * t * (3 - 2*t)
}

// sample keeps the blocks of the cube in which a function is above zero.
func sample(voxels int, value func(geom.Vec3) float32) *scene.VolumeGrid {
	blocks := int32(voxels+7) / 8
	size := 2 / float32(8*blocks)
	grid := &scene.VolumeGrid{Channels: 1, Transform: geom.Compose(geom.Vec3{1, 1, 1}.Scale(size/2-1), geom.Quat{}, geom.Vec3{size, size, size})}
	slabs := make([][]scene.VolumeBlock, blocks)
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for z := range blocks {
		group.Go(func() error {
			var values [512]float32
			for b := range blocks * blocks {
				corner := [3]int32{b % blocks * 8, b / blocks * 8, z * 8}
				for i := range int32(len(values)) {
					values[i] = value(geom.Vec3{float32(corner[0] + i&7), float32(corner[1] + i>>3&7), float32(corner[2] + i>>6)}.Scale(size).Add(grid.Transform.Column(3).Vec3()))
				}
				if slices.Max(values[:]) > 0 {
					slabs[z] = append(slabs[z], scene.VolumeBlock{Corner: corner, Side: 8, Values: slices.Clone(values[:])})
				}
			}
			return nil
		})
	}
	_ = group.Wait() // nothing fails
	grid.Blocks = slices.Concat(slabs...)
	return grid
}

package sieve

import (
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/multum/multum/geom"
)

const side = 24

// layers returns sheets of small triangles that fill the view of the identity, the nearest last.
func layers(count, cells int) Mesh {
	random := rand.New(rand.NewPCG(1, 2))
	m := Mesh{World: geom.Compose(geom.Vec3{}, geom.Quat{}, geom.Vec3{1, 1, 1}), Clockwise: true, Counterclockwise: true}
	for layer := range count {
		for i := range cells * cells {
			across := func(cell int) float32 { return 2.4*(float32(cell)+0.3*random.Float32())/float32(cells) - 1.2 }
			at, row := uint32(len(m.Positions)), uint32(cells)
			m.Positions = append(m.Positions, geom.Vec3{across(i % cells), across(i / cells), 0.3 + 0.1*float32(layer) + 0.002*random.Float32()})
			if i%cells > 0 && i >= cells {
				m.Indices = append(m.Indices, at, at-1, at-row, at-1, at-row-1, at-row)
			}
		}
	}
	m.Bounds = geom.BoxAround(m.Positions...)
	return m
}

// winners rasterises in float64, with vertices rounded as a driver's are, and returns the triangle that each sample shows.
func winners(m Mesh, samples [][2]float64) map[[3]uint32]bool {
	shown, depths := map[[3]int][3]uint32{}, map[[3]int]float64{}
	for i := 0; i < len(m.Indices); i += 3 {
		corners := [3]uint32(m.Indices[i:])
		var x, y [3]float64
		for k, corner := range corners {
			snap := func(v float32) float64 {
				return math.Ldexp(math.Round(math.Ldexp((float64(v)+1)*side/2, subpixelBits)), -subpixelBits)
			}
			x[k], y[k] = snap(m.Positions[corner][0]), snap(m.Positions[corner][1])
		}
		for row := max(int(y[0])-1, 0); row <= min(int(y[0])+1, side-1); row++ {
			for column := max(int(x[0])-1, 0); column <= min(int(x[0])+1, side-1); column++ {
				for n, sample := range samples {
					px, py := float64(column)+sample[0], float64(row)+sample[1]
					area, depth, least := 0.0, 0.0, 0.0
					for k, corner := range corners {
						weight := (x[(k+1)%3]-px)*(y[(k+2)%3]-py) - (y[(k+1)%3]-py)*(x[(k+2)%3]-px)
						area, depth, least = area+weight, depth+weight*float64(m.Positions[corner][2]), min(least, weight)
					}
					if key := [3]int{column, row, n}; least == 0 && area > 0 && depth/area > depths[key] {
						shown[key], depths[key] = corners, depth/area
					}
				}
			}
		}
	}
	all := map[[3]uint32]bool{}
	for _, corners := range shown {
		all[corners] = true
	}
	return all
}

func TestWhatShowsPassesAndLittleElse(t *testing.T) {
	m := layers(3, 100)
	var s Sieve
	for _, samples := range [][][2]float64{{{0.5, 0.5}}, {{0.375, 0.125}, {0.875, 0.375}, {0.125, 0.625}, {0.625, 0.875}}} {
		s.Begin(Target{WorldToClip: m.World, Size: image.Pt(side, side), Multisampled: len(samples) > 1})
		s.Add(m)
		missing := winners(m, samples)
		shown, passed := len(missing), 0
		for corners := range s.Passed(0) {
			delete(missing, [3]uint32(corners))
			passed++
		}
		if shown < side*side*len(samples)*9/10 || len(missing) > 0 || passed > shown*3/2 {
			t.Errorf("with %d samples, %d triangles show, of which %d are held back, and %d pass", len(samples), shown, len(missing), passed)
		}
	}
}

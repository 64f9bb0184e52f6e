package shape_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/shape"
)

func Example() {
	cube, err := shape.New(shape.Cube, shape.Options{Segments: 1})
	if err != nil {
		panic(err)
	}
	fmt.Println(len(cube.Indices)/3, "triangles")
	// Output: 12 triangles
}

func eachShape(t *testing.T, check func(*testing.T, shape.Kind, int, *scene.Primitive)) {
	t.Helper()
	for kind := shape.Sphere; kind <= shape.Cone; kind++ {
		for _, segments := range []int{0, 7, 30} {
			p, err := shape.New(kind, shape.Options{Segments: segments})
			if err != nil {
				t.Fatal(err)
			}
			t.Run(fmt.Sprint(kind, "/", segments), func(t *testing.T) { check(t, kind, segments, p) })
		}
	}
}

func TestClosedBitForBitWithTheRightVolume(t *testing.T) {
	volumes := map[shape.Kind]float64{shape.Sphere: 4 * math.Pi / 3, shape.Cube: 8, shape.Cylinder: 2 * math.Pi,
		shape.Torus: 2 * math.Pi * math.Pi * 0.7 * 0.09, shape.Cone: 2 * math.Pi / 3}
	eachShape(t, func(t *testing.T, kind shape.Kind, segments int, p *scene.Primitive) {
		if kind == shape.Plane {
			return
		}
		bits := func(i uint32) [3]uint32 {
			v := p.Positions[i]
			return [3]uint32{math.Float32bits(v[0]), math.Float32bits(v[1]), math.Float32bits(v[2])}
		}
		edges, volume := map[[2][3]uint32]int{}, 0.0
		for corners := range slices.Chunk(p.Indices, 3) {
			for i := range 3 {
				edges[[2][3]uint32{bits(corners[i]), bits(corners[(i+1)%3])}]++
			}
			volume += float64(p.Positions[corners[0]].Dot(p.Positions[corners[1]].Cross(p.Positions[corners[2]]))) / 6
		}
		for edge, count := range edges {
			if count != 1 || edges[[2][3]uint32{edge[1], edge[0]}] != 1 {
				t.Fatalf("edge %x does not join exactly two triangles", edge)
			}
		}
		if segments == 0 && math.Abs(volume/volumes[kind]-1) > 0.005 {
			t.Errorf("volume %v, want %v", volume, volumes[kind])
		}
	})
}

func TestFramesFollowUnmirroredUVs(t *testing.T) {
	eachShape(t, func(t *testing.T, _ shape.Kind, segments int, p *scene.Primitive) {
		for c := range slices.Chunk(p.Indices, 3) {
			e1, e2 := p.Positions[c[1]].Sub(p.Positions[c[0]]), p.Positions[c[2]].Sub(p.Positions[c[0]])
			for set, uvs := range p.UVs {
				d1, d2 := uvs[c[1]].Sub(uvs[c[0]]), uvs[c[2]].Sub(uvs[c[0]])
				area := d1[0]*d2[1] - d2[0]*d1[1]
				if area >= 0 || e1.Cross(e2).Length() == 0 {
					t.Fatalf("triangle %v is mirrored or degenerate in UV set %d", c, set)
				}
				if set == 1 || segments == 7 {
					continue
				}
				right := e1.Scale(d2[1]).Sub(e2.Scale(d1[1])).Scale(1 / area)
				up := e1.Scale(d2[0]).Sub(e2.Scale(d1[0])).Scale(1 / area)
				for _, i := range c {
					n, tangent := p.Normals[i], p.Tangents[i].Vec3()
					for _, pair := range [][2]geom.Vec3{{n, e1.Cross(e2)}, {tangent, right}, {n.Cross(tangent).Scale(p.Tangents[i][3]), up}} {
						if pair[0].Dot(pair[1].Normalize()) < 0.9 {
							t.Fatalf("vertex %d has axis %v where the surface has %v", i, pair[0], pair[1].Normalize())
						}
					}
				}
			}
		}
	})
}

func TestRefusesSegmentsOutOfRange(t *testing.T) {
	for _, segments := range []int{-1, 2, shape.MaxSegments + 1} {
		if _, err := shape.New(shape.Sphere, shape.Options{Segments: segments}); err == nil {
			t.Errorf("%d segments were accepted", segments)
		}
	}
}

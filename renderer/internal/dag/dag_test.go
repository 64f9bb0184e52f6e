package dag

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/shape"
	"github.com/multum/multum/texture"
)

func childOf(at [3]int, level int) int {
	return at[0]>>level&1 | at[1]>>level&1<<1 | at[2]>>level&1<<2
}

// has follows the layout that Model describes.
func (m *Model) has(at [3]int) bool {
	ref := m.Root
	for level := m.Depth - 1; ref>>childOf(at, level)&1 != 0; level-- {
		switch child, node := childOf(at, level), m.Shapes[2*(ref>>8):]; level {
		case 0:
			return true
		case 1:
			ref = node[child/4] >> (child % 4 * 8) & 255
		default:
			ref = node[bits.OnesCount32(ref&(1<<child-1))]
		}
	}
	return false
}

// look returns a property's codes for the cube of a level that holds a voxel.
func (m *Model) look(p Property, at [3]int, level int) [3]int {
	ref := m.LookRoots[p]
	for below := m.Depth - 1; ref < Uniform; below-- {
		if head := m.Looks[ref]; below >= level && head>>(24+childOf(at, below))&1 != 0 {
			ref = m.Looks[int(ref)+1+bits.OnesCount32(head>>24&(1<<childOf(at, below)-1))]
		} else {
			ref = head | Uniform
		}
	}
	return [3]int{int(ref & 255), int(ref >> 8 & 255), int(ref >> 16 & 255)}
}

func (m *Model) each(visit func(at [3]int)) {
	for i := range m.Size[0] * m.Size[1] * m.Size[2] {
		visit([3]int{i % m.Size[0], i / m.Size[0] % m.Size[1], i / m.Size[0] / m.Size[1]})
	}
}

func (m *Model) middle(at [3]int) geom.Vec3 {
	return m.ToSource.Point(geom.Vec3{float32(at[0]) + 0.5, float32(at[1]) + 0.5, float32(at[2]) + 0.5})
}

func fromMeshes(t testing.TB, resolution int, nodes ...*scene.Node) *Model {
	t.Helper()
	m, err := FromMeshes(&scene.Node{Children: nodes}, resolution, Images{Warnf: t.Errorf})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func nodeOf(p *scene.Primitive) *scene.Node {
	return &scene.Node{Mesh: &scene.Mesh{Primitives: []*scene.Primitive{p}}}
}

func shapeOf(t testing.TB, kind shape.Kind, segments int) *scene.Primitive {
	t.Helper()
	p, err := shape.New(kind, shape.Options{Segments: segments})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestGridEqualsItsDenseEquivalent(t *testing.T) {
	dice, grid, dense := rand.New(rand.NewPCG(1, 2)), &scene.VoxelGrid{}, map[[3]int]int{}
	for code := range 256 {
		v := texture.DecodeSRGB(float32(code) / 255)
		grid.Palette = append(grid.Palette, scene.VoxelMaterial{BaseColor: geom.Vec3{v, 0, 1}, Metallic: float32(code) / 255})
	}
	for range 40000 {
		v := scene.Voxel{X: uint16(dice.IntN(150)), Y: uint16(dice.IntN(9)), Z: uint16(dice.IntN(140)), Material: uint8(dice.IntN(256))}
		dense[[3]int{int(v.X), int(v.Y), int(v.Z)}] = int(v.Material)
		v.X += 1001
		grid.Voxels = append(grid.Voxels, v)
	}
	m, err := FromGrid(grid)
	if err != nil || m.Size != [3]int{150, 9, 140} || m.ToSource[12] != 1001 || m.Figures.Count != int64(len(dense)) {
		t.Fatalf("got %v, %v voxels from %v, %v", m.Size, m.Figures.Count, m.ToSource[12], err)
	}
	m.each(func(at [3]int) {
		code, filled := dense[at]
		if m.has(at) != filled {
			t.Fatalf("voxel %v should be there: %v", at, filled)
		}
		bare := false
		for face := range 6 {
			beside := at
			beside[face/2] += face%2*2 - 1
			_, covered := dense[beside]
			bare = bare || !covered
		}
		if filled && bare && (m.look(Color, at, 0) != [3]int{code, 0, 255} || m.look(Finish, at, 0)[1] != code) {
			t.Fatalf("voxel %v has %v and %v, want code %d", at, m.look(Color, at, 0), m.look(Finish, at, 0), code)
		}
	})
}

func TestEqualSubtreesAreStoredOnceAndTheInsideTintsNothing(t *testing.T) {
	const side = 64
	grid := &scene.VoxelGrid{Palette: []scene.VoxelMaterial{{BaseColor: geom.Vec3{1, 0, 0}}, {BaseColor: geom.Vec3{0, 1, 0}}}}
	for i := range uint32(side * side * side) {
		v := scene.Voxel{X: uint16(i % side), Y: uint16(i / side % side), Z: uint16(i / side / side)}
		if min(v.X, v.Y, v.Z) == 0 || max(v.X, v.Y, v.Z) == side-1 {
			v.Material = 1
		}
		grid.Voxels = append(grid.Voxels, v)
	}
	m, err := FromGrid(grid)
	if err != nil {
		t.Fatal(err)
	}
	// One full leaf of two words, and one node of eight for each of 8³ to 64³.
	if len(m.Shapes) != 2+4*8 || m.LookRoots[Color] != Uniform|0x00ff00 {
		t.Errorf("the shape has %d words, and the colour is %#x", len(m.Shapes), m.LookRoots[Color])
	}
	if f := m.Figures; f.OctreeBytes < 4*(2*4096+8*585) || f.DAGBytes != int64(4*(len(m.Shapes)+len(m.Looks))) || f.DenseBytes != 4*side*side*side {
		t.Errorf("got %+v", f)
	}
}

// clippedAway cuts a triangle, a segment or a point down to a box, and reports whether nothing is left.
func clippedAway(polygon []geom.Vec3, box geom.Box) bool {
	for face := range 6 {
		inside := func(p geom.Vec3) float32 {
			return [2]float32{p[face/2] - box.Min[face/2], box.Max[face/2] - p[face/2]}[face%2]
		}
		var kept []geom.Vec3
		for i, from := range polygon {
			to := polygon[(i+1)%len(polygon)]
			if inside(from) >= 0 {
				kept = append(kept, from)
			}
			if inside(from) >= 0 != (inside(to) >= 0) {
				kept = append(kept, from.Lerp(to, inside(from)/(inside(from)-inside(to))))
			}
		}
		polygon = kept
	}
	return len(polygon) == 0
}

func TestMeshesFillTheVoxelsThatTheyTouch(t *testing.T) {
	dice := rand.New(rand.NewPCG(3, 4))
	for corners, topology := range map[int]scene.Topology{1: scene.Points, 2: scene.Lines, 3: scene.Triangles} {
		p := &scene.Primitive{Topology: topology}
		for i := range 4 * corners {
			if p.Positions = append(p.Positions, geom.Vec3{dice.Float32(), dice.Float32(), dice.Float32()}); i > 0 && i < corners {
				p.Positions[i] = p.Positions[0].Lerp(p.Positions[i], 0.05) // about a voxel across
			}
		}
		node := nodeOf(p)
		node.Instances = []geom.Mat4{geom.Identity(), geom.Compose(geom.Vec3{0.3, 1, 0}, geom.AxisAngle(geom.Vec3{1, 2, 3}, 1), geom.Vec3{-1, 0.5, 1})}
		m, count := fromMeshes(t, 27, node, &scene.Node{Hidden: true, Children: []*scene.Node{nodeOf(shapeOf(t, shape.Cube, 1))}}), int64(0)
		touched := func(at [3]int, reach float32) bool {
			for _, instance := range node.Instances {
				for first := 0; first < len(p.Positions); first += corners {
					var polygon []geom.Vec3
					for _, position := range p.Positions[first:][:corners] {
						polygon = append(polygon, instance.Point(position))
					}
					if !clippedAway(polygon, geom.BoxAround(m.middle(at)).Grow(reach*m.ToSource[0])) {
						return true
					}
				}
			}
			return false
		}
		m.each(func(at [3]int) {
			if m.has(at) && !touched(at, 0.501) || !m.has(at) && touched(at, 0.499) {
				t.Fatalf("with %d corners, voxel %v should not be %v", corners, at, m.has(at))
			} else if m.has(at) {
				count++
			}
		})
		if max(m.Size[0], m.Size[1], m.Size[2]) != 27 || count != m.Figures.Count || count < 8 {
			t.Errorf("with %d corners, %v has %d voxels and counts %d", corners, m.Size, count, m.Figures.Count)
		}
	}
}

func TestCubeIsAShellOneVoxelThick(t *testing.T) {
	for _, side := range []int{1, 2, 5, 200} {
		inside := max(side-2, 0)
		if got := fromMeshes(t, side, nodeOf(shapeOf(t, shape.Cube, 2))).Figures.Count; got != int64(side*side*side-inside*inside*inside) {
			t.Errorf("a side of %d has %d voxels", side, got)
		}
	}
}

func picture4x4(t *testing.T, texel func(x, y int) geom.Vec4) *scene.Image {
	t.Helper()
	texels, err := texture.New(texture.Shape{Width: 4, Height: 4}, texture.RGBA32F, 1)
	if err != nil {
		t.Fatal(err)
	}
	for i := range 16 {
		texels.Set(0, 0, i%4, i/4, texel(i%4, i/4))
	}
	return &scene.Image{Texture: texels}
}

// sheet is the square from 0 to 1 in X and Y, whose UVs are those.
func sheet(m *scene.Material) *scene.Primitive {
	return &scene.Primitive{
		Positions: []geom.Vec3{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}}, UVs: [2][]geom.Vec2{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}},
		Indices: []uint32{0, 1, 2, 0, 2, 3}, Material: m,
	}
}

func wantCodes(t *testing.T, at [3]int, got [3]int, want geom.Vec3, tolerance float64) {
	t.Helper()
	for c := range got {
		if math.Abs(float64(got[c])-255*float64(want[c])) > tolerance {
			t.Fatalf("voxel %v has %v, want %v", at, got, want.Scale(255))
		}
	}
}

func TestVoxelsTakeMapsVertexColorsAndCutOuts(t *testing.T) {
	material := scene.NewMaterial()
	material.BaseColor[2], material.Alpha, material.Emissive, material.Metallic = 0.5, scene.AlphaMask, geom.Vec3{8, 4, 0}, 0.6
	material.BaseColorMap = scene.Map{
		Image:   picture4x4(t, func(x, y int) geom.Vec4 { return geom.Vec4{float32(x) / 3, 1, 1, float32(min(y, 1))} }),
		Sampler: scene.Sampler{Filter: scene.FilterNearest, Wrap: [2]texture.Wrap{texture.WrapMirror}}, Transform: scene.UVTransform{Scale: geom.Vec2{2, 1}},
	}
	p := sheet(material)
	p.Colors = []geom.Vec4{{1, 0.2, 1, 1}, {1, 0.2, 1, 1}, {1, 1, 1, 1}, {1, 1, 1, 1}}
	m := fromMeshes(t, 32, nodeOf(p))
	if m.Glow != 8 || m.Figures.Count != 32*24 {
		t.Fatalf("it has %d voxels that glow by %v", m.Figures.Count, m.Glow)
	}
	m.each(func(at [3]int) {
		if m.has(at) != (at[1] >= 8) {
			t.Fatalf("voxel %v should not be %v", at, m.has(at))
		} else if m.has(at) {
			red, green := float32(min(at[0], 31-at[0])/4)/3, 0.2+0.8*m.middle(at)[1]
			wantCodes(t, at, m.look(Color, at, 0), geom.Vec3{texture.EncodeSRGB(red), texture.EncodeSRGB(green), texture.EncodeSRGB(0.5)}, 2.5)
			wantCodes(t, at, m.look(Normal, at, 0), geom.Vec3{0.5, 0.5, 1}, 1)
			wantCodes(t, at, m.look(Finish, at, 0), geom.Vec3{1, 0.6, 0}, 1)
			wantCodes(t, at, m.look(Emission, at, 0), geom.Vec3{1, texture.EncodeSRGB(0.5), 0}, 1)
		}
	})
}

func TestCoarseVoxelsAndLevelsAverageInLinearLight(t *testing.T) {
	material := scene.NewMaterial()
	material.BaseColorMap.Image = picture4x4(t, func(x, y int) geom.Vec4 { return geom.Vec4{float32((x + y) % 2), 0, 0, 1} })
	want := geom.Vec3{texture.EncodeSRGB(0.5), 0, 0}
	wantCodes(t, [3]int{}, fromMeshes(t, 64, nodeOf(sheet(material))).look(Color, [3]int{}, 5), want, 1)
	material.BaseColorMap.Transform.Scale = geom.Vec2{16, 16}
	wantCodes(t, [3]int{}, fromMeshes(t, 7, nodeOf(sheet(material))).look(Color, [3]int{3, 2, 0}, 0), want, 1)
}

func TestHeightMapsMoveTheVoxels(t *testing.T) {
	material := scene.NewMaterial()
	material.Displacement = 0.5
	material.HeightMap = scene.Map{
		Image:   picture4x4(t, func(x, _ int) geom.Vec4 { return geom.Vec4{float32(x) / 3} }),
		Sampler: scene.Sampler{Wrap: [2]texture.Wrap{texture.WrapClamp, texture.WrapClamp}},
	}
	m := fromMeshes(t, 40, nodeOf(sheet(material)))
	m.each(func(at [3]int) {
		p := m.middle(at)
		if off := math.Abs(float64(p[2]-0.5*(min(max(4*p[0]-0.5, 0), 3)/3-0.5))) * 40; m.has(at) && off > 1.1 || !m.has(at) && off < 0.3 {
			t.Fatalf("voxel %v is %.1f from the surface, and should not be %v", at, off, m.has(at))
		}
	})
	if m.Size != [3]int{40, 40, 21} {
		t.Errorf("its size is %v", m.Size)
	}
}

func TestTooManyVoxelsAreRefusedBeforeAnyIsMade(t *testing.T) {
	node := nodeOf(shapeOf(t, shape.Cube, 1))
	for i := range 10 {
		node.Instances = append(node.Instances, geom.Compose(geom.Vec3{float32(i) / 100}, geom.Quat{}, geom.Vec3{1, 1, 1}))
	}
	if _, err := FromMeshes(node, scene.MaxVoxelSide, Images{}); err == nil || !strings.Contains(err.Error(), "use fewer than") {
		t.Errorf("got %v", err)
	}
}

func BenchmarkSphere(b *testing.B) {
	node := nodeOf(shapeOf(b, shape.Sphere, 64))
	for b.Loop() {
		b.ReportMetric(float64(fromMeshes(b, 512, node).Figures.Count), "voxels")
	}
}

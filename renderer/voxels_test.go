package renderer

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/internal/test/testenv"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/gltf"
	"github.com/multum/multum/scene/shape"
	"github.com/multum/multum/scene/volume"
	"github.com/multum/multum/texture"
)

var voxelPalette = []scene.VoxelMaterial{{BaseColor: geom.Vec3{1, 0, 0}, Roughness: 1}, {BaseColor: geom.Vec3{0, 1, 0}, Roughness: 1}, {BaseColor: geom.Vec3{1, 1, 1}, Roughness: 1}}

// voxelBlock is a solid box of one material.
func voxelBlock(x, y, z uint16, material uint8) *scene.VoxelGrid {
	grid := &scene.VoxelGrid{Palette: voxelPalette}
	for i := range x * y * z {
		grid.Voxels = append(grid.Voxels, scene.Voxel{X: i % x, Y: i / x % y, Z: i / x / y, Material: material})
	}
	return grid
}

func moved(by geom.Vec3, scale float32) geom.Mat4 {
	return geom.Compose(by, geom.Quat{}, geom.Vec3{scale, scale, scale})
}

// nearestVoxel tries a ray against every cube of a model, and returns its colour and the face's normal in the world.
func nearestVoxel(m *scene.VoxelModel, origin, direction geom.Vec3) (color, normal geom.Vec3, distance float64) {
	toGrid := m.Transform.Inverse()
	o, d := toGrid.Point(origin), toGrid.Direction(direction)
	distance = math.Inf(1)
	for _, v := range m.Grid.Voxels {
		enter, leave, face := 0.0, math.Inf(1), geom.Vec3{}
		for axis, low := range []uint16{v.X, v.Y, v.Z} {
			a, b := (float64(low)-float64(o[axis]))/float64(d[axis]), (float64(low+1)-float64(o[axis]))/float64(d[axis])
			if leave = min(leave, max(a, b)); min(a, b) > enter {
				enter, face = min(a, b), geom.Vec3{}
				face[axis] = -d[axis]
			}
		}
		if enter < leave && enter <= distance {
			color, normal, distance = m.Grid.Palette[v.Material].BaseColor, m.Transform.Normal(face).Normalize(), enter
		}
	}
	return color, normal, distance
}

// rayThrough returns the ray of a pixel's middle in a square picture. Its length along the line of sight is 1.
func rayThrough(c Camera, x, y, side int) (origin, direction geom.Vec3) {
	toWorld := geom.LookAt(c.Eye, c.Target, c.Up).Inverse()
	across := toWorld.Direction(geom.Vec3{(float32(x)+0.5)/float32(side)*2 - 1, 1 - (float32(y)+0.5)/float32(side)*2, 0})
	forward := c.Target.Sub(c.Eye).Normalize()
	if c.OrthoHeight > 0 {
		return c.Eye.Add(across.Scale(c.OrthoHeight / 2)), forward
	}
	return c.Eye, forward.Add(across.Scale(c.tanHalfFOV()))
}

func TestVoxelsMatchEveryCubeTriedInTurn(t *testing.T) {
	const side = 96
	dice, grid := rand.New(rand.NewPCG(5, 6)), &scene.VoxelGrid{Palette: voxelPalette}
	for range 250 {
		grid.Voxels = append(grid.Voxels, scene.Voxel{X: uint16(3 + dice.IntN(19)), Y: uint16(dice.IntN(11)), Z: uint16(dice.IntN(17)), Material: uint8(dice.IntN(3))})
	}
	turned := &scene.VoxelModel{Grid: grid, Transform: geom.Compose(geom.Vec3{1, -0.5, -1}, geom.AxisAngle(geom.Vec3{1, 2, 3}, 0.5), geom.Vec3{-0.1, 0.13, 0.1})}
	bar := &scene.VoxelModel{Grid: voxelBlock(5, 1, 1, 1), Transform: moved(geom.Vec3{-1, -0.4, 0}, 0.3)}
	s := sceneOf(t, 1)
	s.VoxelModels = []*scene.VoxelModel{turned, bar}
	options := exact(side)
	options.View, options.AOVs, options.Background = ViewBaseColor, []View{ViewNormal, ViewDepth}, &geom.Vec4{}
	device := gputest.Device(t)
	r := newRenderer(t, device, s, options)
	for _, options.Method = range []Method{Raster, Trace} {
		mustConfigure(t, r, options)
		for name, camera := range map[string]Camera{
			"outside": {Eye: geom.Vec3{1, 0.7, 1.9}, Target: geom.Vec3{0, -0.3, -0.3}, FOV: 0.6}, "within": {Eye: geom.Vec3{0.1, 0.05, -0.3}, Target: geom.Vec3{-1, -1, -1}, FOV: 1.2},
			"parallel": {Eye: geom.Vec3{-2, -3, -4}, Target: geom.Vec3{0, -0.2, 0}, OrthoHeight: 2},
		} {
			colors := mustRender(t, r, Frame{Camera: &camera})
			normals, depths := gputest.Download(t, device, r.AOV(0)), gputest.Download(t, device, r.AOV(1))
			hits, wrong := 0, 0
			for i := range side * side {
				origin, direction := rayThrough(camera, i%side, i/side, side)
				color, normal, distance := nearestVoxel(turned, origin, direction)
				if c, n, d := nearestVoxel(bar, origin, direction); d < distance {
					color, normal, distance = c, n, d
				}
				at := func(picture *texture.Texture) geom.Vec4 { return picture.At(0, 0, i%side, i/side) }
				if math.IsInf(distance, 1) {
					wrong += int(at(colors)[3])
				} else if hits++; at(colors) != color.Vec4(1) || math.Abs(float64(at(depths)[0])/distance-1) > 0.003 ||
					at(normals).Vec3().Scale(2).Sub(normal).Sub(geom.Vec3{1, 1, 1}).Length() > 0.01 {
					wrong++
				}
			}
			// A ray along an edge may go either way.
			if t.Logf("%v, %s: %d of %d differ", options.Method, name, wrong, hits); hits < side*side/5 || wrong > hits/100 {
				t.Fail()
			}
		}
	}
}

func TestVoxelsAndMeshesHideAndShadeEachOther(t *testing.T) {
	// Light from the upper right falls past a floating cube of voxels onto a mesh, and past a mesh onto a slab of voxels.
	matte := materialWith(func(m *scene.Material) { m.Specular = 0 })
	floor, tile := wall(matte), wall(matte)
	tile.Translation, tile.Scale = geom.Vec3{0.5, -0.5, 0.625}, geom.Vec3{0.25, 0.25, 1}
	sun := &scene.Node{Light: &scene.Light{Color: geom.Vec3{1, 1, 1}, Intensity: math.Pi * math.Sqrt2}, Rotation: geom.AxisAngle(geom.Vec3{0, 1, 0}, math.Pi/4)}
	s := sceneOf(t, 0, floor, tile, sun)
	s.VoxelModels = []*scene.VoxelModel{
		{Grid: voxelBlock(4, 4, 1, 0), Transform: moved(geom.Vec3{0.25, 0.25, 0.5}, 0.125)},
		{Grid: voxelBlock(16, 8, 1, 1), Transform: moved(geom.Vec3{-1, -1, 0}, 0.125)},
	}
	options := exact(64)
	r := newRenderer(t, gputest.Device(t), s, options)
	for _, options.Method = range []Method{Raster, Trace, Path} {
		t.Run(options.Method.String(), func(t *testing.T) {
			options.Bounces, options.Samples = 1, 1
			mustConfigure(t, r, options)
			picture := mustRender(t, r, faceOn())
			wantPixel(t, picture, 8, 16, gray(1), 0.02)
			wantPixel(t, picture, 30, 16, gray(0), 0.02)
			wantPixel(t, picture, 48, 16, geom.Vec4{1, 0, 0, 1}, 0.05) // voxels also have a faint highlight
			wantPixel(t, picture, 8, 48, geom.Vec4{0, 1, 0, 1}, 0.05)
			wantPixel(t, picture, 30, 48, gray(0), 0.02)
			wantPixel(t, picture, 48, 48, gray(1), 0.02)
		})
	}
}

func TestVoxelsStandOnTheGroundAsTheSameMeshDoes(t *testing.T) {
	cube := shapeNode(t, shape.Cube, 1, scene.NewMaterial())
	s, device := sceneOf(t, 1, cube), gputest.Device(t)
	options := Options{Width: 48, Height: 48, Linear: true, SkyShadows: true, Ground: GroundShadow, Background: &geom.Vec4{}}
	frame := Frame{Camera: &Camera{Eye: geom.Vec3{4, 3, 6}}}
	r := newRenderer(t, device, s, options)
	want := mustRender(t, r, frame)
	volume.Voxelize(s, 8, nil, 0)
	if err := r.Update(); err != nil {
		t.Fatal(err)
	}
	got, shadow, difference := mustRender(t, r, frame), 0.0, 0.0
	for i := range 48 * 48 {
		a, b := want.At(0, 0, i%48, i/48), got.At(0, 0, i%48, i/48)
		shadow += float64(a[3] * (1 - a[0]))
		difference += math.Abs(float64(a[3]-b[3])) + math.Abs(float64(a[0]*a[3]-b[0]*b[3]))
	}
	if t.Logf("they differ by %.1f, and the shadows come to %.1f", difference, shadow); r.Stats().Triangles != 0 || !(difference < shadow/5) {
		t.Fail()
	}
}

func TestDistantVoxelsShowTheirMeanColor(t *testing.T) {
	grid := voxelBlock(128, 128, 1, 0)
	for i := range grid.Voxels {
		grid.Voxels[i].Material = uint8((i + i/128) % 2)
	}
	s, options := sceneOf(t, 1), exact(13)
	s.VoxelModels, options.View = []*scene.VoxelModel{{Grid: grid, Transform: moved(geom.Vec3{-1, -1, 0}, 1.0/64)}}, ViewBaseColor
	picture := mustRender(t, newRenderer(t, gputest.Device(t), s, options), faceOn())
	for i := range 13 * 13 {
		wantPixel(t, picture, i%13, i/13, geom.Vec4{0.5, 0.5, 0, 1}, 0.005)
	}
}

func TestUpdateFollowsVoxelModelsAndKeepsTheirTrees(t *testing.T) {
	red := &scene.VoxelModel{Grid: voxelBlock(1, 1, 1, 0)}
	s, options, device := sceneOf(t, 1), exact(2), gputest.Device(t)
	s.VoxelModels, options.View = []*scene.VoxelModel{red}, ViewBaseColor
	r := newRenderer(t, device, s, options)
	show := func(x, y int, want geom.Vec4) {
		t.Helper()
		if err := r.Update(); err != nil {
			t.Fatal(err)
		}
		wantPixel(t, mustRender(t, r, faceOn()), x, y, want, 0)
	}
	for _, options.Method = range []Method{Raster, Trace} {
		mustConfigure(t, r, options)
		s.VoxelModels, red.Transform = s.VoxelModels[:1], geom.Mat4{}
		show(1, 0, geom.Vec4{1, 0, 0, 1})
		tree := r.voxels.Placed[0].VoxelTree
		red.Hidden = true
		show(1, 0, gray(0))
		red.Hidden, red.Transform = false, moved(geom.Vec3{-1, 0, 0}, 1)
		show(1, 0, gray(0))
		s.VoxelModels = append(s.VoxelModels, &scene.VoxelModel{Grid: red.Grid}, &scene.VoxelModel{Grid: voxelBlock(2, 1, 1, 1), Transform: moved(geom.Vec3{-1, -1, 0}, 1)})
		show(0, 1, geom.Vec4{0, 1, 0, 1})
		if got := r.Stats().Voxels; r.voxels.Placed[1].VoxelTree != tree || got.Count != 3 || got.DenseBytes != 12 {
			t.Errorf("the tree was built again, or the figures are %+v", got)
		}
	}
	s.VoxelModels[2].Grid = &scene.VoxelGrid{Voxels: []scene.Voxel{{Material: 9}}}
	if err := r.Update(); err == nil || !strings.Contains(err.Error(), "voxel model 3") {
		t.Errorf("got %v", err)
	}
	s.VoxelModels[2].Grid = &scene.VoxelGrid{}
	show(0, 1, gray(0))
}

func TestDuckAt1024KeepsItsOutlineAndItsFraming(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	const side = 160
	s, err := gltf.Load(testenv.Corpus(t, "gltf", "Duck", "Duck.glb"), scene.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	s.Environment = uniformSky(t, 1)
	options, device := exact(side), gputest.Device(t)
	options.View, options.Background = ViewBaseColor, &geom.Vec4{}
	want := mustRender(t, newRenderer(t, device, s, options), Frame{})
	volume.Voxelize(s, 1024, nil, 0)
	r := newRenderer(t, device, s, options)
	got, both, either, difference := mustRender(t, r, Frame{}), float32(0), float32(0), float32(0)
	for i := range side * side {
		a, b := want.At(0, 0, i%side, i/side), got.At(0, 0, i%side, i/side)
		both, either, difference = both+a[3]*b[3], either+max(a[3], b[3]), difference+a[3]*b[3]*a.Vec3().Sub(b.Vec3()).Length()
	}
	figures := r.Stats().Voxels
	if t.Logf("%.4f of the outline, colours %.4f apart; %v", both/either, difference/both, figures); both/either < 0.98 || difference/both > 0.01 || figures.DAGBytes >= figures.OctreeBytes {
		t.Fail()
	}
}

func TestVoxelStatsReadWell(t *testing.T) {
	if got := (VoxelStats{DAGBytes: 1023, OctreeBytes: 1536, DenseBytes: 256 << 30}).String(); got != "DAG 1023 B, octree 1.5 KiB, dense grid 256.0 GiB" {
		t.Error(got)
	}
}

package renderer

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/meshops"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/shape"
)

// On lavapipe the triangles of large primitives are sifted, and those of small ones are not.
func TestADenseMeshLooksAsItsPiecesDo(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	material := scene.NewMaterial()
	whole := shapeNode(t, shape.Sphere, 280, material)
	scan := whole.Mesh.Primitives[0]
	if *scan = (scene.Primitive{Positions: scan.Positions, Indices: scan.Indices, Material: material}); len(scan.Indices) < 3<<16 {
		t.Fatalf("%d indices are too few to be sifted", len(scan.Indices))
	}
	for i, at := range scan.Positions {
		scan.Positions[i], scan.Colors = at.Scale(1+0.01*random.Float32()), append(scan.Colors, gray(random.Float32()))
	}
	pieces := &scene.Node{Mesh: new(scene.Mesh)}
	for indices := range slices.Chunk(scan.Indices, 3*2000) {
		piece := *scan
		meshops.Select(&piece, indices)
		pieces.Mesh.Primitives = append(pieces.Mesh.Primitives, &piece)
	}
	whole.Instances = []geom.Mat4{geom.Compose(geom.Vec3{}, geom.Quat{}, geom.Vec3{1, 1, 1}), geom.Compose(geom.Vec3{0.7, 0, -2.1}, geom.Quat{}, geom.Vec3{-1, 1, 1})}
	pieces.Instances = whole.Instances

	device, options := gputest.Device(t), Options{Width: 96, Height: 64, Linear: true, View: ViewBaseColor}
	for _, material.DoubleSided = range []bool{false, true} {
		sifted, plain := newRenderer(t, device, sceneOf(t, 1, whole), options), newRenderer(t, device, sceneOf(t, 1, pieces), options)
		for _, camera := range []*Camera{{Eye: geom.Vec3{1, 1, 5}}, {Eye: geom.Vec3{1, 0, -6}, OrthoHeight: 3}, {Eye: geom.Vec3{0.9, 0, 0.2}, Near: 1.2}} {
			got, want := mustRender(t, sifted, Frame{Camera: camera}), mustRender(t, plain, Frame{Camera: camera})
			for i := range got.Width * got.Height {
				x, y := i%got.Width, i/got.Width
				wantPixel(t, got, x, y, want.At(0, 0, x, y), 0)
			}
		}
	}
}

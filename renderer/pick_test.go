package renderer

import (
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
)

func wantHit(t *testing.T, r *Renderer, frame Frame, x, y int, want Hit) {
	t.Helper()
	got, err := r.Pick(frame, x, y)
	const tolerance = 2e-3
	if err != nil || got.Node != want.Node || got.VoxelModel != want.VoxelModel || got.Instance != want.Instance || got.Material != want.Material || got.Position.Sub(want.Position).Length() > tolerance ||
		got.Normal.Sub(want.Normal).Length() > tolerance || (geom.Vec3{got.UV[0] - want.UV[0], got.UV[1] - want.UV[1]}).Length() > tolerance {
		t.Errorf("at %d,%d: got %+v, %v; want %+v", x, y, got, err, want)
	}
}

func TestPickFindsThePointUnderAPixel(t *testing.T) {
	// The left half of the fence is cut out. Behind it are two copies of a panel, the right one mirrored.
	holes := paint(t, texture.RGBA8, 16, 1, func(x, _ int) geom.Vec4 { return geom.Vec4{1, 1, 1, float32(x / 8)} })
	cut := materialWith(func(m *scene.Material) { m.Alpha, m.BaseColorMap.Image = scene.AlphaMask, holes })
	plain := scene.NewMaterial()
	fence, panels := wall(cut), wall(plain)
	fence.Translation[2] = 1
	panels.Instances = []geom.Mat4{
		geom.Compose(geom.Vec3{0.5, 0.5, 0}, geom.Quat{}, geom.Vec3{-0.5, 0.5, 1}), geom.Compose(geom.Vec3{-0.5, 0.5, 0}, geom.Quat{}, geom.Vec3{0.5, 0.5, 1}),
	}
	r, front := newRenderer(t, gputest.Device(t), sceneOf(t, 1, fence, panels), exact(10)), geom.Vec3{0, 0, 1}
	for _, options := range []Options{{Width: 10, Height: 10, AA: SSAA2}, tracing(exact(10))} {
		mustConfigure(t, r, options)
		wantHit(t, r, faceOn(), 7, 1, Hit{Node: fence, Material: cut, Position: geom.Vec3{0.5, 0.7, 1}, Normal: front, UV: geom.Vec2{0.75, 0.15}})
		wantHit(t, r, faceOn(), 1, 3, Hit{Node: panels, Instance: 1, Material: plain, Position: geom.Vec3{-0.7, 0.3, 0}, Normal: front, UV: geom.Vec2{0.3, 0.7}})
		wantHit(t, r, faceOn(), 1, 7, Hit{})
		wantHit(t, r, faceOn(), 10, 0, Hit{})
	}
	fence.Hidden = true
	if err := r.UpdateNodes(fence); err != nil {
		t.Fatal(err)
	}
	// Seen from 4 away with a tangent of a quarter, the plane z = 0 is framed as by faceOn.
	perspective := Frame{Camera: &Camera{Eye: geom.Vec3{0, 0, 4}, FOV: 2 * 0.24497866}}
	wantHit(t, r, perspective, 8, 1, Hit{Node: panels, Material: plain, Position: geom.Vec3{0.7, 0.7, 0}, Normal: front, UV: geom.Vec2{0.3, 0.3}})
}

func TestPickFindsVoxelsAmongMeshes(t *testing.T) {
	plain := scene.NewMaterial()
	panel, front := wall(plain), geom.Vec3{0, 0, 1}
	behind := &scene.VoxelModel{Grid: voxelBlock(2, 2, 1, 0), Transform: moved(geom.Vec3{-1, -1, -2}, 1)}
	before := &scene.VoxelModel{Grid: voxelBlock(4, 4, 2, 0), Transform: geom.Compose(geom.Vec3{1, 0, 0.5}, geom.Quat{}, geom.Vec3{-0.25, 0.25, 0.25})}
	s := sceneOf(t, 1, panel)
	s.VoxelModels = []*scene.VoxelModel{behind, before}
	r := newRenderer(t, gputest.Device(t), s, exact(10))
	wantHit(t, r, faceOn(), 7, 1, Hit{VoxelModel: before, Position: geom.Vec3{0.5, 0.7, 1}, Normal: front})
	wantHit(t, r, faceOn(), 1, 1, Hit{Node: panel, Material: plain, Position: geom.Vec3{-0.7, 0.7, 0}, Normal: front, UV: geom.Vec2{0.15, 0.15}})
	fromBehind := Frame{Camera: &Camera{Eye: geom.Vec3{0, 0, -6}, FOV: 2 * 0.24497866}}
	wantHit(t, r, fromBehind, 8, 1, Hit{VoxelModel: behind, Position: geom.Vec3{-0.7, 0.7, -2}, Normal: front.Scale(-1)})
}

func TestPickFollowsSkinningAndDisplacement(t *testing.T) {
	raised := displacedBy(heightImage(t, 4, func(_, _ float64) float64 { return 1 }), 0.5)
	joint := &scene.Node{}
	node := skinTo(wall(raised), joint)
	slide := &scene.Animation{Channels: []scene.AnimationChannel{keyed(scene.AnimationChannel{Node: joint, Property: scene.PropertyTranslation}, 0, 0, 0, 1, 0, 2)}}
	s, device := sceneOf(t, 1, node), gputest.Device(t)
	s.Animations = []*scene.Animation{slide}
	for _, path := range []Tessellation{TessellationAuto, TessellationCompute} {
		options := exact(10)
		options.Animation, options.Tessellation = slide, path
		r, frame := newRenderer(t, device, s, options), Frame{Time: 0.5, Camera: faceOn().Camera}
		wantHit(t, r, frame, 7, 1, Hit{Node: node, Material: raised, Position: geom.Vec3{0.5, 0.7, 1.25}, Normal: geom.Vec3{0, 0, 1}, UV: geom.Vec2{0.5, 0.15}})
		wantHit(t, r, frame, 1, 1, Hit{})
	}
}

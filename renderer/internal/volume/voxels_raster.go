package volume

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/raster"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/vk"
)

// voxelView is VoxelView in voxel_fragment.glsl.
type voxelView struct {
	_                 [4]uint32 // UNREAD_BYTES
	ToClip            geom.Mat4
	ToWorld           mesh.Instance
	Origin, Direction [3]geom.Vec4
	Offset            geom.Vec2
	Near              float32
	SampleMask        int32
}

// voxelRectangle is Rectangle in voxel_box.vert.
type voxelRectangle struct{ Low, High geom.Vec2 }

// sampleOffsets are Vulkan's standard sample locations, from the middle of a pixel.
var sampleOffsets = map[int][]geom.Vec2{1: {{}}, gpu.MSAASamples: {{-0.125, -0.375}, {0.375, -0.125}, {-0.375, 0.125}, {0.125, 0.375}}}

// voxelsAsTriangles is how many triangles cost a shadow map as much as casting its rays does.
const voxelsAsTriangles = 80_000

// Record draws the models among a view's solid surfaces. Each sample gets its own ray, which needs no sample shading.
func (v *Voxels) Record(cmd *vk.Commands, into *view.View) {
	if len(v.Placed) == 0 {
		return
	}
	cmd.Time("voxels", func() {
		cmd.Render(into.SolidPass(), func(pass *vk.Pass) {
			desc := pipeline.Graphics{Fragment: "voxel." + into.OutputsVariant() + ".frag", Constants: into.Constants()}
			v.draw(pass, desc, into.Block.WorldToClip, sampleOffsets[into.Samples], into.Args())
		})
	})
}

// RecordDepth adds only the models' depth to a view that has one sample a pixel.
func (v *Voxels) RecordDepth(cmd *vk.Commands, into *view.View) {
	if len(v.Placed) > 0 {
		cmd.Render(vk.PassDesc{Depth: into.SolidPass().Depth}, func(pass *vk.Pass) {
			v.draw(pass, pipeline.Graphics{Fragment: "voxel_depth.frag", Constants: pipeline.Constants{"forCamera": true}}, into.Block.WorldToClip, sampleOffsets[1], nil)
		})
	}
}

// Probe draws the models for a [raster.Probe].
func (v *Voxels) Probe(pass *vk.Pass, worldToClip geom.Mat4) {
	for i := range v.Placed {
		one := Voxels{ctx: v.ctx, Placed: v.Placed[i : i+1]}
		one.draw(pass, pipeline.Graphics{Fragment: "voxel_probe.frag"}, worldToClip, sampleOffsets[1], vk.Args{"probe": struct{ Number float32 }{float32(-1 - i)}})
	}
}

// AddTo makes the models cast shadows, and receive the sky's.
func (v *Voxels) AddTo(casters *raster.Casters) {
	if len(v.Placed) == 0 {
		return
	}
	others := casters.Others
	casters.Others = func(pass *vk.Pass, worldToClip geom.Mat4) {
		others(pass, worldToClip)
		v.draw(pass, pipeline.Graphics{Fragment: "voxel_depth.frag"}, worldToClip, sampleOffsets[1], nil)
	}
	casters.OtherReceivers = func(pass *vk.Pass, worldToClip geom.Mat4) {
		v.draw(pass, pipeline.Graphics{Fragment: "voxel_receiver.frag"}, worldToClip, sampleOffsets[1], nil)
	}
	casters.OtherBounds, casters.OtherTriangles = casters.OtherBounds.Union(v.Bounds()), casters.OtherTriangles+voxelsAsTriangles
}

func (v *Voxels) draw(pass *vk.Pass, desc pipeline.Graphics, worldToClip geom.Mat4, samples []geom.Vec2, args vk.Args) {
	desc.Vertex, desc.Topology, desc.Depth = "voxel_box.vert", pipeline.TriangleStrip, pipeline.DepthWrite
	rays := raysOf(worldToClip)
	for _, p := range v.Placed {
		block := rays.into(p.ToWorld)
		block.ToClip = worldToClip.Mul(p.ToWorld)
		rectangle, seen := rectangleOf(p.Box(), block.ToClip)
		for i := 0; seen && i < len(samples); i++ {
			block.Offset, block.SampleMask = samples[i], 1<<i
			v.ctx.Library.Bind(pass, desc, args, p.Args(), vk.Args{"voxelView": &block, "rectangle": &rectangle})
			pass.Draw(vk.Draw{Count: 4})
		}
	}
}

// raysOf recovers from a projection the ray of each point of its picture, in the world.
func raysOf(worldToClip geom.Mat4) (rays voxelView) {
	x, y, z, w := worldToClip.Row(0), worldToClip.Row(1), worldToClip.Row(2), worldToClip.Row(3)
	parallel := w.Vec3() == geom.Vec3{}
	if parallel {
		w = z
	}
	// Its columns are the steps that change one of x, y and w by 1, and the point where all three are 0.
	inverse := geom.Mat4{x[0], y[0], w[0], 0, x[1], y[1], w[1], 0, x[2], y[2], w[2], 0, x[3], y[3], w[3], 1}.Inverse()
	steps, zero := [3]geom.Vec4{inverse.Column(0), inverse.Column(1), inverse.Column(2)}, inverse.Column(3).Vec3()
	if parallel { // depth is reversed, so a ray starts at 1 and runs to 0
		return voxelView{Origin: [3]geom.Vec4{steps[0], steps[1], zero.Add(steps[2].Vec3()).Vec4(1)}, Direction: [3]geom.Vec4{2: steps[2].Vec3().Scale(-1).Vec4(0)}}
	}
	near := (z.Vec3().Dot(zero) + z[3]) / (1 - z.Vec3().Dot(steps[2].Vec3())) // where z is w
	return voxelView{Origin: [3]geom.Vec4{2: zero.Vec4(1)}, Direction: steps, Near: near}
}

// into takes rays from the world to the space of some voxels.
func (rays voxelView) into(toWorld geom.Mat4) voxelView {
	toVoxels := toWorld.Inverse()
	for i := range rays.Origin {
		rays.Origin[i], rays.Direction[i] = toVoxels.Transform(rays.Origin[i]), toVoxels.Transform(rays.Direction[i])
	}
	rays.ToWorld = mesh.InstanceOf(toWorld)
	return rays
}

// rectangleOf returns the part of clip space that a box can cover, and whether there is any.
func rectangleOf(box geom.Box, toClip geom.Mat4) (r voxelRectangle, seen bool) {
	const margin = 1e-3
	covered, behind := geom.EmptyBox(), 0
	for _, corner := range box.Corners() {
		if clip := toClip.Transform(corner.Vec4(1)); clip[3] > 0 {
			covered = covered.Union(geom.BoxAround(clip.Vec3().Scale(1 / clip[3])))
		} else {
			behind++
		}
	}
	r = voxelRectangle{geom.Vec2{-1, -1}, geom.Vec2{1, 1}}
	for axis := 0; axis < 2 && behind == 0; axis++ {
		r.Low[axis], r.High[axis] = max(covered.Min[axis]-margin, -1), min(covered.Max[axis]+margin, 1)
	}
	return r, behind < 8 && r.Low[0] < r.High[0] && r.Low[1] < r.High[1]
}

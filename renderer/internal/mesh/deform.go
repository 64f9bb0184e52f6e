package mesh

import (
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/pose"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// deformer skins and morphs a model's parts in compute. For each frame the CPU
// only sends joints and weights, so its work does not grow with the vertices.
type deformer struct {
	ctx   *gpu.Context
	rigs  map[rigKey]*rig
	poses *vk.Buffer
	rows  []geom.Vec4
}

type rigKey struct {
	rest    *scene.Primitive
	skinned bool
}

// deformation is what a skinned or morphed part has beside what all have.
type deformation struct {
	deformer *deformer
	rig      *rig      // nil if the part is rigid
	posed    pose.Mesh // with a weight for each target
	mirrors  []bool    // for each of the joints in the rig's reach

	outline  geom.Box
	outlined int // the version of the outline

	// What the GPU has, or will once these commands have run.
	sent      int
	sentWound *scene.Primitive
	sentIn    *vk.Commands
}

// deformParams is Params in mesh_deform.comp.
type deformParams struct{ Count, FirstJoint, FirstWeight uint32 }

func (d *deformer) attach(up *gpu.Uploader, p *Part, skinned bool) error {
	key := rigKey{p.Rest, skinned}
	if d.rigs[key] == nil {
		made, err := newRig(d.ctx.Device, up, p.Name, p.Rest, skinned)
		if err != nil {
			return err
		}
		d.rigs[key] = made
	}
	p.deformation = deformation{
		deformer: d, rig: d.rigs[key], sentWound: p.Rest,
		posed: pose.Mesh{Weights: make([]float32, len(p.Rest.Targets))}, mirrors: make([]bool, len(d.rigs[key].reach.joints)),
	}
	return nil
}

// Deforms reports whether the part is skinned or morphed.
func (p *Part) Deforms() bool { return p.rig != nil }

// Posed returns the part's vertices in its present pose. It works them out on the CPU, so it is not for every frame.
func (p *Part) Posed() *scene.Primitive { return pose.Deform(p.Rest, p.posed) }

// pose gives a part that deforms its joints and weights.
func (p *Part) pose(placed pose.Mesh) {
	next := pose.Mesh{Weights: make([]float32, len(p.Rest.Targets))}
	if copy(next.Weights, placed.Weights); p.rig.skinned {
		next.Joints = placed.Joints
	}
	if slices.Equal(next.Joints, p.posed.Joints) && slices.Equal(next.Weights, p.posed.Weights) {
		return
	}
	p.posed, p.Bounds = next, p.rig.reach.bounds(next.Joints, next.Weights)
	p.Version++
	turned := false
	for i, own := range p.rig.reach.joints {
		mirrors := next.Joints[own.joint].Mirrors()
		turned, p.mirrors[i] = turned || mirrors != p.mirrors[i], mirrors
	}
	if turned && p.Triangles() > 0 {
		p.rewind()
	}
}

// rewind reverses the triangles that mirrored joints turn inside out, since no world matrix is left
// to say so. One arm may be mirrored and the body not. It runs only when a joint changes hands.
func (p *Part) rewind() {
	mirrored := map[uint16]uint32{}
	for i, own := range p.rig.reach.joints {
		mirrored[own.joint] = gpu.BoolBit(p.mirrors[i])
	}
	p.Wound = new(*p.Rest)
	p.Wound.Indices = slices.Clone(p.Rest.Indices)
	for t := range slices.Chunk(p.Wound.Indices, 3) {
		if mirrored[p.rig.leadingJoint(t[0])]+mirrored[p.rig.leadingJoint(t[1])]+mirrored[p.rig.leadingJoint(t[2])] >= 2 {
			t[1], t[2] = t[2], t[1]
		}
	}
}

// flush deforms the parts whose pose has changed.
func (d *deformer) flush(cmd *vk.Commands, parts []*Part) {
	var stale []*Part
	for _, p := range parts {
		lost := p.sentIn != nil && p.sentIn.Err() != nil
		if p.Version == p.sent && !lost {
			continue
		}
		if p.Wound != p.sentWound || lost {
			cmd.Write(p.Indices, vk.Bytes(p.Wound.Indices))
		}
		p.sent, p.sentWound, p.sentIn, stale = p.Version, p.Wound, cmd, append(stale, p)
	}
	if len(stale) > 0 {
		cmd.Time("skinning", func() { d.dispatch(cmd, stale) })
	}
}

func (d *deformer) dispatch(cmd *vk.Commands, parts []*Part) {
	params := d.packPoses(parts)
	if cmd.Fail(gpu.Reserve(d.ctx.Device, &d.poses, "joints and morph weights", len(vk.Bytes(d.rows)))); cmd.Err() != nil {
		return
	}
	cmd.Write(d.poses.All(), vk.Bytes(d.rows))
	for i, p := range parts {
		for _, run := range p.rig.runs {
			params[i].Count = uint32(run.count)
			d.ctx.Library.Dispatch(cmd, pipeline.Compute{Shader: "mesh_deform.comp"}, vk.Threads{run.count}, vk.Args{
				"rig": run.buffer, "poses": d.poses, "vertices": p.buffer.Range(run.first*vertexBytes, run.count*vertexBytes), "params": params[i],
			})
		}
	}
}

// packPoses fills the rows with each skin's joints, once, and each part's weights.
func (d *deformer) packPoses(parts []*Part) []deformParams {
	params, skins := make([]deformParams, len(parts)), map[*geom.Mat4]uint32{}
	d.rows = d.rows[:0]
	for i, p := range parts {
		if joints := p.posed.Joints; len(joints) > 0 {
			if _, packed := skins[&joints[0]]; !packed {
				skins[&joints[0]] = uint32(len(d.rows))
				for _, joint := range joints {
					d.rows = append(d.rows, joint.Row(0), joint.Row(1), joint.Row(2))
				}
			}
			params[i].FirstJoint = skins[&joints[0]]
		}
		params[i].FirstWeight = uint32(len(d.rows))
		for weights := range slices.Chunk(p.posed.Weights, len(geom.Vec4{})) {
			var row geom.Vec4
			copy(row[:], weights)
			d.rows = append(d.rows, row)
		}
	}
	return params
}

// forget closes the rigs of a primitive.
func (d *deformer) forget(rest *scene.Primitive) {
	for _, key := range []rigKey{{rest, false}, {rest, true}} {
		if r := d.rigs[key]; r != nil {
			r.close()
			delete(d.rigs, key)
		}
	}
}

func (d *deformer) close() {
	for _, r := range d.rigs {
		r.close()
	}
	d.poses.Close()
}

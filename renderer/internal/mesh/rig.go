package mesh

import (
	"math"
	"reflect"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/pose"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// rig is a primitive at rest with its joints' weights and its morph targets, as mesh_deform.comp
// reads them. The nodes that pose the primitive share it.
type rig struct {
	rest    *scene.Primitive
	skinned bool
	runs    []run
	reach   reach
	outline *scene.Primitive // made when it is first needed
}

// run is the vertices that one dispatch takes.
type run struct {
	first, count int
	buffer       *vk.Buffer
}

var vertexBytes = int(reflect.TypeFor[Vertex]().Size())

const (
	// runWords keeps a run's records and its vertices well inside a storage block of any device.
	runWords = 1 << 22
	// runStep vertices take a multiple of storageAlignment.
	runStep = 32
)

func newRig(device *vk.Device, up *gpu.Uploader, label string, rest *scene.Primitive, skinned bool) (*rig, error) {
	r := &rig{rest: rest, skinned: skinned, reach: measureReach(rest, skinned)}
	for first := 0; first < len(rest.Positions); {
		var starts, records []uint32
		for vertex := first; vertex < len(rest.Positions) && (len(records) < runWords || vertex%runStep != 0); vertex++ {
			starts, records = append(starts, uint32(len(records))), r.appendRecord(records, vertex)
		}
		for i := range starts {
			starts[i] += uint32(len(starts))
		}
		buffer, err := device.NewBuffer(vk.BufferDesc{Label: "rig of " + label, Size: 4 * (len(starts) + len(records))})
		if err != nil {
			r.close()
			return nil, err
		}
		cmd := up.Commands(buffer.Size())
		cmd.Write(buffer.All(), vk.Bytes(starts))
		cmd.Write(buffer.From(4*len(starts)), vk.Bytes(records))
		r.runs, first = append(r.runs, run{first, len(starts), buffer}), first+len(starts)
	}
	return r, nil
}

// appendRecord adds how many targets and joints move a vertex, the vertex at rest, and then each of those.
// Most targets move few vertices, so a record has only those that do.
func (r *rig) appendRecord(words []uint32, vertex int) []uint32 {
	start, at := len(words), PackVertex(r.rest, vertex)
	words = append(words, 0, 0)
	add := func(values ...float32) {
		for _, value := range values {
			words = append(words, math.Float32bits(value))
		}
	}
	add(at.Position[:]...)
	add(at.Normal[:]...)
	add(at.Tangent[:]...)
	for target, t := range r.rest.Targets {
		offsets := [3]geom.Vec3{element(t.Positions, vertex, geom.Vec3{}), element(t.Normals, vertex, geom.Vec3{}), element(t.Tangents, vertex, geom.Vec3{})}
		if offsets != [3]geom.Vec3{} {
			words[start]++
			words = append(words, uint32(target))
			for i := range offsets {
				add(offsets[i][:]...)
			}
		}
	}
	if r.skinned {
		for joint, share := range pose.Influences(r.rest, vertex) {
			words[start+1]++
			words = append(words, uint32(joint), math.Float32bits(share))
		}
	}
	return words
}

func (r *rig) close() {
	for _, run := range r.runs {
		run.buffer.Close()
	}
}

// fits reports whether a skin with so many joints has all that the rig uses.
func (r *rig) fits(joints int) bool {
	return !slices.ContainsFunc(r.reach.joints, func(own jointBox) bool { return int(own.joint) >= joints })
}

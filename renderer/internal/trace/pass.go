package trace

import (
	"math/bits"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/light"
	"github.com/multum/multum/renderer/internal/material"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/renderer/internal/volume"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

const (
	// LightsPerDispatch keeps a thread's shadow rays within lavapipe's 65535 loop iterations.
	LightsPerDispatch = 8
	// roughestFollowed is where followedShare in trace_light.comp reaches zero.
	roughestFollowed = 0.5
	// brightestSample bounds the exposed samples of a picture that is tone mapped.
	brightestSample = 16
)

// traceBatch is Batch in trace_state.glsl.
type traceBatch struct {
	Lattice, Jitter        geom.Vec2
	FirstPixel, PixelCount uint32
	SlotStride, Block      uint32
	SamplesBefore          uint32
	Footprint              float32
	Bounce, Bin, BinCount  uint32
	FirstLight, EndLight   uint32
}

// tracePass is the kernels that trace one output. Hits are sorted by material, and each material's
// kernel has only its own maps, so that no device needs many samplers or descriptor indexing.
type tracePass struct {
	camera, intersect, plan, sort, miss, addLights, light, gather *vk.Pipeline
	guides                                                        *vk.Pipeline // nil unless the picture is denoised

	surfaces []surfaceKernel // for each bin from binMaterials on
	fog      fogKernels
	args     vk.Args
	shows    view.Kind
	lights   int
	bounces  uint32 // 0 if no surface can send a ray on
	paths    bool
	metering bool // paths start at points of surfaces
}

type surfaceKernel struct {
	pipeline      *vk.Pipeline
	material, box vk.Args
}

func (t *Tracer) newPass(cmd *vk.Commands, v *view.View, s Scene, output int) (p tracePass, err error) {
	shining := s.Lights
	kinds, shaded := t.geometry.kinds, v.Shows[output] == view.Shaded
	has := func(test func(traceKind) bool) bool { return slices.ContainsFunc(kinds, test) }
	p = tracePass{args: gpu.Merged(v.Args(), t.searchArgs()), shows: v.Shows[output], paths: shaded && t.settings.Paths}
	if p.paths || has(func(k traceKind) bool { return k.isVeil() || shaded && k.reflects() }) {
		p.bounces = uint32(t.settings.Bounces)
	}
	if shaded {
		p.lights = len(shining.Placed)
	}
	lights, hasShadows := tracedLights(shining)
	p.args["lights"], p.args["mean"], p.args["picture"] = lights, t.means[output], v.Colors[output]

	constants := pipeline.Constants{
		"slotsPerPixel": t.queues.slots, "shaded": shaded, "stripCount": len(v.Filters), "lastBounce": p.bounces, "showsSky": v.Sky,
		"hasMasks": len(t.masks.layers) > 0, "blursSky": v.Block.SkyBlur > 0,
		"tracesPaths": p.paths, "mostBounces": p.bounces, "hasEmitters": t.geometry.hasEmitters, "hasMovingEmitters": t.geometry.hasMovingEmitters,
		"hasVeils": has(traceKind.isVeil), "hasShadows": hasShadows, "lightCount": min(p.lights, 1), "hasLightVolume": shining.HasVolume,
	}
	// One kernel lights every material, so it has each feature that any has.
	materials := make([]*material.Material, len(kinds))
	for i, k := range kinds {
		materials[i] = k.material
	}
	features, layered := material.Features(materials...)
	constants = gpu.Merged(constants, v.FogConstants(), t.geometry.constants(), features, pipeline.Constants{"storesLayers": layered})
	if output > 0 {
		constants["hiddenFlags"] = placementBlended
	}
	if shaded && !t.settings.Linear && !p.paths {
		constants["brightest"] = brightestSample
	}
	kernel := func(name string, constants ...pipeline.Constants) (made *vk.Pipeline) {
		if err == nil {
			made, err = t.ctx.Library.Compute(pipeline.Compute{Shader: name + ".comp", Constants: gpu.Merged(constants...)})
		}
		return made
	}
	if shaded {
		t.addFog(&p, s.Fog, constants, kernel)
	}
	first := "trace_camera"
	if p.metering = t.meter.points > 0; p.metering {
		first, constants["meteredSamples"] = "meter_start", 1<<bits.Len(uint(t.settings.Samples-1))
	}
	p.camera, p.intersect, p.plan, p.sort = kernel(first, constants), kernel(t.geometry.searching("trace_intersect"), constants), kernel("trace_plan"), kernel("trace_sort")
	family := [2]string{"trace_miss", "trace_light"}
	if p.paths {
		family = [2]string{"path_miss", "path_bounce"}
		p.args["picture"], p.args["skyTree"] = t.paths, s.Sky.SkyTree(t.ctx, cmd, v.Args())
	}
	if p.gather = kernel("trace_gather", constants); t.meter.occlusion {
		p.light = kernel("meter_occlusion", constants) // a miss changes nothing
	} else {
		p.miss, p.light = kernel(family[0], constants), kernel(t.geometry.searching(family[1]), constants)
	}
	if p.paths && t.settings.Denoise {
		p.guides, p.args = kernel("path_guides", constants), gpu.Merged(p.args, t.guides(cmd, v))
	}
	if p.lights > LightsPerDispatch && !p.paths {
		p.addLights = kernel(t.geometry.searching("trace_light"), constants, pipeline.Constants{"finishes": false})
	}
	for _, k := range kinds {
		own := pipeline.Constants{
			"form": k.form, "shown": p.shows, "solid": k.material.Solid(), "alphaByMask": t.masks.decides(t.materials, k), "hasTangents": k.tangents, "hasColors": k.colors,
			"storesLayers": layered, "faceted": k.faceted, "tracesPaths": p.paths,
		}
		for _, filter := range v.Filters {
			if k.voxels != nil {
				p.surfaces = append(p.surfaces, surfaceKernel{pipeline: kernel("voxel_surface", own), material: k.voxels.Args()})
				continue
			}
			binding := k.material.Binding(filter)
			p.surfaces = append(p.surfaces, surfaceKernel{kernel("trace_surface", binding.Constants, own), binding.Args, vk.Args{"box": k.box}})
		}
	}
	return p, err
}

// searchArgs returns the scene and the queues, as every kernel takes them.
func (t *Tracer) searchArgs() vk.Args {
	args := vk.Args{"masks": t.masks.view}
	t.geometry.addTo(args)
	t.masks.buffers.addTo(args, t.ctx.Device)
	t.queues.buffers.addTo(args, t.ctx.Device)
	return args
}

// tracedLights returns the lights with a shadow count of 1 for those that cast shadows.
func tracedLights(shining *light.Lights) (block *light.Block, hasShadows bool) {
	block = new(shining.Block)
	for i, placed := range shining.Placed {
		block.At[i].ShadowCount = int32(gpu.BoolBit(!placed.Light.NoShadows))
		hasShadows = hasShadows || !placed.Light.NoShadows
	}
	return block, hasShadows
}

// traceForm says how a hit becomes a point of a surface. The numbers are those of trace_surface.comp.
type traceForm int

const (
	formMesh traceForm = iota
	formSphere
	formDisplaced // its vertices are in the world
	formVoxels    // voxel_surface.comp has these
)

// traceKind is all that the hits in one bin share.
type traceKind struct {
	material                  *material.Material
	box                       mesh.BoxBlock
	form                      traceForm
	voxels                    *volume.VoxelTree
	tangents, colors, faceted bool
}

// isVeil reports whether any light passes through.
func (k traceKind) isVeil() bool {
	return k.material.Blended() || k.material.Source.Alpha == scene.AlphaMask
}

// reflects reports whether any of it may be smooth enough to send a ray.
func (k traceKind) reflects() bool {
	s := &k.material.Source
	return !s.Unlit && (s.Roughness < roughestFollowed || s.RoughnessMap.Image != nil || s.Clearcoat > 0)
}

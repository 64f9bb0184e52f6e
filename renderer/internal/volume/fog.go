package volume

import (
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// These are those of fog.glsl.
const mostFogs, mostFogAtlases = 32, 8

// fogData is FogVolume in fog.glsl.
type fogData struct {
	ToIndex, ToWorld               mesh.Instance
	Least                          geom.Vec3
	Extinction                     float32
	Greatest                       geom.Vec3
	Glow                           float32
	Color                          geom.Vec3
	Anisotropy                     float32
	Texel                          geom.Vec3
	Kelvin                         float32
	Atlas, AtlasBits               uint32
	ColorSlots, HeatSlots          uint32
	Table, Depth, LastLevel        uint32
	LitLevel, LitFirst, LightFirst uint32
	LitCorners, LitCount           uint32
}

// Fog holds a scene's volumes of fog on the GPU. The zero value has none, and costs nothing.
type Fog struct {
	ctx     *gpu.Context
	volumes []*scene.Volume
	sources map[fogKey]*fogSource

	// What the last frame shows.
	placed  []fogData
	atlases []*fogAtlas
	box     geom.Box
	placing *vk.Commands
	scratch gpu.Scratch
	args    vk.Args

	light fogLight
}

// Load takes a scene's volumes, and uploads those that stand still and are not on the GPU yet. It may be called again with
// another list. Their fields are read at each frame.
func (f *Fog) Load(ctx *gpu.Context, up *gpu.Uploader, volumes []*scene.Volume) error {
	f.ctx, f.volumes = ctx, slices.Clone(volumes)
	f.dropUnused()
	for _, v := range f.drawn() {
		if v.Sequence == nil {
			if err := f.source(v).show(ctx, up.Commands, 0); err != nil {
				return err
			}
		}
	}
	return nil
}

// drawn returns the volumes that are not hidden, as far as there is room.
func (f *Fog) drawn() (volumes []*scene.Volume) {
	var keys []fogKey
	for _, v := range f.volumes {
		switch known := slices.Contains(keys, fogKeyOf(v)); {
		case v.Hidden:
		case len(volumes) == mostFogs || !known && len(keys) == mostFogAtlases:
			f.ctx.Warnf("some volumes are not drawn: the limit is %d, of which %d may have different grids", mostFogs, mostFogAtlases)
		case known:
			volumes = append(volumes, v)
		default:
			volumes, keys = append(volumes, v), append(keys, fogKeyOf(v))
		}
	}
	return volumes
}

func (f *Fog) source(v *scene.Volume) *fogSource {
	key := fogKeyOf(v)
	if f.sources == nil {
		f.sources = map[fogKey]*fogSource{}
	}
	if f.sources[key] == nil {
		f.sources[key] = newFogSource(key, v.Name)
	}
	return f.sources[key]
}

func (f *Fog) dropUnused() {
	for key, source := range f.sources {
		if !slices.ContainsFunc(f.volumes, func(v *scene.Volume) bool { return fogKeyOf(v) == key }) {
			source.close()
			delete(f.sources, key)
		}
	}
}

// Bounds returns a box round the volumes that are shown. It does not change as a sequence plays.
func (f *Fog) Bounds() geom.Box {
	box := geom.EmptyBox()
	for _, v := range f.volumes {
		if own := f.source(v).bounds; !v.Hidden && !own.Empty() {
			box = box.Union(own.Transform(v.Transform))
		}
	}
	return box
}

// Moves reports whether a sequence plays.
func (f *Fog) Moves() bool {
	return slices.ContainsFunc(f.volumes, func(v *scene.Volume) bool {
		return !v.Hidden && v.Sequence != nil && v.Sequence.Frames > 1 && v.Sequence.FPS > 0
	})
}

// Memory returns the bytes that the volumes' bricks and trees take.
func (f *Fog) Memory() (bytes int64) {
	for _, source := range f.sources {
		if source.atlas != nil {
			bytes += gpu.ImageBytes(source.atlas.image) + int64(4*len(source.atlas.table))
		}
	}
	return bytes
}

// Shown reports whether the last frame that was placed has any fog.
func (f *Fog) Shown() bool { return len(f.placed) > 0 }

// Place brings the volumes to how the scene has them at a time, and reports whether that changes them.
func (f *Fog) Place(cmd *vk.Commands, time float64) (changed bool) {
	if len(f.volumes) == 0 && !f.Shown() {
		return false
	}
	before, atlases, lost := f.placed, f.atlases, f.placing != nil && f.placing.Err() != nil
	f.placed, f.atlases, f.box, f.placing = nil, nil, geom.EmptyBox(), cmd
	f.dropUnused()
	for _, v := range f.drawn() {
		source := f.source(v)
		if cmd.Fail(source.show(f.ctx, func(int) *vk.Commands { return cmd }, time)); cmd.Err() == nil && (v.Surface == nil || source.atlas.slots > 0) {
			f.add(v, source.atlas)
		}
	}
	f.light.share(f.ctx.Device, f.placed, f.atlases)
	newTrees := lost || !slices.Equal(atlases, f.atlases)
	if changed = newTrees || !slices.Equal(before, f.placed); changed && f.Shown() {
		f.Relight()
		f.upload(cmd, newTrees)
	}
	return changed
}

func (f *Fog) upload(cmd *vk.Commands, newTrees bool) {
	if newTrees {
		var words []uint32
		f.args = vk.Args{}
		for i, atlas := range f.atlases {
			words, f.args["fogAtlas"+strconv.Itoa(i)] = append(words, atlas.table...), atlas.image
		}
		f.args["fogTable"] = fogBuffer(cmd, &f.scratch, "fog's trees", words)
	}
	f.args["fogs"] = fogBuffer(cmd, &f.scratch, "fog's volumes", f.placed)
}

func fogBuffer[T any](cmd *vk.Commands, scratch *gpu.Scratch, label string, content []T) vk.Range {
	buffer := scratch.Buffer(cmd, label, len(vk.Bytes(content)))
	cmd.Write(buffer, vk.Bytes(content))
	return buffer
}

func (f *Fog) add(v *scene.Volume, atlas *fogAtlas) {
	toWorld := v.Transform.Mul(atlas.transform)
	toIndex, index := toWorld.Inverse(), slices.Index(f.atlases, atlas)
	if !(gpu.Abs(toIndex.Mul(toWorld)[0]-1) < 0.5) { // it is flat, or not finite
		return
	}
	if index < 0 {
		index, f.atlases = len(f.atlases), append(f.atlases, atlas)
	}
	const brightest, referenceKelvin = 1e20, 2000
	kelvin := min(v.Kelvin*atlas.hottest, 1e6)
	d := fogData{
		ToIndex: mesh.InstanceOf(toIndex), ToWorld: mesh.InstanceOf(toWorld), Color: v.Color, Anisotropy: min(max(v.Anisotropy, -0.95), 0.95),
		Extinction: min(max(v.Density, 0)*atlas.densest/fogFullScale, brightest), Kelvin: kelvin,
		Glow:  float32(min(float64(v.Glow)*math.Pow(float64(kelvin)/referenceKelvin, 4)/fogFullScale, brightest)),
		Texel: atlas.layout.texelSize(), Atlas: uint32(index), AtlasBits: uint32(atlas.layout.bits), Depth: uint32(atlas.depth), LastLevel: uint32(len(atlas.levels) - 1),
	}
	if !atlas.bounds.Empty() {
		d.Least, d.Greatest, f.box = atlas.bounds.Min, atlas.bounds.Max, f.box.Union(atlas.bounds.Transform(toWorld))
	}
	if atlas.colored {
		d.ColorSlots = uint32(atlas.slots)
	}
	if atlas.glows {
		d.HeatSlots = uint32(atlas.slots) + 3*d.ColorSlots
	}
	for _, earlier := range f.atlases[:index] {
		d.Table += uint32(len(earlier.table))
	}
	f.placed = append(f.placed, d)
}

// Surfaces returns the mesh that each volume's node has in the frame that was placed.
func (f *Fog) Surfaces() (meshes map[*scene.Node]*scene.Mesh) {
	for _, v := range f.volumes {
		if atlas := f.source(v).atlas; v.Surface != nil && atlas != nil {
			if meshes == nil {
				meshes = map[*scene.Node]*scene.Mesh{}
			}
			meshes[v.Surface] = atlas.surface
		}
	}
	return meshes
}

// Attach gives shaders what fog.glsl needs, or tells them that there is no fog.
func (f *Fog) Attach(to view.Lighting) {
	if delete(to.Constants, "fogCount"); f.Shown() {
		maps.Copy(to.Constants, f.Constants())
		maps.Copy(to.Args, f.args)
	}
}

// Constants returns those of fog.glsl, which are none if there is no fog.
func (f *Fog) Constants() pipeline.Constants {
	if !f.Shown() {
		return nil
	}
	return pipeline.Constants{
		"fogCount": len(f.placed), "fogAtlasCount": len(f.atlases),
		"anyFogColor": slices.ContainsFunc(f.atlases, func(a *fogAtlas) bool { return a.colored }),
		"anyFogGlow":  slices.ContainsFunc(f.atlases, func(a *fogAtlas) bool { return a.glows }),
	}
}

// Close releases what the volumes hold on the GPU.
func (f *Fog) Close() {
	for _, source := range f.sources {
		source.close()
	}
	f.scratch.Close()
	f.light.close()
	*f = Fog{}
}

package renderer

import (
	"errors"
	"slices"

	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/scene"
)

// Update looks over the whole scene and follows what has changed in it: nodes, meshes, materials, images, lights,
// emitters and the other effects, voxel models, animations and the sky. Call it between frames. Only what has changed is uploaded.
//
// It does not look inside a mesh's lists or an image's texels: it sees that they were replaced, but not that they
// were written to. [Renderer.UpdateMesh] and [Renderer.UpdateImage] say that.
//
// After an error from any update the renderer may draw nothing until one succeeds.
func (r *Renderer) Update() error {
	c := mesh.Changes{AllNodes: true}
	if r.state == loaded {
		r.model.Survey(&c)
		r.effects.Survey(&c)
		c.Images = r.materials.Textures.Changed()
	}
	return r.update(c, true)
}

// UpdateNodes is [Renderer.Update] for some nodes alone, and for the scene's list of roots, so its cost does not grow
// with the scene. It follows their transforms, Hidden, weights, instances, lights, and which mesh, skin and children they have.
// To add or remove a child, name its parent.
func (r *Renderer) UpdateNodes(nodes ...*scene.Node) error {
	return r.update(mesh.Changes{Nodes: nodes}, false)
}

// UpdateMaterials is [Renderer.Update] for some materials alone.
func (r *Renderer) UpdateMaterials(materials ...*scene.Material) error {
	return r.update(mesh.Changes{Materials: materials}, false)
}

// UpdateMesh uploads a mesh again, after its vertices, indices or primitives have changed.
func (r *Renderer) UpdateMesh(m *scene.Mesh) error {
	return r.update(mesh.Changes{Meshes: []*scene.Mesh{m}}, false)
}

// UpdateImage uploads an image again and rebuilds its mips, after its texels have changed. An image that is
// External needs this only to start a traced picture again, or if it displaces a mesh or is an effect's sheet.
func (r *Renderer) UpdateImage(image *scene.Image) error {
	if image == nil {
		return errors.New("the image is nil")
	}
	return r.update(mesh.Changes{Images: []*scene.Image{image}}, false)
}

// update follows changes. The surroundings are all that is not under the scene's nodes.
func (r *Renderer) update(c mesh.Changes, surroundings bool) error {
	if r.state == closed {
		return r.checkState()
	}
	if r.state == loaded {
		// A sky that cannot be read leaves the last one shining.
		newSky, err := r.updateSky(&c, surroundings)
		if err != nil {
			return err
		}
		if r.follow(&c, surroundings, newSky) == nil {
			return nil
		}
	}
	// What went wrong may lie in something that has left the scene since, so the scene as a whole decides.
	r.state, r.ready = failed, false
	if err := r.scene.Validate(); err != nil {
		return err
	}
	return r.reload()
}

func (r *Renderer) updateSky(c *mesh.Changes, surroundings bool) (changed bool, err error) {
	sky := r.scene.Environment
	redrawn := sky.Image != nil && slices.Contains(c.Images, sky.Image)
	if !surroundings && !redrawn {
		return false, nil
	}
	if err := (&scene.Scene{Environment: sky}).Validate(); err != nil {
		return false, err
	}
	if !redrawn && r.environment.Shows(sky) {
		return r.environment.Expose(sky.Exposure), nil
	}
	if err := r.environment.Replace(r.ctx, sky); err != nil {
		return false, err
	}
	r.skyShadows.Close()
	return true, nil
}

// follow brings the GPU up to date. An error may leave it between two states.
func (r *Renderer) follow(c *mesh.Changes, surroundings, changed bool) (err error) {
	up := r.uploader
	defer func() { err = gpu.FirstError(err, up.Submit()) }()
	if surroundings && !slices.Equal(r.animations, r.scene.Animations) {
		if err := (&scene.Scene{Animations: r.scene.Animations}).Validate(); err != nil {
			return err
		}
		r.animations, c.Materials = slices.Clone(r.scene.Animations), append(c.Materials, r.materials.Expect(r.scene.Animations)...)
	}
	if len(c.Materials)+len(c.Images) > 0 {
		if err := validateLooks(c); err != nil {
			return err
		}
		if err := r.materials.Update(up, c.Materials, c.Images); err != nil {
			return err
		}
		r.tessellator.Reset()
		changed = true
	}
	inModel, err := r.model.Update(up, r.scene.Nodes, c)
	if err != nil {
		return err
	}
	inEffects, err := r.effects.Follow(up, c)
	if changed = changed || inModel || inEffects; err == nil && (surroundings || len(c.Images) > 0) {
		var around bool
		around, err = r.followSurroundings(up, c)
		changed = changed || around
	}
	if err != nil || !changed {
		return err
	}
	return r.settle(up)
}

// validateLooks checks the materials and images that have changed.
func validateLooks(c *mesh.Changes) error {
	swatches := &scene.Mesh{}
	for _, m := range c.Materials {
		swatches.Primitives = append(swatches.Primitives, &scene.Primitive{Material: m})
	}
	for _, image := range c.Images {
		swatches.Primitives = append(swatches.Primitives, &scene.Primitive{Material: &scene.Material{BaseColorMap: scene.Map{Image: image}}})
	}
	return (&scene.Scene{Nodes: []*scene.Node{{Mesh: swatches}}}).Validate()
}

func (r *Renderer) followSurroundings(up *gpu.Uploader, c *mesh.Changes) (changed bool, err error) {
	lists, inEffects := r.effects.Changed(r.scene)
	rest := *r.scene
	rest.Nodes, rest.Animations, rest.VoxelModels = nil, nil, r.voxels.Unchecked(r.scene.VoxelModels)
	rest.Emitters, rest.Billboards, rest.Sprites, rest.Impostors = lists.Emitters, lists.Billboards, lists.Sprites, lists.Impostors
	if inEffects || len(c.Images) > 0 { // a sheet must suit its image
		rest.Emitters, rest.Sprites = r.scene.Emitters, r.scene.Sprites
	}
	if err = rest.Validate(); err == nil && inEffects {
		err = r.effects.Read(up, r.scene)
	}
	if err == nil {
		err = r.fog.Load(r.ctx, up, r.scene.Volumes) // the next frame notices what has changed
	}
	if err != nil {
		return true, err
	}
	inVoxels, err := r.voxels.Load(r.ctx, up, r.scene.VoxelModels)
	if err != nil {
		return true, err
	}
	inFogShape, err := r.fogShape.Load(r.ctx, up, r.materials.Textures, &r.scene.Fog)
	if err != nil {
		return true, err
	}
	inVolume, err := r.lights.LoadVolume(r.ctx, up, r.materials.Textures, r.scene.LightVolume)
	return inEffects || inVoxels || inFogShape || inVolume, err
}

// settle readies the passes for a scene that has changed.
func (r *Renderer) settle(up *gpu.Uploader) error {
	r.lights.Check(r.ctx, r.model.Pose.Lights)
	if err := r.materials.Settle(up, append(r.effects.Images(), r.lights.VolumeImage(), r.fogShape.Image)); err != nil {
		return err
	}
	if r.materials.HasSheen() {
		if err := r.environment.AddSheen(r.ctx.Device); err != nil {
			return err
		}
	}
	r.listCameraViews()
	r.fog.Relight()
	if !r.ready {
		return nil
	}
	return r.configureViews()
}

// reload starts again from the scene, which is valid. It keeps the pipelines.
func (r *Renderer) reload() error {
	r.unload()
	*r = Renderer{ctx: r.ctx, scene: r.scene, options: r.options, state: failed}
	if !slices.Contains(r.scene.Animations, r.options.Animation) {
		r.options.Animation = nil
	}
	if err := r.load(); err != nil {
		return err
	}
	r.state = loaded
	return r.Configure(r.options)
}

package renderer

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/pose"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/scene"
)

// framingMargin leaves a little air round the model.
const framingMargin = 1.12

// framing returns a camera that shows all of the scene at a time.
func (r *Renderer) framing(time float64, fov float32) Camera {
	r.model.MoveTo(r.options.Animation, time)
	bounds := r.around(r.model.Outline().Union(r.voxels.Outline()))
	return r.fit(Camera{Target: bounds.Center(), FOV: fov}, viewingDirection(bounds.Size()), bounds)
}

// Fit moves a perspective camera's eye along its line of sight until it just shows all of the scene at a time.
func (r *Renderer) Fit(camera Camera, time float64) Camera {
	r.model.MoveTo(r.options.Animation, time)
	return r.fit(camera, camera.Eye.Sub(camera.Target).Normalize(), r.around(r.model.Outline().Union(r.voxels.Outline())))
}

// fit places the eye in the direction back from the target.
func (r *Renderer) fit(camera Camera, back geom.Vec3, bounds geom.Box) Camera {
	toView := geom.LookAt(back, geom.Vec3{}, camera.Up)
	right, up := toView.Row(0).Vec3(), toView.Row(1).Vec3()
	tanY := camera.tanHalfFOV() / framingMargin
	tanX := tanY * float32(r.options.Width) / float32(r.options.Height)

	// Each side of the frustum is pushed out until it clears everything.
	var distance float32
	for _, side := range []geom.Vec3{right.Scale(1 / tanX), right.Scale(-1 / tanX), up.Scale(1 / tanY), up.Scale(-1 / tanY)} {
		direction := side.Add(back)
		distance = max(distance, r.extentAlong(direction, bounds)-camera.Target.Dot(direction))
	}
	camera.Eye = camera.Target.Add(back.Scale(max(distance, 0.1*bounds.Size().Length())))
	return camera
}

// viewingDirection looks at a wall from the front, at a floor from well above, and at anything else from three quarters.
func viewingDirection(size geom.Vec3) geom.Vec3 {
	const flat = 0.15
	switch {
	case size[2] <= flat*min(size[0], size[1]):
		return geom.Vec3{0, 0, 1}
	case size[1] <= flat*min(size[0], size[2]):
		return geom.Vec3{0, 0.8, 1}.Normalize()
	case size[0] <= flat*min(size[1], size[2]):
		return geom.Vec3{1, 0.2, 0.4}.Normalize()
	}
	return geom.Vec3{0.42, 0.3, 1}.Normalize()
}

// extentAlong returns an upper bound on the dot product of direction with any point of the scene.
func (r *Renderer) extentAlong(direction geom.Vec3, bounds geom.Box) float32 {
	if len(r.model.Placements)+len(r.voxels.Placed) == 0 {
		return mesh.BoxExtent(bounds, direction)
	}
	extent := r.voxels.Extend(bounds.Center().Dot(direction), direction)
	if effects := r.effects.Bounds().Union(r.fog.Bounds()); !effects.Empty() {
		extent = max(extent, mesh.BoxExtent(effects, direction))
	}
	for _, p := range r.model.Placements {
		hull := mesh.Hull{World: p.World}
		hull.Box, hull.Radius = p.Part.Outline()
		extent = max(extent, hull.Extent(direction)+p.Part.Material.Reach(r.options.DisplacementGain)*direction.Length())
	}
	return extent
}

// looseNodeWorld places a node that is not in the scene's tree as if it were a root.
func looseNodeWorld(node *scene.Node, time float64) geom.Mat4 {
	alone := scene.Node{Translation: node.Translation, Rotation: node.Rotation, Scale: node.Scale, Matrix: node.Matrix, Spin: node.Spin}
	return pose.At([]*scene.Node{&alone}, nil, time).World[&alone]
}

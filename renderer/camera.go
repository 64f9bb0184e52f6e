package renderer

import (
	"cmp"
	"fmt"
	"math"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/scene"
)

// Camera is a point of view.
type Camera struct {
	Eye, Target geom.Vec3
	Up          geom.Vec3 // zero means +Y
	FOV         float32   // vertical, in radians; 0 means 40°
	OrthoHeight float32   // above 0, a parallel projection that shows this height
	Near        float32   // nothing nearer is drawn; 0 suits the scene
}

var defaultFOV = geom.Radians(40)

func (c Camera) check() error {
	sum := float64(c.Eye.Length()) + float64(c.Target.Length()) + float64(c.Up.Length()) + float64(c.OrthoHeight) + float64(c.Near)
	switch {
	case math.IsNaN(sum) || math.IsInf(sum, 0):
		return fmt.Errorf("camera %+v holds a number that is not finite", c)
	case c.Eye == c.Target:
		return fmt.Errorf("the camera's eye and target are both at %v", c.Eye)
	case !(c.FOV >= 0 && c.FOV < math.Pi):
		return fmt.Errorf("a field of view of %g° must be between 0° and 180°", c.FOV*180/math.Pi)
	}
	return nil
}

func (c Camera) tanHalfFOV() float32 {
	return float32(math.Tan(float64(cmp.Or(c.FOV, defaultFOV)) / 2))
}

// CameraAt returns the scene's own camera at a time or, if it has none, one that
// frames the model. A field of view other than 0 replaces the camera's own.
func (r *Renderer) CameraAt(time float64, fov float32) Camera {
	if r.state == failed {
		return Camera{Eye: geom.Vec3{0, 0, 1}, FOV: fov}
	}
	node := r.scene.Camera
	if node == nil || node.Camera == nil {
		return r.framing(time, fov)
	}
	camera := r.nodeCamera(node, time)
	camera.FOV = cmp.Or(fov, camera.FOV)
	return camera
}

// nodeCamera aims a node's camera at the depth of the scene's middle, which an orbit can turn about.
func (r *Renderer) nodeCamera(node *scene.Node, time float64) Camera {
	r.model.MoveTo(r.options.Animation, time)
	world, inTree := r.model.Pose.World(node)
	if !inTree {
		world = looseNodeWorld(node, time)
	}
	eye, forward := world.Point(geom.Vec3{}), cmp.Or(world.Direction(geom.Vec3{0, 0, -1}).Normalize(), geom.Vec3{0, 0, -1})
	bounds, lens := r.bounds(), cmp.Or(r.model.Pose.Cameras[node.Camera], node.Camera)
	distance := max(bounds.Center().Sub(eye).Dot(forward), 0.02*bounds.Size().Length(), 1e-3*eye.Length())
	return Camera{
		Eye: eye, Target: eye.Add(forward.Scale(distance)), Up: world.Direction(geom.Vec3{0, 1, 0}),
		FOV: lens.FOV, OrthoHeight: lens.OrthoHeight, Near: lens.Near,
	}
}

// bounds returns a box that holds everything, and has some size even if the scene is empty.
func (r *Renderer) bounds() geom.Box { return r.around(r.model.Bounds.Union(r.voxels.Bounds())) }

func (r *Renderer) around(model geom.Box) geom.Box {
	bounds := model.Union(r.effects.Bounds()).Union(r.fog.Bounds())
	if bounds.Empty() {
		bounds = geom.BoxAround(geom.Vec3{})
	}
	if bounds.Size() == (geom.Vec3{}) {
		return bounds.Grow(max(1, 1e-3*bounds.Min.Length()))
	}
	return bounds
}

// aim points a view with a camera.
func (r *Renderer) aim(v *view.View, c Camera, time float64) {
	c.FOV = cmp.Or(c.FOV, defaultFOV)
	sky := &r.scene.Environment
	v.Aim(view.Camera(c), view.Surroundings{Bounds: r.bounds(), Fog: r.scene.Fog, SkyRotation: sky.Rotation, SkyBlur: sky.Blur, SkyScale: r.environment.Scale}, time)
}

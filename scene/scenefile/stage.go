package scenefile

import (
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/internal/origin"
)

// camera reads a camera's table. It becomes a root unless an object takes it along.
func (r *reader) camera(v value) (node *scene.Node) {
	v.table("a camera", func(t *table) {
		eye, target := t.need("eye").point(geom.Vec3{0, 0, 1}), t.get("target").point(geom.Vec3{})
		if eye == target && t.get("eye").present() {
			t.get("eye").fail("eye and target are the same point")
		}
		camera := &scene.Camera{
			FOV: geom.Radians(t.get("fov").between(0.01, 179, 40)), OrthoHeight: t.get("ortho_height").positive(1),
			Near: t.get("near").nonNegative(0), Far: t.get("far").nonNegative(0),
		}
		if t.oneOf("fov", "ortho_height") != "ortho_height" {
			camera.OrthoHeight = 0
		}
		if camera.Far != 0 && camera.Far <= camera.Near {
			t.get("far").expected("beyond near")
		}
		node = r.facing(eye, origin.Round(origin.Sub(target, eye)), t.get("up").direction(geom.Vec3{0, 1, 0}))
		node.Name, node.Camera = v.key, camera
		r.looseCameras = append(r.looseCameras, node)
	})
	return node
}

// mountCamera takes a named camera out of the roots, for an object to carry.
func (r *reader) mountCamera(v value) []*scene.Node {
	camera := lookUp(v, "camera", r.cameras)
	i := slices.Index(r.looseCameras, camera)
	if i < 0 {
		v.fail("another object already carries camera %q", v.text())
		return nil
	}
	r.looseCameras = slices.Delete(r.looseCameras, i, i+1)
	return []*scene.Node{camera}
}

// facing returns a node whose -Z axis points along the direction.
func (r *reader) facing(position origin.Point, direction, up geom.Vec3) *scene.Node {
	matrix := origin.WidenMatrix(geom.LookAt(geom.Vec3{}, direction, up).Inverse())
	copy(matrix[12:], position[:])
	node := &scene.Node{Matrix: new(matrix.Round())}
	r.transforms[node] = matrix
	return node
}

func (r *reader) lights(v value) (nodes []*scene.Node) {
	v.tables("a light", func(t *table) {
		light := &scene.Light{
			Color: t.get("color").rgb(white.Vec3()), Intensity: t.get("intensity").nonNegative(1),
			NoShadows: !t.get("shadows").flag(true),
		}
		t.need("kind").choice(&light.Kind)
		lightShape(t, light)
		position, direction := t.get("position").point(geom.Vec3{}), t.get("direction").direction(geom.Vec3{0, -1, 0})
		if t.oneOf("direction", "target") == "target" {
			if direction = origin.Round(origin.Sub(t.get("target").point(geom.Vec3{}), position)); direction == (geom.Vec3{}) {
				t.get("target").fail("position and target are the same point")
			}
		}
		node := r.facing(position, direction, geom.Vec3{0, 1, 0})
		node.Name, node.Light = t.get("name").text(), light
		nodes = append(nodes, node)
	})
	return nodes
}

func lightShape(t *table, light *scene.Light) {
	only := func(applies bool, key string) value {
		v := t.get(key)
		if v.present() && !applies && t.get("kind").present() {
			v.fail("%s does not apply to a %v light", key, light.Kind)
		}
		return v
	}
	distant, spot := light.Kind == scene.LightDirectional, light.Kind == scene.LightSpot
	light.Range = only(!distant, "range").nonNegative(0)
	light.Radius = only(!distant, "radius").nonNegative(0) + geom.Radians(only(distant, "angular_radius").between(0, 89, 0))
	outer := only(spot, "outer_angle").between(0.01, 90, 45)
	if inner := only(spot, "inner_angle").between(0, outer, 0); spot {
		light.InnerAngle, light.OuterAngle = geom.Radians(inner), geom.Radians(outer)
	}
}

func (r *reader) environment(t *table) {
	environment := &r.scene.Environment
	environment.Exposure, environment.Rotation = t.get("exposure").between(-64, 64, 0), t.get("rotation").angle()
	environment.Blur = t.get("blur").between(0, 1, 0)
	t.get("layout").choice(&environment.Layout)
	t.onlyWith("procedural", "size", "repeat", "seed", "colors")
	switch t.oneOf("file", "texture", "procedural") {
	case "file":
		environment.Path, environment.FS = r.environmentPath(t.get("file")), r.options.FS
	case "texture":
		environment.Image = r.image(t.get("texture"))
	case "procedural":
		t.kind = "a procedural environment"
		environment.Image = r.pattern(t, patternKeys(t))
	}
}

func (r *reader) fog(t *table) {
	r.scene.Fog = scene.Fog{Color: t.get("color").rgb(geom.Vec3{0.5, 0.5, 0.5}), Density: t.need("density").nonNegative(0)}
	fog := &r.scene.Fog
	fog.Height, fog.Falloff = t.get("height").number(0), t.get("falloff").positive(1)
	if !t.get("falloff").present() {
		if fog.Falloff = 0; t.get("height").present() {
			t.get("height").fail("height goes with falloff, which says how fast the fog thins above it")
		}
	}
	t.get("map").table("the fog's map", r.fogMap)
}

func (r *reader) fogMap(t *table) {
	m := scene.FogMap{
		Image: r.use(t.value, r.image(t.need("texture")), false), Clamp: t.get("wrap").word("repeat", "clamp") == "clamp",
		Min: t.need("min").vec2(geom.Vec2{}), Max: t.need("max").vec2(geom.Vec2{1, 1}), Density: [2]float32{0, 1},
	}
	t.get("density").spread(m.Density[:], "[at black, at white]")
	t.get("height").spread(m.Height[:], "[at black, at white]")
	switch {
	case m.Min[0] == m.Max[0] || m.Min[1] == m.Max[1]:
		t.get("max").fail("max must differ from min in both X and Z")
	case min(m.Density[0], m.Density[1]) < 0 || m.Density == [2]float32{}:
		t.get("density").expected("0 or more, and not 0 at both ends")
	case m.Height != [2]float32{} && r.scene.Fog.Falloff == 0:
		t.get("height").fail("height does nothing unless the fog has a falloff")
	}
	r.scene.Fog.Map = m
}

func (r *reader) lightVolume(t *table) {
	box := geom.Box{Min: t.get("min").vec3(geom.Vec3{-1, -1, -1}), Max: t.get("max").vec3(geom.Vec3{1, 1, 1})}
	if size := box.Size(); box.Empty() || slices.Min(size[:]) <= 0 {
		t.get("max").fail("max must be above min along every axis")
	}
	r.scene.LightVolume = &scene.LightVolume{Image: r.use(t.value, r.image(t.need("texture")), true), Box: box, Intensity: t.get("intensity").nonNegative(1)}
}

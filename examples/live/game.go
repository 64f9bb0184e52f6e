package main

import (
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/shape"
	"github.com/multum/multum/texture"
)

const floorReach, ballRadius = 5, 0.5

// game changes the scene's structs, and knows nothing of the GPU.
type game struct {
	world             *scene.Scene
	floor, ball, gems *scene.Node
	sparks            *scene.Emitter
	gem               *scene.Primitive
	taken             int
}

func newGame() (*game, error) {
	plane, planeErr := shape.New(shape.Plane, shape.Options{})
	sphere, sphereErr := shape.New(shape.Sphere, shape.Options{Segments: 24})
	cube, cubeErr := shape.New(shape.Cube, shape.Options{})
	if err := errors.Join(planeErr, sphereErr, cubeErr); err != nil {
		return nil, err
	}
	checks := &scene.Image{Name: "checks", Procedural: &texture.Procedural{Pattern: texture.PatternChecker}}
	g := &game{
		floor:  &scene.Node{Mesh: painted(plane, geom.Vec4{0.3, 0.35, 0.4, 1}, checks), Scale: geom.Vec3{floorReach, 1, floorReach}},
		ball:   &scene.Node{Mesh: painted(sphere, geom.Vec4{1, 0.5, 0.1, 1}, checks), Scale: geom.Vec3{1, 1, 1}.Scale(ballRadius)},
		gems:   &scene.Node{},
		gem:    cube,
		sparks: &scene.Emitter{Spread: 1.2, Lifetime: [2]float32{0.4, 0.8}, Speed: [2]float32{2, 5}, Gravity: geom.Vec3{0, -9, 0}, Colors: []geom.Vec4{{4, 3, 1, 1}}},
	}
	g.ball.Translation[1], g.ball.Rotation = ballRadius, geom.Quat{0, 0, 0, 1}
	sun := &scene.Node{Rotation: geom.AxisAngle(geom.Vec3{-1, 0.5, 0}, 1.1), Light: &scene.Light{Color: geom.Vec3{1, 1, 1}, Intensity: 2}}
	g.world = &scene.Scene{Nodes: []*scene.Node{g.floor, g.ball, g.gems, sun}, Emitters: []*scene.Emitter{g.sparks}}
	for _, at := range []geom.Vec3{{3, 0, 0}, {-3, 0, 2}, {-1, 0, -3}} {
		g.addGem(at)
	}
	return g, nil
}

// painted returns a mesh of a shape, with a material of its own.
func painted(form *scene.Primitive, color geom.Vec4, image *scene.Image) *scene.Mesh {
	primitive := *form
	primitive.Material = scene.NewMaterial()
	primitive.Material.BaseColor, primitive.Material.BaseColorMap.Image, primitive.Material.Roughness = color, image, 0.4
	return &scene.Mesh{Primitives: []*scene.Primitive{&primitive}}
}

func (g *game) addGem(at geom.Vec3) {
	g.gems.Children = append(g.gems.Children, &scene.Node{
		Mesh: painted(g.gem, geom.Vec4{0.05, 0.7, 0.3, 1}, nil), Translation: geom.Vec3{at[0], ballRadius, at[2]},
		Rotation: geom.AxisAngle(geom.Vec3{1, 0, 1}, 0.95), Scale: geom.Vec3{0.25, 0.25, 0.25}, Spin: geom.Vec3{1, 1, -1},
	})
}

func (g *game) click(hit renderer.Hit) {
	switch {
	case hit.Node == g.floor:
		g.addGem(hit.Position)
	case slices.Contains(g.gems.Children, hit.Node):
		hit.Material.BaseColor = geom.Vec4{rand.Float32(), rand.Float32(), rand.Float32(), 1}
	}
}

func (g *game) roll(by geom.Vec3) {
	corner, from := geom.Vec3{floorReach, 1, floorReach}, g.ball.Translation
	g.ball.Translation = from.Add(by).Min(corner).Max(corner.Scale(-1))
	if rolled := g.ball.Translation.Sub(from); rolled != (geom.Vec3{}) {
		g.ball.Rotation = geom.AxisAngle(geom.Vec3{0, 1, 0}.Cross(rolled), rolled.Length()/ballRadius).Mul(g.ball.Rotation).Normalize()
	}
}

// collect takes the gems that the ball touches.
func (g *game) collect(now float64) {
	g.gems.Children = slices.DeleteFunc(g.gems.Children, func(gem *scene.Node) bool {
		touched := gem.Translation.Sub(g.ball.Translation).Length() < 2*ballRadius
		if touched {
			g.taken++
			g.sparks.Position, g.sparks.Bursts = gem.Translation, []scene.Burst{{Time: float32(now), Count: 200}}
		}
		return touched
	})
}

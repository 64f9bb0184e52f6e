package scene

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/base/enum"
)

// MaxParticles is the most particles that a scene's emitters hold together.
const MaxParticles = 1 << 21

// Emitter is a particle system.
type Emitter struct {
	Name   string
	Look   Look
	Hidden bool

	Shape     EmitterShape
	Position  geom.Vec3
	Radius    float32   // of a sphere, or of a cone's base
	Extent    geom.Vec3 // the sides of a box
	Direction geom.Vec3 // zero means +Y
	Spread    float32   // the largest angle between Direction and a new particle's velocity

	Rate     float32 // particles a second
	Bursts   []Burst
	Capacity int // the most that live at once; 0 is as many as Rate and Bursts need
	Seed     uint32

	// Each particle draws these from between the two values.
	Lifetime [2]float32 // seconds
	Speed    [2]float32
	Spin     [2]float32 // radians a second

	Gravity         geom.Vec3
	Drag            float32 // velocity decays as exp(-Drag × time)
	Turbulence      float32 // acceleration by a swirling field
	TurbulenceScale float32 // the size of its swirls; 0 means 1

	// Colors and Sizes are spread evenly over a particle's life, at most eight of each.
	Colors []geom.Vec4 // none means white
	Sizes  []float32   // none means 0.1
}

// Burst emits many particles at once.
type Burst struct {
	Time  float32 // seconds
	Count int
	Every float32 // seconds until it repeats; 0 is never
}

// EmitterShape is where particles are born.
type EmitterShape int

// The emitter shapes.
const (
	EmitPoint EmitterShape = iota
	EmitSphere
	EmitCone
	EmitBox
)

var emitterShapeNames = enum.New[EmitterShape]("emitter shape", "point", "sphere", "cone", "box")

// String returns the name that flags and scene files use.
func (s EmitterShape) String() string { return emitterShapeNames.String(s) }

// UnmarshalText sets s from its name.
func (s *EmitterShape) UnmarshalText(text []byte) error { return emitterShapeNames.Parse(s, text) }

package pose

import (
	"math"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
)

// Duration returns the time of the last key.
func Duration(animation *scene.Animation) (seconds float64) {
	if animation == nil {
		return 0
	}
	for _, channel := range animation.Channels {
		seconds = max(seconds, float64(channel.Times[len(channel.Times)-1]))
	}
	return seconds
}

// changes holds a copy of each thing that an animation drives, as it is at one moment.
type changes struct {
	nodes     map[*scene.Node]*state
	materials map[*scene.Material]*scene.Material
	lights    map[*scene.Light]*scene.Light
	cameras   map[*scene.Camera]*scene.Camera
}

func newChanges() *changes {
	return &changes{map[*scene.Node]*state{}, map[*scene.Material]*scene.Material{}, map[*scene.Light]*scene.Light{}, map[*scene.Camera]*scene.Camera{}}
}

func (a *changes) node(node *scene.Node) *state {
	if a.nodes[node] == nil {
		a.nodes[node] = new(restState(node))
	}
	return a.nodes[node]
}

func animate(animation *scene.Animation, seconds float64) *changes {
	if animation == nil {
		return &changes{}
	}
	// The very end shows the last key, not the first again.
	if length := Duration(animation); length > 0 && (seconds < 0 || seconds > length) {
		seconds -= length * math.Floor(seconds/length)
	}
	a := newChanges()
	for _, last := range []bool{false, true} { // a strength multiplies the colour, so it comes last
		for _, channel := range animation.Channels {
			if (channel.Pointer == EmissiveStrength) == last {
				a.apply(channel, sample(channel, float32(seconds)))
			}
		}
	}
	return a
}

func (a *changes) apply(c scene.AnimationChannel, value []float32) {
	switch c.Property {
	case scene.PropertyTranslation:
		a.node(c.Node).translation = geom.Vec3(value)
	case scene.PropertyRotation:
		a.node(c.Node).rotation = geom.Quat(value)
	case scene.PropertyScale:
		a.node(c.Node).scale = geom.Vec3(value)
	case scene.PropertyWeights:
		a.node(c.Node).weights = value
	case scene.PropertyVisibility:
		a.node(c.Node).hidden = value[0] == 0
	case scene.PropertyPointer:
		if s := a.setter(c); s.width == len(value) {
			s.set(value)
		}
	}
}

// sample interpolates a channel as in appendix C of the glTF 2.0 specification.
func sample(c scene.AnimationChannel, seconds float32) []float32 {
	cubic := c.Interpolation == scene.InterpolationCubic
	stride := len(c.Values) / len(c.Times)
	width, skip := stride, 0
	if cubic { // a key is an in-tangent, a value and an out-tangent
		width, skip = stride/3, stride/3
	}
	key := func(i, part int) []float32 { return c.Values[i*stride+skip+part*width:][:width] }

	next, exact := slices.BinarySearch(c.Times, seconds)
	switch {
	case exact || next == 0:
		return key(next, 0)
	case next == len(c.Times) || c.Interpolation == scene.InterpolationStep:
		return key(next-1, 0)
	}
	span := c.Times[next] - c.Times[next-1]
	t := (seconds - c.Times[next-1]) / span
	from, to := key(next-1, 0), key(next, 0)
	if !cubic && c.Property == scene.PropertyRotation {
		turned := geom.Quat(from).Slerp(geom.Quat(to), t)
		return turned[:]
	}
	value := make([]float32, width)
	for i := range value {
		if cubic {
			leaving, arriving := span*key(next-1, 1)[i], span*key(next, -1)[i]
			value[i] = from[i] + t*t*(3-2*t)*(to[i]-from[i]) + t*(1-t)*((1-t)*leaving-t*arriving)
		} else {
			value[i] = from[i] + t*(to[i]-from[i])
		}
	}
	return value
}

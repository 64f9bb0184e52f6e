package scene

// Animation moves nodes over time. It loops.
type Animation struct {
	Name     string
	Channels []AnimationChannel
}

// AnimationChannel drives one property of one node.
type AnimationChannel struct {
	Node          *Node
	Property      Property
	Interpolation Interpolation
	Times         []float32 // seconds, rising
	Values        []float32 // laid out as in glTF
}

// Property is what an animation changes.
type Property int

// The properties.
const (
	PropertyTranslation Property = iota
	PropertyRotation
	PropertyScale
	PropertyWeights
)

// Interpolation says how values change between keys.
type Interpolation int

// The interpolations.
const (
	InterpolationLinear Interpolation = iota
	InterpolationStep
	InterpolationCubic
)

package seam

// NewStructures returns an empty set of [Structures] for a *vk.Device, or nil if it has no ray queries. Package vk sets it.
var NewStructures func(device any) any

// Structures makes acceleration structures that may refer to one another. A build
// or a search of one is ordered after the earlier builds of all.
type Structures[Commands, Range any] interface {
	// New makes a structure that is still to be built.
	New(StructureDesc) (Structure, error)
	// Build records some builds. None may refer to a structure that another of them builds.
	Build(*Commands, ...Build[Range])
	// Close releases the memory that builds work in, until the next one. It leaves the structures open.
	Close()
}

// Structure is an acceleration structure. One of instances can be a shader's argument.
type Structure interface {
	// Address is how an instance names it.
	Address() uint64
	// Close destroys it once the GPU has finished with it.
	Close()
}

// Items says what a structure holds, and how a buffer gives them.
type Items int

// The kinds of item.
const (
	Triangles Items = iota // three corners of 16 bytes, which begin with their positions; an X of NaN leaves one out
	Boxes                  // the least corner and the greatest, in six floats
	Instances              // VkAccelerationStructureInstanceKHR
)

// Use says how a structure changes.
type Use int

// The uses.
const (
	Searched Use = iota // it is searched far more often than it is built
	Refitted            // each build after the first only follows the same items to where they have moved
	Rebuilt             // it is large and soon replaced, so a quick build matters most
)

// StructureDesc describes an acceleration structure.
type StructureDesc struct {
	Label string
	Items Items
	Most  int // items
	Use   Use
}

// Build fills a structure with the first items of a range.
type Build[Range any] struct {
	Structure Structure
	From      Range
	Count     int
}

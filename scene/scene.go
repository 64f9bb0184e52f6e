// Package scene describes what there is to draw. Its subpackages read scenes
// from files; load picks the right one.
//
// Space is right-handed with +Y up, colours are linear, texture coordinates start
// at the top left, and angles are in radians, all as in glTF.
package scene

import (
	"io/fs"

	"github.com/multum/multum/geom"
)

// Scene is everything in one picture.
type Scene struct {
	Nodes       []*Node // the roots
	Camera      *Node   // the node whose camera is used; nil frames the model
	Animations  []*Animation
	Environment Environment
	Fog         Fog
	LightVolume *LightVolume

	Emitters   []*Emitter
	Billboards []*BillboardBatch
	Impostors  []*Impostors
	Sprites    []*SpriteLayer

	VoxelModels []*VoxelModel
	Volumes     []*Volume

	// Variants names the material variants that the file offers; see [LoadOptions].
	Variants []string

	// Up is the axis of the file that its reader has turned to +Y. Changing it turns nothing.
	Up Axis
	// Origin is where the scene's zero lies in the coordinates of its file, once turned. Readers move a model that
	// is far away, such as a georeferenced scan, so that float32 keeps its shape. Otherwise it is zero.
	Origin [3]float64

	// Time is the moment, in seconds, to show when none is asked for.
	Time float64
	// Preferred is how the scene's file asks to be drawn. The viewer follows it unless a flag says
	// otherwise. A renderer does not look at it: it follows its options.
	Preferred Preferences
}

// Preferences are settings of the viewer that a scene file can hold. A zero field states none.
type Preferences struct {
	Renderer   string // as --renderer names it
	Denoise    bool
	SkyShadows string // "on" or "off"
	Ground     string // as --ground names it; a lone model prefers "auto"
	Voxels     int    // as --voxels gives it
}

// Node places a mesh, a light or a camera, and its children, in its parent's space.
type Node struct {
	Name        string
	Translation geom.Vec3
	Rotation    geom.Quat
	Scale       geom.Vec3  // all zero means 1, 1, 1
	Matrix      *geom.Mat4 // if set, it replaces the three above
	Spin        geom.Vec3  // radians a second about this axis of the node's own space
	Children    []*Node
	Hidden      bool // its mesh and light, and those of all nodes under it, are left out

	Mesh      *Mesh
	Instances []geom.Mat4 // if any, the mesh is drawn once for each, in the node's space
	Skin      *Skin
	Weights   []float32 // of the mesh's morph targets
	Light     *Light
	Camera    *Camera
}

// Camera looks down the -Z axis of its node.
type Camera struct {
	FOV         float32 // vertical; 0 means 40°
	OrthoHeight float32 // above 0, a parallel projection that shows this height
	Near, Far   float32 // 0 fits the scene
}

// Environment is the light that arrives from far away.
type Environment struct {
	Path     string    // a panorama, cube map or baked folder
	Image    *Image    // used when Path is empty; nil as well means the built-in sky
	Exposure float32   // stops brighter than the source
	Rotation float32   // about +Y
	Layout   SkyLayout // of a flat picture
	// Blur, from 0 to 1, softens the sky behind the scene as a mirror of that roughness would. Light and reflections stay sharp.
	Blur float32
	// FS, unless nil, holds Path. It is read when a renderer loads the sky.
	FS fs.FS
}

// LoadOptions are shared by the readers of scene formats.
type LoadOptions struct {
	// Warn is told of what was worked around, such as a missing texture. Nil drops the messages.
	Warn func(message string)
	// Note is told of choices that were made, such as which file took which role. Nil drops them.
	Note func(message string)
	// Read is told the path of each file that the scene depends on, found or not. It may be nil.
	Read func(path string)

	// FS, unless nil, holds the file and all that it refers to, such as an embed.FS or a zip archive.
	// Nothing outside it is read. It is used from several goroutines at once.
	FS fs.FS

	// Variant is the name or index of the glTF material variant to read. Empty reads the default materials.
	Variant string
}

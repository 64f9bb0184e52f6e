package scene

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/base/enum"
	"github.com/multum/multum/texture"
)

// Image is a source of texels: one of Texture, Procedural, View and External. Whether it
// is colour or data follows from the maps that use it.
type Image struct {
	Name       string
	Texture    *texture.Texture
	Procedural *texture.Procedural
	View       *CameraView

	// External is a *vk.Image of the program's own, on the renderer's device. It is sampled as its format
	// says, with the levels that it has, and stays the program's to fill and to close.
	External any

	// Tagged says that, as colour, Texture means what its format and ICC profile say.
	// Otherwise 8- and 16-bit colour is taken to be sRGB, as glTF demands.
	Tagged bool

	// UDIM, if set, gives each square of UV space its own image on a mesh.
	// Texture then stands for them all where there are no UVs.
	UDIM *UDIM
}

// UDIM is a texture in tiles. Tile 1001 + ⌊u⌋ + 10⌊1 - v⌋ covers one square of UV space, so
// rows count upwards. A square that has no tile is drawn without the map.
type UDIM struct {
	Tiles map[int]*Image
}

// CameraView is an image that a camera in the scene draws anew every frame.
type CameraView struct {
	Camera        *Node
	Width, Height int
}

// Map lays an image on a surface. It is absent if Image is nil.
type Map struct {
	Image     *Image
	Sampler   Sampler
	UVSet     int // 0 or 1
	Transform UVTransform
	Channel   Channel // for a map of one value
}

// UVTransform scales, rotates and offsets texture coordinates, as KHR_texture_transform does.
type UVTransform struct {
	Offset   geom.Vec2
	Rotation float32
	Scale    geom.Vec2 // all zero means 1, 1
}

// Channel picks one value from a texel.
type Channel int

// The channels.
const (
	Red Channel = iota
	Green
	Blue
	Alpha
)

var channelNames = enum.New[Channel]("channel", "r", "g", "b", "a")

// String returns the name that flags and scene files use.
func (c Channel) String() string { return channelNames.String(c) }

// UnmarshalText sets c from its name.
func (c *Channel) UnmarshalText(text []byte) error { return channelNames.Parse(c, text) }

// Sampler says how a map is filtered and wrapped.
type Sampler struct {
	Filter  Filter
	Magnify Magnify
	Wrap    [2]texture.Wrap // for U and V
	Border  geom.Vec4       // what [texture.WrapBorder] shows
	LODBias float32         // levels; above 0 is blurrier
}

// Magnify overrides how a sampler-object filter magnifies, since glTF sets the two apart.
type Magnify int

// The magnifications.
const (
	MagnifyByFilter Magnify = iota
	MagnifyNearest
	MagnifyLinear
)

// Filter is a way to turn the texels under a pixel into one value.
type Filter int

// The filter modes. Those up to FilterAniso16 are sampler objects; the rest run in the shader.
const (
	FilterDefault Filter = iota // trilinear with 16× anisotropy
	FilterNearest
	FilterBilinear
	FilterNearestMip
	FilterBilinearMip
	FilterNearestMipLinear
	FilterTrilinear
	FilterAniso2
	FilterAniso4
	FilterAniso8
	FilterAniso16
	FilterBSpline
	FilterMitchell
	FilterLanczos
	FilterRipmap
	FilterFeline
	FilterEWA
)

var filterNames = enum.New[Filter]("filter mode", "default", "nearest", "bilinear", "nearest-mip", "bilinear-mip", "nearest-mip-linear", "trilinear", "aniso2", "aniso4", "aniso8", "aniso16", "bspline", "mitchell", "lanczos", "ripmap", "feline", "ewa")

// String returns the name that flags and scene files use.
func (f Filter) String() string { return filterNames.String(f) }

// UnmarshalText sets f from its name.
func (f *Filter) UnmarshalText(text []byte) error { return filterNames.Parse(f, text) }

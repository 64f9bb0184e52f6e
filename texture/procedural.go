package texture

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/enum"
)

// Procedural describes a texture that package compute generates. Flat materials tile.
// Planet, its clouds, stars and sky are panoramas, twice as wide as high. Smoke, flame,
// glow, leaves and tree are sprites with straight alpha. Window is a light map.
type Procedural struct {
	Pattern Pattern
	Output  Output
	Size    int          // texels across; 0 means the pattern's own, or 64 for a volume
	Volume  bool         // a 3D texture: checker, noise, wood, marble and brick have one
	Repeat  int          // features along a side; 0 means the pattern's own
	Seed    uint32       // picks one of many variations
	Colors  [2]geom.Vec4 // linear; all zero means the pattern's own
	Frames  int          // above 1, a square grid of this many cells: an animation of smoke or flame, else variations
}

// Pattern is what a procedural texture shows.
type Pattern int

// The patterns.
const (
	PatternChecker Pattern = iota
	PatternNoise
	PatternWood
	PatternMarble
	PatternBrick
	PatternStone
	PatternTiles
	PatternStripes
	PatternTerrain
	PatternPlanet
	PatternStars
	PatternSky
	PatternSmoke
	PatternFlame
	PatternGlow
	PatternLeaves
	PatternTree
	PatternClouds
	PatternWindow
)

var patternNames = enum.New[Pattern]("pattern", "checker", "noise", "wood", "marble", "brick", "stone", "tiles", "stripes", "terrain", "planet", "stars", "sky", "smoke", "flame", "glow", "leaves", "tree", "clouds", "window")

// String returns the name that flags and scene files use.
func (p Pattern) String() string { return patternNames.String(p) }

// UnmarshalText sets p from its name.
func (p *Pattern) UnmarshalText(text []byte) error { return patternNames.Parse(p, text) }

// Output is the property of a pattern that a procedural texture holds.
type Output int

// The outputs.
const (
	OutputColor Output = iota
	OutputHeight
	OutputNormal
	OutputRoughness
	OutputOcclusion
)

var outputNames = enum.New[Output]("output", "color", "height", "normal", "roughness", "occlusion")

// String returns the name that flags and scene files use.
func (o Output) String() string { return outputNames.String(o) }

// UnmarshalText sets o from its name.
func (o *Output) UnmarshalText(text []byte) error { return outputNames.Parse(o, text) }

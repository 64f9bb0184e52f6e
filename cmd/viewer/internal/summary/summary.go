// Package summary counts what a scene holds. It needs no device.
package summary

import (
	"maps"
	"slices"
	"strings"
	"unsafe"

	"github.com/multum/multum/internal/content/pose"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
)

// Summary describes a scene at rest. Triangles, lines, points and vertices count each visible copy of a mesh.
type Summary struct {
	Triangles int `json:"triangles"`
	Lines     int `json:"lines"`
	Points    int `json:"points"`
	Voxels    int `json:"voxels,omitempty"` // that files list; those made from meshes are not counted
	Vertices  int `json:"vertices"`
	Nodes     int `json:"nodes"`
	Meshes    int `json:"meshes"`
	Lights    int `json:"lights"`

	Cameras    []string    `json:"cameras"`
	Variants   []string    `json:"variants"`
	Volumes    []string    `json:"volumes,omitempty"` // of fog
	Materials  []Material  `json:"materials"`
	Textures   []Texture   `json:"textures"`
	Animations []Animation `json:"animations"`

	Up     string  `json:"up"`
	Bounds *Bounds `json:"bounds"` // nil if no mesh is drawn
	Memory Memory  `json:"memory"`
}

// Material names a material and its textures.
type Material struct {
	Name     string `json:"name"`
	Alpha    string `json:"alpha"`
	Textures []int  `json:"textures"` // indices into [Summary.Textures]
}

// Texture is an image as it is once read. One that the GPU makes has the format "pattern" or "camera", and no bytes.
type Texture struct {
	Name   string `json:"name"`
	Width  int    `json:"width"`
	Height int    `json:"height"`
	Format string `json:"format"`
	Bytes  int    `json:"bytes"` // with every mip level
}

// Animation names an animation.
type Animation struct {
	Name    string  `json:"name"`
	Seconds float32 `json:"seconds"`
}

// Bounds is the box round the meshes, in the coordinates of the file.
type Bounds struct {
	Min  [3]float64 `json:"min"`
	Max  [3]float64 `json:"max"`
	Size [3]float64 `json:"size"`
}

// Memory is in bytes. What several nodes or materials share counts once.
type Memory struct {
	Geometry int `json:"geometry"`
	Textures int `json:"textures"`
	Total    int `json:"total"`
}

type counter struct {
	Summary
	seen     map[any]bool // nodes, meshes, materials and the starts of arrays
	textures map[*scene.Image]int
}

// Of describes a scene.
func Of(s *scene.Scene) Summary {
	c := counter{seen: map[any]bool{}, textures: map[*scene.Image]int{}, Summary: Summary{
		Cameras: []string{}, Variants: append([]string{}, s.Variants...), Materials: []Material{}, Textures: []Texture{}, Animations: []Animation{}, Up: s.Up.String(),
	}}
	if s.Up == scene.AxisAuto {
		c.Up = scene.AxisPosY.String()
	}
	c.addNodes(s.Nodes)
	for _, group := range s.Impostors {
		c.addNodes([]*scene.Node{group.Model})
	}
	for _, animation := range s.Animations {
		c.Animations = append(c.Animations, Animation{animation.Name, float32(pose.Duration(animation))})
	}
	rest := pose.At(s.Nodes, nil, 0)
	for _, placed := range rest.Meshes {
		if !placed.Hidden {
			c.addDrawn(placed.Node.Mesh)
		}
	}
	if box := rest.Bounds().Union(c.addVoxels(s.VoxelModels)).Union(c.addVolumes(s.Volumes)); !box.Empty() {
		c.Bounds = boundsBetween(s.ToFile(box.Min), s.ToFile(box.Max))
	}
	c.Memory.Total = c.Memory.Geometry + c.Memory.Textures
	return c.Summary
}

func boundsBetween(a, b [3]float64) *Bounds {
	var bounds Bounds
	for axis := range a {
		bounds.Min[axis], bounds.Max[axis] = min(a[axis], b[axis]), max(a[axis], b[axis])
		bounds.Size[axis] = bounds.Max[axis] - bounds.Min[axis]
	}
	return &bounds
}

func (c *counter) isNew(thing any) bool {
	seen := c.seen[thing]
	c.seen[thing] = true
	return !seen
}

func (c *counter) addNodes(nodes []*scene.Node) {
	for _, node := range nodes {
		if !c.isNew(node) {
			continue
		}
		if c.Nodes++; node.Light != nil {
			c.Lights++
		}
		if node.Camera != nil {
			c.Cameras = append(c.Cameras, node.Name)
		}
		if node.Mesh != nil && c.isNew(node.Mesh) {
			c.Meshes++
			for _, p := range node.Mesh.Primitives {
				c.addArrays(p)
				c.addMaterial(p.Material)
			}
		}
		c.addNodes(node.Children)
	}
}

func (c *counter) addDrawn(mesh *scene.Mesh) {
	for _, p := range mesh.Primitives {
		corners := len(p.Indices)
		if c.Vertices += len(p.Positions); corners == 0 {
			corners = len(p.Positions)
		}
		switch p.Topology {
		case scene.Triangles:
			c.Triangles += corners / 3
		case scene.Lines:
			c.Lines += corners / 2
		case scene.Points:
			c.Points += corners
		}
	}
}

func (c *counter) addArrays(p *scene.Primitive) {
	c.Memory.Geometry += bytesOf(c, p.Indices) + bytesOf(c, p.Positions, p.Normals) + bytesOf(c, p.UVs[:]...) +
		bytesOf(c, p.Tangents, p.Colors, p.Weights) + bytesOf(c, p.Joints)
	for _, set := range p.MoreJoints {
		c.Memory.Geometry += bytesOf(c, set.Joints) + bytesOf(c, set.Weights)
	}
	for _, target := range p.Targets {
		c.Memory.Geometry += bytesOf(c, target.Positions, target.Normals, target.Tangents)
	}
}

// bytesOf returns the size of those arrays that have not been counted.
func bytesOf[T any](c *counter, arrays ...[]T) (bytes int) {
	for _, array := range arrays {
		if len(array) > 0 && c.isNew(&array[0]) {
			bytes += len(array) * int(unsafe.Sizeof(array[0]))
		}
	}
	return bytes
}

func (c *counter) addMaterial(m *scene.Material) {
	if m == nil || !c.isNew(m) {
		return
	}
	used := []int{}
	for _, laid := range m.Maps() {
		if laid.Image.UDIM == nil {
			used = append(used, c.textureOf(laid.Image))
			continue
		}
		for _, tile := range slices.Sorted(maps.Keys(laid.Image.UDIM.Tiles)) {
			used = append(used, c.textureOf(laid.Image.UDIM.Tiles[tile]))
		}
	}
	slices.Sort(used)
	c.Materials = append(c.Materials, Material{m.Name, m.Alpha.String(), slices.Compact(used)})
}

func (c *counter) textureOf(image *scene.Image) int {
	if index, ok := c.textures[image]; ok {
		return index
	}
	described := Texture{Name: image.Name}
	switch t := image.Texture; {
	case t != nil:
		described.Width, described.Height, described.Format = t.Width, t.Height, storage(t.Format)
		for level := range t.FullChain() {
			described.Bytes += t.Level(level).Bytes(t.Format)
		}
	case image.View != nil:
		described.Width, described.Height, described.Format = image.View.Width, image.View.Height, "camera"
	default:
		described.Format = "pattern"
	}
	c.textures[image], c.Textures = len(c.Textures), append(c.Textures, described)
	c.Memory.Textures += described.Bytes
	return c.textures[image]
}

// storage names a format without saying whether it is sRGB, which each use of an image decides.
func storage(format texture.Format) string {
	return strings.NewReplacer("_UNORM", "", "_BLOCK", "").Replace(format.WithSRGB(false).String())
}

package volume

import (
	"fmt"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
)

// maxVoxGlass is the most voxels of glass, and the most faces of those, that are made into a mesh.
const maxVoxGlass = 1 << 22

type voxCell [3]int16

func cellOf(v scene.Voxel) voxCell { return voxCell{int16(v.X), int16(v.Y), int16(v.Z)} }

// voxFace is a side of a voxel: two for each axis, the lower first.
type voxFace struct {
	cell           voxCell
	side, material uint8
}

func (f voxFace) beyond() voxCell {
	f.cell[f.side/2] += int16(f.side%2)*2 - 1
	return f.cell
}

// takeGlass moves a model's glass to a mesh, because a DAG is opaque. The mesh is nil if there is no glass to see.
// If there is too much, it changes nothing and reports false.
func (p *voxPalette) takeGlass(model *scene.VoxelModel) (mesh *scene.Mesh, fits bool) {
	grid, glass := model.Grid, map[voxCell]uint8{}
	for _, v := range grid.Voxels { // of two in one place, the later counts
		if p.transmission[v.Material] == 0 {
			delete(glass, cellOf(v))
		} else if glass[cellOf(v)] = v.Material; len(glass) > maxVoxGlass {
			return nil, false
		}
	}
	faces, fits := outerFaces(grid.Voxels, glass)
	if !fits {
		return nil, false
	}
	grid.Voxels = slices.DeleteFunc(grid.Voxels, func(v scene.Voxel) bool { return glass[cellOf(v)] != 0 })
	var primitives [len(p.materials)]*scene.Primitive
	for _, face := range faces {
		if mesh == nil {
			mesh = &scene.Mesh{Name: "glass"}
		}
		if primitives[face.material] == nil {
			primitives[face.material] = &scene.Primitive{Material: p.glassMaterial(face.material)}
			mesh.Primitives = append(mesh.Primitives, primitives[face.material])
		}
		face.addTo(primitives[face.material], model.Transform)
	}
	return mesh, true
}

// outerFaces lists the faces of glass that meet the air, unless they are too many. Glass has its material, which is never 0.
func outerFaces(voxels []scene.Voxel, glass map[voxCell]uint8) (faces []voxFace, fits bool) {
	open := map[voxCell]bool{}
	for _, v := range voxels {
		for side := uint8(0); side < 6 && glass[cellOf(v)] == v.Material; side++ {
			if face := (voxFace{cellOf(v), side, v.Material}); glass[face.beyond()] == 0 {
				faces, open[face.beyond()] = append(faces, face), true
			}
		}
		if len(faces) > maxVoxGlass {
			return nil, false
		}
	}
	for _, v := range voxels {
		delete(open, cellOf(v))
	}
	// Copies of a model may overlap, and a face that is there twice would tint twice.
	listed := map[voxFace]bool{}
	return slices.DeleteFunc(faces, func(f voxFace) bool {
		again := listed[f]
		listed[f] = true
		return again || !open[f.beyond()]
	}), true
}

func (f voxFace) addTo(p *scene.Primitive, toWorld geom.Mat4) {
	axis, upper, first := f.side/2, float32(f.side%2), uint32(len(p.Positions))
	for _, step := range [4][2]float32{{0, 0}, {upper, 1 - upper}, {1, 1}, {1 - upper, upper}} {
		corner, normal := geom.Vec3{float32(f.cell[0]), float32(f.cell[1]), float32(f.cell[2])}, geom.Vec3{}
		corner[axis], normal[axis] = corner[axis]+upper, 2*upper-1
		corner[(axis+1)%3] += step[0]
		corner[(axis+2)%3] += step[1]
		p.Positions, p.Normals = append(p.Positions, toWorld.Point(corner)), append(p.Normals, normal)
	}
	p.Indices = append(p.Indices, first, first+1, first+2, first, first+2, first+3)
}

// glassMaterial is a thin sheet, since the panes of one colour have no one thickness.
func (p *voxPalette) glassMaterial(index uint8) *scene.Material {
	m, own := scene.NewMaterial(), p.materials[index]
	m.Name, m.BaseColor, m.Transmission = fmt.Sprint("glass ", index), own.BaseColor.Vec4(1), p.transmission[index]
	m.Metallic, m.Roughness = own.Metallic, own.Roughness
	return m
}

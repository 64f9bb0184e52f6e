package shape

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
)

// builder gathers grids of vertices into a primitive.
type builder struct{ scene.Primitive }

// region is a part of UV set 1.
type region struct{ origin, size geom.Vec2 }

var wholeAtlas = region{size: geom.Vec2{1, 1}}

// atlasCell returns a cell of a grid, less a margin that keeps filters from reaching its neighbours.
func atlasCell(column, row, columns, rows int) region {
	const margin = 1.0 / 128
	width, height := 1/float32(columns), 1/float32(rows)
	return region{
		origin: geom.Vec2{float32(column)*width + margin, float32(row)*height + margin},
		size:   geom.Vec2{width - 2*margin, height - 2*margin},
	}
}

func (r region) place(uv geom.Vec2) geom.Vec2 {
	return r.origin.Add(geom.Vec2{uv[0] * r.size[0], uv[1] * r.size[1]})
}

type vertex struct {
	position, normal, tangent geom.Vec3
	uv                        geom.Vec2
}

// grid adds columns × rows quads, leaving out the triangles that collapse at a pole.
func (b *builder) grid(columns, rows int, cell region, at func(column, row int) vertex) {
	first := len(b.Positions)
	for row := range rows + 1 {
		for column := range columns + 1 {
			v := at(column, row)
			b.Positions = append(b.Positions, withoutNegativeZero(v.position))
			b.Normals = append(b.Normals, withoutNegativeZero(v.normal))
			b.Tangents = append(b.Tangents, v.tangent.Vec4(1))
			b.UVs[0] = append(b.UVs[0], v.uv)
			b.UVs[1] = append(b.UVs[1], cell.place(v.uv))
		}
	}
	for row := range rows {
		for column := range columns {
			topLeft := uint32(first + row*(columns+1) + column)
			bottomLeft := topLeft + uint32(columns+1)
			if b.Positions[topLeft] != b.Positions[topLeft+1] {
				b.Indices = append(b.Indices, topLeft, bottomLeft, topLeft+1)
			}
			if b.Positions[bottomLeft] != b.Positions[bottomLeft+1] {
				b.Indices = append(b.Indices, topLeft+1, bottomLeft, bottomLeft+1)
			}
		}
	}
}

// withoutNegativeZero makes equal vectors equal bit for bit.
func withoutNegativeZero(v geom.Vec3) geom.Vec3 {
	for i := range v {
		if v[i] == 0 {
			v[i] = 0
		}
	}
	return v
}

// face adds a square of side 2.
func (b *builder) face(center, right, down geom.Vec3, segments int, cell region) {
	n := float32(segments)
	b.grid(segments, segments, cell, func(column, row int) vertex {
		x, y := float32(2*column-segments)/n, float32(2*row-segments)/n
		return vertex{
			position: center.Add(right.Scale(x)).Add(down.Scale(y)),
			normal:   down.Cross(right), tangent: right,
			uv: geom.Vec2{float32(column) / n, float32(row) / n},
		}
	})
}

// ring is a circle about the Y axis, with the two parts of its normal.
type ring struct{ radius, y, outward, upward float32 }

// lathe adds a surface of revolution with its seam at the back.
func (b *builder) lathe(columns, rows int, cell region, profile func(row int) ring) {
	b.grid(columns, rows, cell, func(column, row int) vertex {
		r, halfSteps := profile(row), 2*column
		// A pole's vertex serves one triangle, and sits over the middle of its base.
		if r.radius == 0 && row == 0 {
			halfSteps = max(0, halfSteps-1)
		} else if r.radius == 0 {
			halfSteps = min(2*columns, halfSteps+1)
		}
		sin, cos := turn(halfSteps, 2*columns)
		return vertex{
			position: geom.Vec3{-sin * r.radius, r.y, -cos * r.radius},
			normal:   geom.Vec3{-sin * r.outward, r.upward, -cos * r.outward},
			tangent:  geom.Vec3{-cos, 0, sin},
			uv:       geom.Vec2{float32(halfSteps) / float32(2*columns), float32(row) / float32(rows)},
		}
	})
}

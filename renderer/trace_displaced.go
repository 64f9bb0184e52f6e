package renderer

import (
	"slices"

	"github.com/multum/multum/geom"
)

// displace returns a shape in the world for each placement that is tessellated, as finely as the view needs.
func (g *traceGeometry) displace(r *Renderer, v *view, placements []placement) (map[*placement]*traceMesh, error) {
	g.followsCamera = slices.ContainsFunc(placements, func(p placement) bool { return p.part.patches != nil })
	if !g.followsCamera {
		return nil, nil
	}
	displaced, err := r.readDisplaced(v, placements)
	shapes := map[*placement]*traceMesh{}
	for p, mesh := range displaced {
		for i := 0; p.mirrored && i < len(mesh.indices); i += 3 {
			mesh.indices[i], mesh.indices[i+1] = mesh.indices[i+1], mesh.indices[i]
		}
		shapes[p] = &traceMesh{
			indices: mesh.indices, fleeting: true,
			position: func(i uint32) geom.Vec3 { return mesh.vertices[i].Position },
			vertex: func(i uint32) traceVertex {
				v := &mesh.vertices[i]
				return traceVertex{mesh.local[i], v.Normal, v.Tangent, v.UV, v.Color}
			},
		}
	}
	return shapes, err
}

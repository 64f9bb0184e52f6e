package slots

import "github.com/multum/multum/scene"

// Materials returns the materials of a scene's meshes, each once, in the order of the tree. Hidden nodes count.
func Materials(s *scene.Scene) (materials []*scene.Material) {
	seen := map[any]bool{}
	var visit func(nodes []*scene.Node)
	visit = func(nodes []*scene.Node) {
		for _, node := range nodes {
			if node.Mesh != nil && !seen[node.Mesh] {
				seen[node.Mesh] = true
				for _, p := range node.Mesh.Primitives {
					if p.Material != nil && !seen[p.Material] {
						seen[p.Material], materials = true, append(materials, p.Material)
					}
				}
			}
			visit(node.Children)
		}
	}
	visit(s.Nodes)
	return materials
}

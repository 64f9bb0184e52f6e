package panel

import "github.com/multum/multum/scene"

// isolation is what must be undone when one node is no longer shown alone.
type isolation struct {
	branch int
	hidden map[*scene.Node]bool // as each was before
	meshes map[*scene.Node]*scene.Mesh
}

func (s *Stage) setHidden(node *scene.Node, hidden bool) {
	if node.Hidden != hidden {
		if _, known := s.hiddenInFile[node]; !known {
			s.hiddenInFile[node] = node.Hidden
		}
		node.Hidden, s.unseen = hidden, nil
		if p, isProp := s.props[node]; isProp {
			p.follow()
			s.changes.Surroundings = true
		} else {
			s.changes.Nodes = append(s.changes.Nodes, node)
		}
	}
}

func (s *Stage) isUnseen(branch int) bool {
	if s.unseen == nil {
		s.unseen = make([]bool, len(s.tree.Branches))
		for i, b := range s.tree.Branches {
			s.unseen[i] = b.Item.Hidden || b.Parent >= 0 && s.unseen[b.Parent]
		}
	}
	return s.unseen[branch]
}

func (s *Stage) showAll() {
	s.endIsolation()
	for _, b := range s.tree.Branches {
		s.setHidden(b.Item, false)
	}
}

func (s *Stage) toggleIsolation() {
	if s.isolated != nil {
		s.endIsolation()
	} else {
		s.isolate(s.selected)
	}
}

// isolate hides every mesh and prop but those of one branch. The lights stay. A node that must stay for
// the sake of a light, or of the branch, cannot be hidden, so its own mesh is taken away.
func (s *Stage) isolate(branch int) {
	branches := s.tree.Branches
	chosen, needed := map[*scene.Node]bool{}, map[*scene.Node]bool{}
	for _, b := range branches[branch:branches[branch].End] {
		chosen[b.Item] = true
	}
	for i := len(branches) - 1; i >= 0; i-- {
		b := branches[i]
		if needed[b.Item] = needed[b.Item] || i == branch || b.Item.Light != nil; needed[b.Item] && b.Parent >= 0 {
			needed[branches[b.Parent].Item] = true
		}
	}
	s.isolated = &isolation{branch, map[*scene.Node]bool{}, map[*scene.Node]*scene.Mesh{}}
	hide := func(node *scene.Node, hidden bool) {
		if node.Hidden != hidden {
			s.isolated.hidden[node] = node.Hidden
			s.setHidden(node, hidden)
		}
	}
	for i := branch; i >= 0; i = branches[i].Parent {
		hide(branches[i].Item, false)
	}
	for i := 0; i < len(branches); i++ {
		switch node := branches[i].Item; {
		case chosen[node]:
		case !needed[node]:
			hide(node, true)
			i = branches[i].End - 1
		case node.Mesh != nil:
			s.isolated.meshes[node], node.Mesh, s.changes.Nodes = node.Mesh, nil, append(s.changes.Nodes, node)
		}
	}
}

func (s *Stage) endIsolation() {
	if s.isolated == nil {
		return
	}
	for node, hidden := range s.isolated.hidden {
		s.setHidden(node, hidden)
	}
	for node, mesh := range s.isolated.meshes {
		node.Mesh, s.changes.Nodes = mesh, append(s.changes.Nodes, node)
	}
	s.isolated = nil
}

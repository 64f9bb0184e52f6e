package panel

import "slices"

// Follow takes over what the user chose in an earlier version of the same scene: the camera, the selection, and what is
// hidden or isolated. A node counts as the same if it has the same name and place in the tree. Materials are the file's again.
func (s *Stage) Follow(old *Stage) {
	if old.CameraChosen {
		s.CameraChosen, s.Scene.Camera = true, nil
		if i := slices.Index(old.cameras, old.Scene.Camera); i >= 0 && i < len(s.cameras) {
			s.Scene.Camera = s.cameras[i]
		}
	}
	same := func(branch int) bool {
		return branch >= 0 && branch < len(s.tree.Branches) && s.tree.Branches[branch].Item.Name == old.tree.Branches[branch].Item.Name
	}
	isolated := old.isolated
	old.endIsolation()
	for i, b := range old.tree.Branches {
		if inFile, changed := old.hiddenInFile[b.Item]; changed && inFile != b.Item.Hidden && same(i) {
			s.setHidden(s.tree.Branches[i].Item, b.Item.Hidden)
		}
	}
	if isolated != nil && same(isolated.branch) {
		s.isolate(isolated.branch)
	}
	if same(old.selected) {
		s.selectBranch(old.selected)
		s.tree.Reveal(old.selected)
	}
	// A variant has other materials, and then the selected node's is the one to show.
	if old.material < min(len(s.materials), len(old.materials)) && s.materials[old.material].Name == old.materials[old.material].Name {
		s.material = old.material
	}
}

package load

import (
	"path/filepath"
	"slices"

	"github.com/multum/multum/internal/content/mapset"
	"github.com/multum/multum/internal/content/modelfolder"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/folder"
)

// readFolder opens the model that a folder holds, or else shows its maps on a shape. With neither, it looks for a model further down.
func (l *loader) readFolder(path string) (*scene.Scene, error) {
	if models := modelfolder.List(l.FS, path); len(models) > 0 && !l.prefersMaps(path, models[0]) {
		l.noteChoice(path, models)
		return l.read(models[0])
	}
	material, err := folder.Load(path, l.LoadOptions)
	if err == nil {
		return l.preview(material, false)
	}
	if baked, named := mapset.Survey(l.FS, path); !baked && !named {
		if models := modelfolder.Below(l.FS, path); len(models) > 0 {
			l.files.Notef("opening %s", models[0])
			return l.read(models[0])
		}
	}
	return nil, err
}

func (l *loader) prefersMaps(path, model string) bool {
	asked := l.Shape != nil || l.UVScale != 0
	baked, named := mapset.Survey(l.FS, path)
	prefers := baked || named && (asked || modelfolder.IsPreview(l.FS, path, model))
	if prefers && !asked {
		l.files.Notef("showing the folder's maps; to open %s, name it", model)
	}
	return prefers
}

func (l *loader) noteChoice(path string, models []string) {
	names := make([]string, len(models))
	for i, model := range models {
		names[i] = filepath.Base(model[:len(model)-len(filepath.Ext(model))])
	}
	// One model in several formats is no choice worth a word.
	if slices.Sort(names); len(slices.Compact(names)) > 1 {
		l.files.Notef("%s holds %d models: opening %s", path, len(models), models[0])
	}
}

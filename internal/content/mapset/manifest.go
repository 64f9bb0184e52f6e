package mapset

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/multum/multum/internal/base/tree"
	"github.com/multum/multum/internal/content/assets"
	"github.com/multum/multum/scene"
)

const (
	// ManifestName is the file that describes a baked material.
	ManifestName = "material.json"
	// TileToken stands for the number of a UDIM tile in the name of a file.
	TileToken = "<UDIM>"

	generator       = "texbake" // other tools write a material.json too
	manifestVersion = 1
)

// The roles of a manifest's maps.
const (
	BaseColor = "base_color"
	Opacity   = "opacity"
	Normal    = "normal"
	Occlusion = "occlusion"
	Roughness = "roughness"
	Metallic  = "metallic"
	Height    = "height"
	Bump      = "bump"
	Emissive  = "emissive"
)

// Manifest says which file and channels of a baked material hold what. docs/baking-assets.md describes it.
type Manifest struct {
	Version      int              `json:"version"`
	Generator    string           `json:"generator"`
	Maps         map[string]Place `json:"maps"`
	AlphaCutoff  float32          `json:"alpha_cutoff,omitempty"`
	Displacement float32          `json:"displacement,omitempty"`
}

// Place is where a map is.
type Place struct {
	File     string `json:"file"`
	Channels string `json:"channels"`
}

// NewManifest returns a manifest with a material's factors, and no maps yet.
func NewManifest(m *scene.Material) *Manifest {
	manifest := &Manifest{Version: manifestVersion, Generator: generator, Maps: map[string]Place{}, Displacement: m.Displacement}
	if m.Alpha == scene.AlphaMask {
		manifest.AlphaCutoff = m.AlphaCutoff
	}
	return manifest
}

// Write writes the manifest as JSON.
func (m *Manifest) Write(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(m)
}

// readManifest returns nil if there is no such file, or if texbake did not write it.
func readManifest(path string, loader *assets.Loader) (*Manifest, error) {
	if info, err := tree.Stat(loader.FS(), path); err != nil || !info.Mode().IsRegular() {
		return nil, nil
	}
	text, err := loader.ReadFile(path)
	if err != nil {
		return nil, err
	}
	manifest, err := parseManifest(assets.Text(text))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return manifest, nil
}

func parseManifest(text []byte) (*Manifest, error) {
	var m Manifest
	err := json.Unmarshal(text, &m)
	switch {
	case m.Generator != generator && (err == nil || !strings.Contains(string(text), `"`+generator+`"`)):
		return nil, nil
	case m.Version > manifestVersion:
		return nil, fmt.Errorf("it is of version %d, and this Multum reads version %d: bake it again, or update Multum", m.Version, manifestVersion)
	case err != nil:
		return nil, fmt.Errorf("it is damaged: %w", err)
	case m.Version < 1 || len(m.Maps) == 0:
		return nil, errors.New("it lacks its version or its maps")
	case m.AlphaCutoff < 0 || m.AlphaCutoff > 1:
		return nil, fmt.Errorf("alpha_cutoff %v is not between 0 and 1", m.AlphaCutoff)
	}
	for _, role := range slices.Sorted(maps.Keys(m.Maps)) {
		if place := m.Maps[role]; place.File == "" || place.Channels == "" || !strings.Contains("rgba", place.Channels) {
			return nil, fmt.Errorf("the map %.40q needs a file, and channels such as \"g\" or \"rgb\"", role)
		}
	}
	return &m, nil
}

func (m *Manifest) material(folder string, loader *assets.Loader) *scene.Material {
	made := scene.NewMaterial()
	targets := map[string]*scene.Map{
		BaseColor: &made.BaseColorMap, Opacity: &made.OpacityMap, Normal: &made.NormalMap, Occlusion: &made.OcclusionMap, Roughness: &made.RoughnessMap,
		Metallic: &made.MetallicMap, Height: &made.HeightMap, Bump: &made.HeightMap, Emissive: &made.EmissiveMap,
	}
	for _, role := range slices.Sorted(maps.Keys(m.Maps)) {
		switch place := m.Maps[role]; {
		case targets[role] == nil:
			loader.Warnf("%s: the map %.40q is unknown, and is left out", filepath.Join(folder, ManifestName), role)
		case role == Opacity && place == Place{m.Maps[BaseColor].File, "a"}: // colour brings its own alpha
		default:
			*targets[role] = scene.Map{Image: loader.Image(folder, place.File), Channel: scene.Channel(strings.Index("rgba", place.Channels))}
		}
	}
	loader.Wait(made)
	_, made.Bump = m.Maps[Bump]
	_, cutsOut := m.Maps[Opacity]
	setFactors(made, cutsOut)
	made.AlphaCutoff, made.Displacement = cmp.Or(m.AlphaCutoff, made.AlphaCutoff), m.Displacement
	return made
}

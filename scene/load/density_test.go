package load

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/multum/multum/scene"
)

func TestDensityMultipliesEachVolumesOwn(t *testing.T) {
	path := filepath.Join(t.TempDir(), "cloud.toml")
	if err := os.WriteFile(path, []byte("version = 1\n[[volumes]]\npattern = 'cloud'\nvoxels = 8\ndensity = 0.5"), 0o600); err != nil {
		t.Fatal(err)
	}
	plain, err := Input(path, Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, density := range []float32{0, 4} {
		if s, err := Input(path, Options{Density: &density}); err != nil || s.Volumes[0].Density != density*plain.Volumes[0].Density {
			t.Errorf("a density of %v gives %+v, %v", density, s, err)
		}
	}
	if _, err := Input(path, Options{Density: new(float32(-1))}); err == nil {
		t.Error("a negative density passes")
	}
	var warned string
	if _, err := Input("demo:torus", Options{Density: new(float32(2)), LoadOptions: scene.LoadOptions{Warn: func(message string) { warned = message }}}); err != nil || !strings.Contains(warned, "no volume") {
		t.Errorf("a scene with no volume gives %v and the warning %q", err, warned)
	}
}

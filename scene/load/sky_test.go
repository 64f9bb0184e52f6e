package load_test

import (
	"testing"

	"github.com/multum/multum/internal/test/scenetest"
	"github.com/multum/multum/scene/load"
)

func TestABuiltInSkyReplacesTheScenes(t *testing.T) {
	s, err := load.Input("demo:torus", load.Options{Environment: "sky:studio"})
	if err != nil || s.Environment.Path != "" || s.Environment.Image.Name != "sky:studio" {
		t.Fatalf("scene %+v, error %v", s, err)
	}
	_, err = load.Input("demo:torus", load.Options{Environment: "sky:noon"})
	scenetest.Refused(t, err, "sky:noon: no such built-in sky")
}

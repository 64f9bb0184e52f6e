package scenefile

import (
	"testing"
	"testing/fstest"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/pose"
	"github.com/multum/multum/scene"
)

func TestGlassOfAVoxFileGoesWithEachCopy(t *testing.T) {
	const zero, one = "\x00\x00\x00\x00", "\x01\x00\x00\x00"
	pane := "VOX \x96\x00\x00\x00MAIN" + zero + zero + "SIZE\x0c\x00\x00\x00" + zero + one + one + one + "XYZI\x08\x00\x00\x00" + zero + one + "\x00\x00\x00\x01" +
		"MATT\x10\x00\x00\x00" + zero + one + "\x02\x00\x00\x00" + "\x00\x00\x80\x3f" + zero
	s, err := Load("a.toml", scene.LoadOptions{FS: fstest.MapFS{"pane.vox": {Data: []byte(pane)}, "a.toml": {Data: []byte(`version = 1
voxel_models = [{ model = "pane.vox" }, { model = "pane.vox", position = [10, 0, 0], scale = 2 }]`)}}})
	if err != nil {
		t.Fatal(err)
	}
	if got := pose.At(s.Nodes, nil, 0).Bounds(); got != (geom.Box{Min: geom.Vec3{0, 0, -2}, Max: geom.Vec3{12, 2, 0}}) {
		t.Errorf("the glass takes %v", got)
	}
}

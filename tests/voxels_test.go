package tests

import (
	"strings"
	"testing"
)

func TestVoxelsFromAFlagAndFromAFile(t *testing.T) {
	s := newShell(t)
	s.write("red.toml", redQuad)
	// One voxel of the default palette's sixth colour, which is yellow.
	s.write("one.vox", "VOX \x96\x00\x00\x00MAIN\x00\x00\x00\x00\x2c\x00\x00\x00"+
		"SIZE\x0c\x00\x00\x00\x00\x00\x00\x00\x01\x00\x00\x00\x01\x00\x00\x00\x01\x00\x00\x00XYZI\x08\x00\x00\x00\x00\x00\x00\x00\x01\x00\x00\x00\x00\x00\x00\x06")
	for input, want := range map[string]struct {
		flags, figures string
		green          float32
	}{"red.toml": {"--voxels=16", "dense grid 16.0 KiB", 0}, "one.vox": {"--voxels=0", "1 voxel: DAG 8 B, octree 8 B, dense grid 4 B", 1}} {
		result := s.must("viewer", "render", input, want.flags, "-o", "a.exr", "--size", "9x9", "--view", "base-color", "--validate")
		if got := loadPicture(t, s.folder, "a.exr").At(0, 0, 4, 4); got[0] < 0.45 || got[1] != want.green || got[2] != 0 || !strings.Contains(result.stdout, want.figures) {
			t.Errorf("%s shows %v and says %q", input, got, result.stdout)
		}
	}
}

package main

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestBlockEncodersDoNotSpillOnAMD(t *testing.T) {
	manifests, _ := filepath.Glob("/usr/share/vulkan/icd.d/radeon_icd*.json")
	if len(manifests) == 0 {
		t.Skip("RADV is not installed")
	}
	t.Setenv("VK_ICD_FILENAMES", manifests[0])
	t.Setenv("RADV_FORCE_FAMILY", "navi21")
	var found report
	if err := found.compile(regexp.MustCompile("^encode .* best")); err != nil {
		t.Fatal(err)
	}
	var table strings.Builder
	if err := found.print(&table); err != nil {
		t.Fatal(err)
	}
	for _, format := range []string{"bc1", "bc4", "bc6h", "bc7", "astc", "uastc"} {
		row := found.rows["block_"+format+".comp"]
		if row == nil || row.Statistics[vectors] == 0 || row.Statistics[scratch] > 0 {
			t.Fatalf("%s is missing, or spills:\n%s", format, &table)
		}
	}
}

package sizes_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/multum/multum/internal/driver/sizes"
)

// The expected values are worked out from the GLSL by the rules of std430.
func TestSizesMatchTheSource(t *testing.T) {
	for _, c := range []struct {
		shader, block  string
		header, stride int
	}{
		{"sort_radix.scatter.comp", "source", 0, 8},
		{"tess_layout.comp", "work", 32, 16 + 32*64},
		{"billboard_draw.comp", "draw", 20, 0},
	} {
		if got := sizes.Block(c.shader, c.block); got.Header != c.header || got.Bytes(3) != c.header+3*c.stride {
			t.Errorf("%+v: got a header of %d and a stride of %d", c, got.Header, got.Stride)
		}
	}
	type padded struct{ Key, Value, _ uint32 }
	const sorter = "sort_radix.scatter.comp"
	if err := sizes.Match[[2]uint32](sorter, "source"); err != nil {
		t.Error(err)
	}
	if sizes.Match[[2]float32](sorter, "source") == nil || sizes.Match[padded](sorter, "source") == nil {
		t.Error("two floats, or three words, pass for a uvec2")
	}
	if got := sizes.Workgroup("mip_fill.flat.comp"); got != [3]int{32, 4, 1} {
		t.Errorf("the workgroup is %v", got)
	}
	if got := sizes.Images("mip_box_shared.comp", "targets"); got != 5 {
		t.Errorf("there are %d targets", got)
	}
}

func TestAWrongNameIsNamed(t *testing.T) {
	defer func() {
		if message := fmt.Sprint(recover()); !strings.Contains(message, `tess_layout.comp: it uses no storage block named "wrok"`) {
			t.Errorf("got %s", message)
		}
	}()
	sizes.Block("tess_layout.comp", "wrok")
}

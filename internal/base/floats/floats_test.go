package floats

import (
	"math"
	"testing"
)

func TestANumberIsFoundInAnyPlace(t *testing.T) {
	if got := Reach[[2]float32](nil); got != 0 {
		t.Errorf("an empty list reaches %v", got)
	}
	for place := range 15 {
		list := [][3]float32{{1, -2, 3}, {}, {0.5}, {}, {-1, 1, 2}}
		if list[place/3][place%3] = -math.MaxFloat32; Reach(list) != math.MaxFloat32 || !Finite(list) {
			t.Errorf("%v reaches %v", list, Reach(list))
		}
		for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
			if list[place/3][place%3] = float32(bad); Finite(list) {
				t.Errorf("%v is called finite", list)
			}
		}
	}
}

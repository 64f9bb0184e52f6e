package cli

import (
	"strings"
	"testing"
)

func TestANegativeNumberIsAFlagsValue(t *testing.T) {
	for given, want := range map[string]string{
		"--exposure -1 --eye -.5,0,2 -o a.png": "--exposure=-1 --eye=-.5,0,2 -o a.png",
		"--turntable -o a.png --fov=1 -2":      "--turntable -o a.png --fov=1 -2",
		"-- --odd -1.png":                      "-- --odd -1.png",
	} {
		if got := strings.Join(joinNegatives(strings.Fields(given)), " "); got != want {
			t.Errorf("%q became %q", given, got)
		}
	}
}

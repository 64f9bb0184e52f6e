package skies

import (
	"math"
	"strings"
	"testing"
)

// A sky must light a model well at an exposure of 0, or choosing one would black out or burn the picture.
func TestSkiesLightAWhiteFloorAboutAsBrightlyAsEachOther(t *testing.T) {
	for _, sky := range All[1:] {
		image, err := Find(Prefix + sky.Name)
		if err != nil || image != sky.Image() {
			t.Fatalf("%s: %v", sky.Name, err)
		}
		var reflected float64
		p := image.Texture
		for i := range p.Width * p.Height / 2 {
			sin, cos := math.Sincos(math.Pi * (float64(i/p.Width) + 0.5) / float64(p.Height))
			reflected += float64(p.At(0, 0, i%p.Width, i/p.Width)[1]) * sin * cos * 2 * math.Pi / float64(p.Width*p.Height)
		}
		if !(reflected > 0.3 && reflected < 1.3) {
			t.Errorf("under %s a white floor reflects %.2f", sky.Name, reflected)
		}
		// Moon and Spencer's sky gives a floor seven ninths of its zenith.
		if want := 1.35 * 7 / 9; sky.Name == "overcast" && math.Abs(reflected-want) > 0.002 {
			t.Errorf("under overcast a white floor reflects %.4f, want %.4f", reflected, want)
		}
	}
}

func TestAnUnknownSkyListsTheOthers(t *testing.T) {
	if _, err := Find("sky:noon"); err == nil || !strings.Contains(err.Error(), "sky:noon") || !strings.Contains(err.Error(), "sky:studio") {
		t.Errorf("got %v", err)
	}
}

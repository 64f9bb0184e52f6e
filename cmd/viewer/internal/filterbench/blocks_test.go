package filterbench

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/multum/multum/cmd/internal/compress"
	"github.com/multum/multum/compute"
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
)

func TestBlocksTradeErrorForMemory(t *testing.T) {
	texels, config := noise(8), boardConfig()
	config.Blocks, config.Modes = []compress.Format{"bc7", "bc1", "bc7"}, []scene.Filter{scene.FilterNearest}
	s, device := board(texels, geom.Vec2{1, 1}), gputest.Device(t)
	report, err := Run(t.Context(), device, s, newRenderer(t, device, s, config), config)
	if err != nil {
		t.Fatal(err)
	}
	if len(report.Results) != 2 || len(report.Compressed) != 2 {
		t.Fatal(report.Table())
	}
	// The levels have 64, 16, 4 and 1 texels, in 4, 1, 1 and 1 blocks.
	plain, bc7, bc1 := report.Find(scene.FilterTrilinear), report.Compressed[0], report.Compressed[1]
	if plain.TextureBytes != 85*4 || bc7.TextureBytes != 7*16 || bc1.TextureBytes != 7*8 || !(plain.PSNR > bc7.PSNR+3 && bc7.PSNR > bc1.PSNR+1 && bc1.PSNR > 15) || bc1.Ratio <= 0 {
		t.Error(report.Table(), plain.TextureBytes, bc7.TextureBytes, bc1.TextureBytes)
	}
	if s.Nodes[0].Mesh.Primitives[0].Material.BaseColorMap.Image.Texture != texels {
		t.Error("the scene was left changed")
	}
	var page strings.Builder
	data, jsonErr := json.Marshal(report)
	if err := report.WriteHTML(&page); err != nil || jsonErr != nil {
		t.Fatal(err, jsonErr)
	}
	for want, text := range map[string]string{
		"\ntrilinear+bc1 ": report.Table(), "Filter/mode=trilinear/blocks=bc1\t": report.BenchmarkLines(), `"name":"trilinear","blocks":"bc1"`: string(data),
		"<td>trilinear&#43;bc1</td>": page.String(), ">with bc1 textures: 16% of the memory</text>": page.String(),
	} {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in\n%.2000s", want, text)
		}
	}
}

func TestEachSetKeepsWhatATextureNeeds(t *testing.T) {
	color, glass := noise(4), noise(4)
	glass.Levels[0][3] = 128
	gray, _ := texture.New(color.Shape, texture.R8, 1)
	as := func(kind compute.Kind) use { return use{mips: compute.MipOptions{Kind: kind}} }
	for name, c := range map[string]struct {
		texture *texture.Texture
		use     use
		want    compress.Format
	}{
		"colour":               {color, as(compute.KindColor), "bc1"},
		"blended colour":       {glass, as(compute.KindColor), "bc3"},
		"a cut-out":            {glass, use{mips: compute.MipOptions{AlphaCutoff: 0.5}}, "bc1"},
		"normals":              {color.WithSRGB(false), as(compute.KindNormal), compress.FormatAuto},
		"object-space normals": {color.WithSRGB(false), use{mips: compute.MipOptions{Kind: compute.KindNormal}, objectSpace: true}, "bc7"},
		"one channel":          {gray, as(compute.KindData), compress.FormatAuto},
	} {
		if got := formatIn("bc1", c.texture, c.use); got != c.want {
			t.Errorf("%s gets %s, want %s", name, got, c.want)
		}
	}
}

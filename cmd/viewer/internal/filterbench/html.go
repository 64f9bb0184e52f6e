package filterbench

import (
	"bytes"
	"cmp"
	_ "embed" // for the page
	"encoding/base64"
	"html/template"
	"image"
	"image/png"
	"io"
	"slices"

	"github.com/multum/multum/scene"
)

//go:embed page.html
var pageSource string

var cropSize = image.Pt(72, 48)

type figure struct {
	Caption string
	Crops   []template.URL
}

// WriteHTML writes the report as one page that needs no other file.
func (r *Report) WriteHTML(w io.Writer) error {
	page, err := template.New("page").Parse(pageSource)
	if err != nil {
		return err
	}
	// One crop shows minification at its hardest, and another magnification if there is any.
	trilinear := r.Find(scene.FilterTrilinear).picture
	areas := []image.Rectangle{mostDifferent(trilinear, r.Reference.still, cropSize)}
	if lanczos := r.Find(scene.FilterLanczos); lanczos != nil {
		areas = append(areas, mostDifferent(trilinear, lanczos.picture, cropSize))
	}
	if len(r.Compressed) > 0 { // and a third, where blocks do most harm
		worst := slices.MinFunc(r.Compressed, func(a, b Result) int {
			return cmp.Compare(psnr(a.picture, r.Find(a.mode).picture), psnr(b.picture, r.Find(b.mode).picture))
		})
		areas = append(areas, mostDifferent(worst.picture, r.Find(worst.mode).picture, cropSize))
	}
	var rows [][]string
	var figures []figure
	for i, result := range append([]*Result{{Name: "reference", picture: r.Reference.still}}, r.rows()...) {
		f := figure{Caption: result.label()}
		for _, area := range areas {
			var encoded bytes.Buffer
			if err := png.Encode(&encoded, result.picture.crop(area)); err != nil {
				return err
			}
			f.Crops = append(f.Crops, template.URL("data:image/png;base64,"+base64.StdEncoding.EncodeToString(encoded.Bytes())))
		}
		if figures = append(figures, f); i > 0 {
			rows = append(rows, result.cells())
		}
	}
	return page.Execute(w, map[string]any{"Report": r, "Plot": r.plot(), "Columns": columns, "Rows": rows, "Figures": figures})
}

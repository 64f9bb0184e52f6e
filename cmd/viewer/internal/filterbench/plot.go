package filterbench

import (
	"fmt"
	"image"
	"math"
	"slices"

	"github.com/multum/multum/cmd/internal/compress"
	"github.com/multum/multum/scene"
)

var plotArea = image.Rect(56, 16, 744, 396)

type tick struct {
	At    int
	Label string
}

type plotPoint struct {
	Name      string
	At, Label image.Point
	InShader  bool
}

// blockMark is a mode with compressed textures, or a row of the legend. Such marks lie too close to their modes for labels.
type blockMark struct {
	Outline   string      // an SVG path from At
	At, Plain image.Point // the second is of the same mode with the scene's own textures
	Label     string
}

var outlines = map[compress.Format]string{"bc7": "m-4 -4h8v8h-8z", "bc1": "m0 -5l5 9h-10z", "astc": "m0 -6l6 6l-6 6l-6 -6z"}

// plot is cost along X, on a logarithmic scale, against PSNR along Y.
type plot struct {
	Area           image.Rectangle
	XTicks, YTicks []tick
	Points         []plotPoint
	Marks, Legend  []blockMark
}

// plot returns nil if there are no times to plot.
func (r *Report) plot() *plot {
	low, high := [2]float64{math.Inf(1), math.Inf(1)}, [2]float64{math.Inf(-1), math.Inf(-1)}
	for _, result := range r.rows() {
		if result.Ratio <= 0 {
			return nil
		}
		for axis, v := range [2]float64{math.Log2(result.Ratio), result.PSNR} {
			low[axis], high[axis] = min(low[axis], v), max(high[axis], v)
		}
	}
	low[0], high[0], low[1], high[1] = low[0]-0.3, high[0]+0.5, low[1]-1, high[1]+1
	x := func(log float64) int {
		return plotArea.Min.X + int((log-low[0])/(high[0]-low[0])*float64(plotArea.Dx()))
	}
	y := func(db float64) int { return plotArea.Max.Y - int((db-low[1])/(high[1]-low[1])*float64(plotArea.Dy())) }

	p := &plot{Area: plotArea}
	for log := math.Ceil(low[0]); log < high[0]; log++ {
		p.XTicks = append(p.XTicks, tick{x(log), fmt.Sprintf("%g×", math.Exp2(log))})
	}
	step := math.Ceil((high[1] - low[1]) / 8)
	for db := math.Ceil(low[1]/step) * step; db < high[1]; db += step {
		p.YTicks = append(p.YTicks, tick{y(db), fmt.Sprint(db)})
	}
	at := func(result *Result) image.Point { return image.Pt(x(math.Log2(result.Ratio)), y(result.PSNR)) }
	for _, result := range r.Results {
		p.Points = append(p.Points, plotPoint{Name: result.Name, At: at(&result), InShader: result.mode > scene.FilterAniso16})
	}
	for _, result := range r.Compressed {
		p.Marks = append(p.Marks, blockMark{Outline: outlines[result.Blocks], At: at(&result), Plain: at(r.Find(result.mode))})
		if result.mode == scene.FilterTrilinear { // the legend is where a mode would be both slow and bad
			share := 100 * float64(result.TextureBytes) / float64(r.Find(result.mode).TextureBytes)
			p.Legend = append(p.Legend, blockMark{
				Outline: outlines[result.Blocks], At: plotArea.Max.Sub(image.Pt(264, 54-18*len(p.Legend))),
				Label: fmt.Sprintf("with %s textures: %.0f%% of the memory", result.Blocks, share),
			})
		}
	}
	p.placeLabels()
	return p
}

// placeLabels puts each label at the nearest spot where it covers no point and no other label.
func (p *plot) placeLabels() {
	const letterWidth, lineHeight, gap = 7, 14, 7
	var taken []image.Rectangle
	for _, point := range p.Points {
		taken = append(taken, image.Rectangle{point.At, point.At}.Inset(-5))
	}
	for _, mark := range p.Marks {
		taken = append(taken, image.Rectangle{mark.At, mark.At}.Inset(-5))
	}
	for i := range p.Points {
		point, size := &p.Points[i], image.Pt(letterWidth*len(p.Points[i].Name), lineHeight)
		var box image.Rectangle
		for try := range 40 {
			offset := image.Pt(gap, ((try/2+1)/2*(try/2%2*2-1))*lineHeight-lineHeight/2)
			if try%2 == 1 {
				offset.X = -gap - size.X
			}
			box = image.Rectangle{Max: size}.Add(point.At.Add(offset))
			if box.In(p.Area) && !slices.ContainsFunc(taken, box.Overlaps) {
				break
			}
		}
		taken, point.Label = append(taken, box), image.Pt(box.Min.X, box.Max.Y-3)
	}
}

package panel

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/gpu/overlay"
	"github.com/multum/multum/internal/gpu/ui"
)

var (
	square = ui.Line(1.5, 2.5, 14.5, 2.5, 14.5, 13.5, 1.5, 13.5, 1.5, 2.5)

	cubeIcon    = ui.Strokes(ui.Line(8, 1.5, 13.5, 4.6, 13.5, 11.4, 8, 14.5, 2.5, 11.4, 2.5, 4.6, 8, 1.5), ui.Line(2.5, 4.6, 8, 7.8, 13.5, 4.6), ui.Line(8, 7.8, 8, 14.5))
	ballIcon    = ui.Strokes(ui.Arc(8, 8, 6.4, 0, 360), ui.Arc(8, 8, 3.6, 185, 265))
	pictureIcon = ui.Strokes(square, ui.Line(2, 12, 6, 8, 9, 11, 11, 9, 14, 12), ui.Arc(10.5, 5.8, 0.5, 0, 360))
	splitIcon   = ui.Strokes(square, ui.Line(8, 0.8, 8, 15.2))
	filmIcon    = ui.Strokes(ui.Arc(8, 8, 6.4, 0, 360), ui.Line(6.6, 5.4, 10.8, 8, 6.6, 10.6, 6.6, 5.4))
	sunIcon     = ui.Strokes(ui.Arc(8, 8, 2.8, 0, 360), ui.Line(8, 1, 8, 2.6), ui.Line(8, 13.4, 8, 15), ui.Line(1, 8, 2.6, 8), ui.Line(13.4, 8, 15, 8),
		ui.Line(3, 3, 4.1, 4.1), ui.Line(13, 3, 11.9, 4.1), ui.Line(3, 13, 4.1, 11.9), ui.Line(13, 13, 11.9, 11.9))

	cameraIcon    = ui.Strokes(ui.Line(1.5, 4.5, 10.5, 4.5, 10.5, 11.5, 1.5, 11.5, 1.5, 4.5), ui.Line(10.5, 7.5, 14.5, 5, 14.5, 11, 10.5, 8.5))
	voxelsIcon    = ui.Strokes(ui.Line(2.5, 8, 13.5, 8, 13.5, 13.5, 2.5, 13.5, 2.5, 2.5, 8, 2.5, 8, 13.5))
	cloudIcon     = ui.Strokes(ui.Arc(4.4, 9.6, 2.9, 90, 275), ui.Arc(8.2, 7, 3.6, 185, 370), ui.Arc(12, 10, 2.5, 265, 450), ui.Line(4.4, 12.5, 12, 12.5))
	sparksIcon    = ui.Strokes(ui.Arc(5, 11, 2, 0, 360), ui.Arc(11.5, 9, 1.2, 0, 360), ui.Arc(7, 4.5, 0.7, 0, 360), ui.Arc(12.5, 3.5, 0.2, 0, 360))
	groupIcon     = ui.Strokes(ui.Arc(8, 8, 2.2, 0, 360))
	eyeIcon       = ui.Strokes(ui.Arc(8, 11.2, 7.2, 207, 333), ui.Arc(8, 4.8, 7.2, 27, 153), ui.Arc(8, 8, 1.1, 0, 360))
	closedEyeIcon = ui.Strokes(ui.Arc(8, 3.6, 7, 30, 150), ui.Line(8, 10.6, 8, 12.6), ui.Line(4.2, 9.6, 3.2, 11.4), ui.Line(11.8, 9.6, 12.8, 11.4))
	chevronUpIcon = ui.Strokes(ui.Line(4.5, 10, 8, 6.5, 11.5, 10))
	gripIcon      = ui.Strokes(ui.Line(5.5, 5, 2.5, 8, 5.5, 11), ui.Line(10.5, 5, 13.5, 8, 10.5, 11))
	helpIcon      = ui.Strokes(ui.Arc(8, 5.6, 2.8, 185, 420), ui.Line(9.4, 8, 8, 9, 8, 10.2), ui.Arc(8, 13, 0.2, 0, 360))
	undoIcon      = ui.Strokes(ui.Arc(8, 8.4, 5, -150, 140), ui.Line(3, 2.6, 3.4, 6.2, 7, 5.8))

	playIcon   = filled(ui.Line(5, 3.2, 12.6, 8, 5, 12.8, 5, 3.2))
	pauseIcon  = filled(ui.Line(4.5, 3.5, 5.8, 3.5, 5.8, 12.5, 4.5, 12.5, 4.5, 3.5), ui.Line(10.2, 3.5, 11.5, 3.5, 11.5, 12.5, 10.2, 12.5, 10.2, 3.5))
	rewindIcon = filled(ui.Line(12, 4, 6, 8, 12, 12, 12, 4), ui.Line(3.7, 4, 3.7, 12, 3.7, 4))
)

func filled(outlines ...[]geom.Vec2) *overlay.Icon {
	return &overlay.Icon{Strokes: outlines, Filled: true}
}

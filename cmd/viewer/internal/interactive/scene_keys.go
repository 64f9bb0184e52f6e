package interactive

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/multum/multum/cmd/viewer/internal/panel"
	"github.com/multum/multum/internal/base/memory"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
)

const (
	gainStep  = 0.25
	maxGain   = 8
	flatGain  = 1e-6 // the renderer takes 0 for its default
	arrowStep = math.Pi / 12
)

// set changes the options, unless the renderer refuses the change.
func (v *sceneView) set(change func(*renderer.Options) string) string {
	message := change(&v.options)
	if err := v.tryOptions(); err != nil {
		return err.Error()
	}
	return message
}

func (v *sceneView) bindings() []binding {
	option := func(label, key, help string, next func(o *renderer.Options, backwards bool) any) binding {
		return binding{label, help, []string{key}, func(_ int, shift bool) string {
			return v.set(func(o *renderer.Options) string { return fmt.Sprint(help, ": ", next(o, shift)) })
		}}
	}
	return []binding{
		{label: "Drag", help: "Orbit"},
		{label: "Right drag", help: "Pan"},
		{label: "Wheel", help: "Zoom"},
		{label: "Click", help: "Select; twice, frame"},
		{"Arrows", "Orbit", []string{"Left", "Right", "Up", "Down"}, func(key int, _ bool) string {
			var by [2]float64
			by[key/2] = arrowStep * float64(direction(key%2))
			orbit := v.steerable()
			orbit.Turn(-by[0], by[1])
			v.steer(orbit)
			return ""
		}},
		{"R", "Frame the scene again", []string{"r", "Home"}, func(int, bool) string {
			v.resetCamera()
			return ""
		}},
		option("F", "f", "Filter", func(o *renderer.Options, backwards bool) any {
			o.Filter, o.Compare = cycle(o.Filter, panel.Count[scene.Filter](), backwards), nil
			return filterName(o)
		}),
		option("V", "v", "View", func(o *renderer.Options, backwards bool) any {
			o.View = cycle(o.View, panel.Count[renderer.View](), backwards)
			return o.View
		}),
		option("T", "t", "Tone map", func(o *renderer.Options, backwards bool) any {
			o.Tonemap = cycle(o.Tonemap, panel.Count[renderer.Tonemap](), backwards)
			return o.Tonemap
		}),
		option("G", "g", "Tessellation", func(o *renderer.Options, backwards bool) any {
			o.Tessellation = cycle(o.Tessellation, panel.Count[renderer.Tessellation](), backwards)
			if o.Tessellation == renderer.TessellationHardware && !v.device.Info().Tessellation {
				o.Tessellation = cycle(o.Tessellation, panel.Count[renderer.Tessellation](), backwards)
			}
			return o.Tessellation
		}),
		option("A", "a", "Anti-aliasing", func(o *renderer.Options, backwards bool) any {
			o.AA = cycle(o.AA, panel.Count[renderer.AA](), backwards)
			return o.AA
		}),
		option("M", "m", "Renderer", func(o *renderer.Options, backwards bool) any {
			o.Method = cycle(o.Method, panel.Count[renderer.Method](), backwards)
			return o.Method
		}),
		option("N", "n", "Animation", v.nextAnimation),
		{label: "Shift", help: "With those, goes backwards"},
		{"[  ]", "Displacement", []string{"[", "]"}, func(key int, _ bool) string {
			return v.set(func(o *renderer.Options) string {
				steps := math.Round(float64(cmp.Or(o.DisplacementGain, 1)/gainStep)) + float64(direction(key))
				o.DisplacementGain = clamp(float32(steps)*gainStep, flatGain, maxGain)
				return fmt.Sprintf("Displacement: ×%.2f", o.DisplacementGain)
			})
		}},
		exposureBinding(func(stops float32) string {
			return v.set(func(o *renderer.Options) string {
				o.Exposure = clamp(o.Exposure+stops, -maxExposure, maxExposure)
				return fmt.Sprintf("Exposure: %+.1f EV", o.Exposure)
			})
		}),
		{"Space", "Pause", []string{" "}, func(int, bool) string {
			if v.clock.Paused = !v.clock.Paused; v.clock.Paused {
				return "Paused"
			}
			return "Playing"
		}},
	}
}

// nextAnimation goes through the rest pose and each animation.
func (v *sceneView) nextAnimation(o *renderer.Options, backwards bool) any {
	choices := append([]*scene.Animation{nil}, v.scene.Animations...)
	i := cycle(slices.Index(choices, o.Animation), len(choices), backwards)
	if o.Animation = choices[i]; i == 0 {
		return "none"
	}
	v.clock.Time = 0
	return cmp.Or(o.Animation.Name, fmt.Sprint(i-1))
}

func filterName(o *renderer.Options) string {
	switch {
	case len(o.Compare) > 0:
		return fmt.Sprint(len(o.Compare), " side by side")
	case o.Filter == scene.FilterDefault:
		return "the file's own"
	}
	return o.Filter.String()
}

func (v *sceneView) status() []string {
	o, stats := &v.options, v.renderer.Stats()
	lines := []string{
		fmt.Sprintf("Picture\t%d×%d, %v", o.Width, o.Height, o.Method),
		fmt.Sprintf("Anti-aliasing\t%v", o.AA),
		fmt.Sprintf("View\t%v", o.View),
		"Filter\t" + filterName(o),
		fmt.Sprintf("Tone map\t%v, %+.1f EV", o.Tonemap, o.Exposure),
		fmt.Sprintf("Tessellation\t%v, height ×%.2f", o.Tessellation, cmp.Or(o.DisplacementGain, 1)),
		"Triangles\t" + panel.Grouped(stats.Triangles),
		"Textures\t" + memory.InUnits(stats.TextureMemory),
	}
	if stats.Voxels.Count > 0 {
		lines = append(lines, "Voxels\t"+panel.Grouped(int(stats.Voxels.Count)))
		for size := range strings.SplitSeq(stats.Voxels.String(), ", ") {
			lines = append(lines, "\t"+size)
		}
	}
	if v.renderer.Moves() {
		lines = append(lines, fmt.Sprintf("Time\t%.1f s", v.clock.Time)+map[bool]string{true: ", paused"}[v.clock.Paused])
	}
	return lines
}

package effects

import (
	"cmp"
	"fmt"
	"math"

	"github.com/multum/multum/compute"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// sheetKey is a sheet as one use needs it. Uses with equal keys share the GPU's copy.
type sheetKey struct {
	image                 *scene.Image
	columns, rows, frames int
	cutoff                float32 // the alpha test whose coverage the levels keep
	opaque                bool
}

// sliceParams is Params in sheet_slice.comp.
type sliceParams struct {
	Grid       [2]int32
	LeastAlpha float32
}

// sheets holds sheets on the GPU: a premultiplied layer for each frame, with mips.
type sheets map[sheetKey]*vk.Image

func frameCount(s scene.Sheet) int { return cmp.Or(s.Frames, max(1, s.Columns)*max(1, s.Rows)) }

// frameShift returns how far a looping sheet has played at a time. Float32 could not hold a late one.
func frameShift(s scene.Sheet, time float64) float32 {
	return float32(math.Mod(time*float64(s.FPS), float64(frameCount(s))))
}

func keyOf(sheet scene.Sheet, alpha scene.AlphaMode, cutoff float32) sheetKey {
	return sheetKey{sheet.Image, max(1, sheet.Columns), max(1, sheet.Rows), frameCount(sheet), cutoff, alpha == scene.AlphaOpaque}
}

func keyOfLook(look *scene.Look) sheetKey { return keyOf(look.Sheet, look.Alpha, cutoffOf(look)) }

// sheet returns a sheet with its sampler, making it on first use.
func (e *Effects) sheet(up *gpu.Uploader, key sheetKey) (vk.View, error) {
	sampler, err := e.ctx.Device.NewSampler(vk.SamplerDesc{Wrap: gpu.Clamped})
	if err != nil || key.image == nil {
		return e.textures.White.With(sampler), err
	}
	source, err := e.textures.Covered(up, key.image)
	if err != nil || key.image.View != nil { // a camera's picture is one opaque frame, and changes
		return source.With(sampler), err
	}
	if e.sheets[key] == nil {
		if e.sheets[key], err = sliceSheet(e.ctx, up.Commands(0), source, key); err != nil {
			return vk.View{}, fmt.Errorf("sheet %s: %w", key.image.Name, err)
		}
	}
	return e.sheets[key].With(sampler), nil
}

func sliceSheet(ctx *gpu.Context, cmd *vk.Commands, source *vk.Image, key sheetKey) (*vk.Image, error) {
	whole := source.Desc().Shape
	shape := texture.Shape{Width: max(1, whole.Width/key.columns), Height: max(1, whole.Height/key.rows), Layers: key.frames}
	cells, err := newCells(ctx, key.image.Name, shape)
	if err != nil {
		return nil, err
	}
	params := sliceParams{Grid: [2]int32{int32(key.columns), int32(key.rows)}, LeastAlpha: float32(gpu.BoolBit(key.opaque))}
	ctx.Library.Dispatch(cmd, pipeline.Compute{Shader: "sheet_slice.comp"}, vk.Threads{shape.Width, shape.Height, shape.Layers},
		vk.Args{"sheet": source, "cells": cells, "params": params})
	finishCells(ctx, cmd, cells, key.cutoff)
	return cells, cmd.Err()
}

func newCells(ctx *gpu.Context, label string, shape texture.Shape) (*vk.Image, error) {
	return ctx.Device.NewImage(vk.ImageDesc{Label: label, Shape: shape, Format: texture.RGBA16F, Levels: shape.FullChain(), Usage: vk.Storage})
}

// finishCells makes the mips of cells with straight alpha, then premultiplies every level.
func finishCells(ctx *gpu.Context, cmd *vk.Commands, cells *vk.Image, cutoff float32) {
	if cutoff >= 1 {
		cutoff = 0 // no scale can keep that coverage
	}
	cmd.Fail(ctx.Mipper.Record(cmd, cells, compute.MipOptions{Kind: compute.KindColor, AlphaCutoff: cutoff, Tuning: gpu.TuningFor(cells.Desc().Shape)}))
	for level := range cells.Desc().Levels {
		shape := cells.Desc().Shape.Level(level)
		ctx.Library.Dispatch(cmd, pipeline.Compute{Shader: "sheet_premultiply.comp"}, vk.Threads{shape.Width, shape.Height, shape.Layers},
			vk.Args{"cells": cells.Level(level)})
	}
}

func (s sheets) drop(unwanted func(sheetKey) bool) {
	for key, image := range s {
		if unwanted(key) {
			image.Close()
			delete(s, key)
		}
	}
}

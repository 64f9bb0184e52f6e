package main

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"reflect"
	"slices"
	"strings"

	"github.com/multum/multum/internal/driver/seam"
	reflection "github.com/multum/multum/internal/driver/spirv"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/shaders/spirv"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// stage is a shader with the names of its varyings, by location.
type stage struct {
	name            string
	inputs, outputs map[uint32]string
}

// compileTheRest compiles each shader that is not done yet, a graphics one beside the partner that fits it best.
// It leaves out those that need ray queries if the device has none.
func compileTheRest(device *vk.Device, done func(shader string) bool) (err error) {
	stages, err := readStages()
	library := pipeline.NewLibrary(device, spirv.Files)
	defer library.Close()
	for _, s := range stages {
		if done(s.name) || strings.Contains(s.name, ".query.") && seam.NewStructures(device) == nil {
			continue
		}
		failure := errors.New("no other stage fits it")
		if path.Ext(s.name) == ".comp" {
			_, failure = library.Compute(pipeline.Compute{Shader: s.name})
		}
		for _, desc := range pairings(s, stages) {
			format := vk.PassFormat{Colors: slices.Repeat([]texture.Format{texture.RGBA16F}, 4), Depth: texture.Depth32F}
			if _, failure = library.Graphics(desc, format); failure == nil {
				break
			}
		}
		if failure != nil {
			err = errors.Join(err, fmt.Errorf("%s: %w", s.name, failure))
		}
	}
	return err
}

func readStages() (stages []stage, err error) {
	files, err := fs.Glob(spirv.Files, "*.spv")
	for _, file := range files {
		code, _ := spirv.Files.ReadFile(file)
		module, err := reflection.Parse(code)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file, err)
		}
		s := stage{name: strings.TrimSuffix(file, ".spv")}
		s.inputs, s.outputs = module.Varyings()
		stages = append(stages, s)
	}
	return stages, err
}

// pairings lists the pipelines of a vertex and a fragment shader that s can be part of.
// Those whose varyings agree in the most names come first.
func pairings(s stage, stages []stage) (best []pipeline.Graphics) {
	byAgreement := map[int][]pipeline.Graphics{}
	for _, other := range stages {
		vertex, fragment := s, other
		if path.Ext(s.name) == ".frag" {
			vertex, fragment = other, s
		}
		if score, fits := agreement(vertex, fragment); fits {
			byAgreement[-score] = append(byAgreement[-score], pipeline.Graphics{
				Vertex: vertex.name, Fragment: fragment.name, Buffers: vertexBuffers(vertex), Depth: pipeline.DepthWrite,
			})
		}
	}
	for _, score := range slices.Sorted(maps.Keys(byAgreement)) {
		best = append(best, byAgreement[score]...)
	}
	return best
}

func agreement(vertex, fragment stage) (sameNames int, fits bool) {
	for location, input := range fragment.inputs {
		output, written := vertex.outputs[location]
		if !written {
			return 0, false
		}
		if strings.TrimPrefix(input, "in") == strings.TrimPrefix(output, "out") {
			sameNames++
		}
	}
	return sameNames, path.Ext(vertex.name) == ".vert" && path.Ext(fragment.name) == ".frag"
}

func vertexBuffers(vertex stage) []pipeline.VertexBuffer {
	var fields []reflect.StructField
	for _, name := range slices.Sorted(maps.Values(vertex.inputs)) {
		fields = append(fields, reflect.StructField{Name: strings.ToUpper(name), Type: reflect.TypeFor[[4]float32]()})
	}
	return []pipeline.VertexBuffer{{Of: reflect.StructOf(fields)}}
}

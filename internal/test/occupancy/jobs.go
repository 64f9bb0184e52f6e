package main

import (
	"context"
	"fmt"

	"github.com/multum/multum/compute"
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/demos"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/load"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// job is work that compiles pipelines. They are all finished when it returns.
type job struct {
	name string
	run  func(*vk.Device) error
}

func bakingJobs() (jobs []job) {
	for _, filter := range []compute.MipFilter{compute.MipBox, compute.MipLanczos} {
		for _, format := range []texture.Format{texture.RGBA8SRGB, texture.RGBA16F} {
			for _, shape := range []texture.Shape{{Width: 64, Height: 64}, {Width: 63, Height: 63}, {Width: 64, Height: 64, Cube: true}, {Width: 15, Height: 15, Depth: 15}} {
				jobs = append(jobs, job{fmt.Sprintf("mips %v %v %v", filter, format, shape), func(device *vk.Device) error {
					return makeMips(device, shape, format, compute.MipOptions{Filter: filter, AlphaCutoff: 0.5})
				}})
			}
		}
	}
	for _, format := range []texture.Format{texture.BC1, texture.BC1Alpha, texture.BC3, texture.BC5, texture.BC6H, texture.BC7, texture.ASTC4x4, texture.UASTC} {
		for _, quality := range []compute.Quality{compute.QualityFast, compute.QualityNormal, compute.QualityBest} {
			jobs = append(jobs, job{fmt.Sprintf("encode %v %v", format, quality), func(device *vk.Device) error { return encode(device, format, quality) }})
		}
	}
	return jobs
}

func makeMips(device *vk.Device, shape texture.Shape, format texture.Format, options compute.MipOptions) error {
	source, err := texture.New(shape, format, 1)
	if err != nil {
		return err
	}
	mipper := compute.NewMipper(device)
	defer mipper.Close()
	_, err = mipper.Build(source, options)
	return err
}

func encode(device *vk.Device, format texture.Format, quality compute.Quality) error {
	desc := vk.ImageDesc{Label: "source", Shape: texture.Shape{Width: 16, Height: 16}, Format: texture.RGBA8}
	if format == texture.BC6H {
		desc.Format = texture.RGBA16F
	}
	source, err := device.NewImage(desc)
	if err != nil {
		return err
	}
	defer source.Close()
	encoder := compute.NewEncoder(device)
	defer encoder.Close()
	_, err = encoder.Encode(context.Background(), source.All(), format, compute.EncodeOptions{Quality: quality})
	return err
}

// drawingJobs draw each demo by each method, and a material with every layer, which is the most that a surface asks.
func drawingJobs() (jobs []job) {
	methods := []renderer.Options{
		{SkyShadows: true, Ground: renderer.GroundShadow},
		// The tracers would read back displaced meshes, which this device leaves empty.
		{Method: renderer.Trace, Tessellation: renderer.TessellationOff},
		{Method: renderer.Path, Tessellation: renderer.TessellationOff, Denoise: true},
	}
	add := func(name string, change func([]*scene.Node), input string, all ...renderer.Options) {
		jobs = append(jobs, job{name, func(device *vk.Device) error { return draw(device, input, change, all) }})
	}
	for _, demo := range demos.List() {
		add("demo:"+demo.Name, nil, "demo:"+demo.Name, methods...)
	}
	add("every layer", giveEveryLayer, "demo:showcase", methods...)
	add("tessellation shaders", nil, "demo:relief", renderer.Options{Tessellation: renderer.TessellationHardware})
	add("AOVs", nil, "demo:showcase", renderer.Options{AA: renderer.NoAA, AOVs: []renderer.View{renderer.ViewNormal, renderer.ViewDepth}})
	return jobs
}

func draw(device *vk.Device, input string, change func([]*scene.Node), all []renderer.Options) error {
	s, err := load.Input(input, load.Options{})
	if err != nil {
		return err
	}
	if change != nil {
		change(s.Nodes)
	}
	var r *renderer.Renderer
	for i, options := range all {
		options.Width, options.Height, options.Samples, options.Bounces = 64, 36, 1, 2
		if i > 0 {
			err = r.Configure(options)
		} else if r, err = renderer.New(device, s, options); err == nil {
			defer r.Close()
		}
		if err == nil {
			_, err = r.Render(renderer.Frame{})
		}
		if err != nil {
			return fmt.Errorf("%v: %w", options.Method, err)
		}
	}
	return nil
}

func giveEveryLayer(nodes []*scene.Node) {
	for _, node := range nodes {
		giveEveryLayer(node.Children)
		if node.Mesh == nil {
			continue
		}
		for _, primitive := range node.Mesh.Primitives {
			if m := primitive.Material; m != nil {
				m.Clearcoat, m.Iridescence, m.Anisotropy, m.DiffuseTransmission, m.SheenColor = 1, 1, 0.5, 0.5, geom.Vec3{1, 1, 1}
			}
		}
	}
}

package pipeline

import (
	"errors"
	"fmt"
	"slices"
	"unsafe"

	"github.com/multum/multum/internal/driver/vkapi"
	"github.com/multum/multum/vk"
)

// Graphics describes a graphics pipeline. The zero values draw opaque triangles
// of either facing, with no depth test.
type Graphics struct {
	Vertex              string
	Control, Evaluation string // tessellation shaders, which take patches of three vertices
	Fragment            string // may be empty in a pass that has only depth
	Constants           Constants
	Buffers             []VertexBuffer

	Topology        Topology
	Cull            Cull
	Clockwise       bool // front faces run clockwise on the screen
	Wireframe       bool
	Depth           Depth
	SlopeBias       float32 // added to depth, times its slope
	Blend           Blend
	AlphaToCoverage bool
}

// Topology says how vertices form shapes.
type Topology int

// The topologies.
const (
	Triangles Topology = iota
	TriangleStrip
	Lines
	Points
)

// Cull says which triangles are dropped.
type Cull int

// The cull modes.
const (
	CullNone Cull = iota
	CullFront
	CullBack
)

// Depth says what a draw does with the depth attachment. Greater is nearer, and equal passes.
type Depth int

// The depth modes.
const (
	DepthOff    Depth = iota
	DepthTest         // hidden by what is nearer
	DepthWrite        // that, and hides what is farther
	DepthEqual        // drawn only where an earlier draw left the same depth
	DepthHidden       // drawn only where an earlier draw left something nearer
)

// Blend says how a draw's colour meets what is there.
type Blend int

// The blend modes.
const (
	BlendOff  Blend = iota
	BlendOver       // premultiplied alpha; an alpha of zero adds light
	BlendAdd        // every channel is added, alpha too
)

var (
	topologies = map[Topology]uint32{
		Triangles: vkapi.PrimitiveTopologyTriangleList, TriangleStrip: vkapi.PrimitiveTopologyTriangleStrip,
		Lines: vkapi.PrimitiveTopologyLineList, Points: vkapi.PrimitiveTopologyPointList,
	}
	cullModes = map[Cull]uint32{CullNone: vkapi.CullModeNone, CullFront: vkapi.CullModeFrontBit, CullBack: vkapi.CullModeBackBit}
)

// Graphics returns the pipeline for a description, for passes of the given format.
func (l *Library) Graphics(desc Graphics, format vk.PassFormat) (*vk.Pipeline, error) {
	return l.compiled(l.startGraphics(desc, format))
}

func (l *Library) startGraphics(desc Graphics, format vk.PassFormat) (*vk.Pipeline, error) {
	switch features := l.native.Features(); {
	case desc.Vertex == "" || (desc.Control == "") != (desc.Evaluation == ""):
		return nil, errors.New("a graphics pipeline needs a vertex shader, and both tessellation shaders or neither")
	case desc.Control != "" && features.TessellationShader == 0:
		return nil, errors.New("this device has no tessellation shaders")
	case desc.Wireframe && features.FillModeNonSolid == 0:
		return nil, errors.New("this device cannot draw wireframes")
	}
	shaders := slices.DeleteFunc([]string{desc.Vertex, desc.Control, desc.Evaluation, desc.Fragment}, func(name string) bool { return name == "" })
	desc.Buffers, format.Colors = slices.Clone(desc.Buffers), slices.Clone(format.Colors) // create outlives this call
	create := func(p *program) (handle vkapi.Pipeline, err error) {
		if err := desc.checkStages(p.stages); err != nil {
			return 0, err
		}
		info := desc.createInfo(format)
		info.StageCount, info.Stages, info.Layout = uint32(len(p.stages)), vkapi.First(p.stages), p.layout
		if info.VertexInputState, err = vertexInput(desc.Buffers, p.buffers, p.shaders.Inputs); err != nil {
			return 0, err
		}
		err = p.api.CreateGraphicsPipelines(p.device, p.cache, 1, info, &handle)
		return handle, err
	}
	return l.get(fmt.Sprint(desc, format), recipe{shaders, desc.Constants, format, desc.Buffers, create})
}

func (g Graphics) checkStages(stages []vkapi.PipelineShaderStageCreateInfo) error {
	// The stages' bits are in this order.
	for i, name := range []string{g.Vertex, g.Control, g.Evaluation, "", g.Fragment} {
		if name == "" {
			continue
		}
		if stages[0].Stage != 1<<i {
			return fmt.Errorf("%s is a shader of another stage", name)
		}
		stages = stages[1:]
	}
	return nil
}

// Bind binds the pipeline for a description. A failure to make it fails the pass's commands.
// The new pipelines of one pass are compiled in parallel.
func (l *Library) Bind(pass *vk.Pass, desc Graphics, args ...vk.Args) {
	p, err := l.startGraphics(desc, pass.Format())
	pass.Commands().Fail(err)
	pass.Bind(p, args...)
}

func (g Graphics) createInfo(format vk.PassFormat) *vkapi.GraphicsPipelineCreateInfo {
	blends := make([]vkapi.PipelineColorBlendAttachmentState, len(format.Colors))
	colors := make([]uint32, len(format.Colors))
	kept := uint32(vkapi.BlendFactorOneMinusSrcAlpha)
	if g.Blend == BlendAdd {
		kept = vkapi.BlendFactorOne
	}
	for i, color := range format.Colors {
		colors[i] = uint32(color)
		blends[i] = vkapi.PipelineColorBlendAttachmentState{
			BlendEnable:         vkapi.Bool(g.Blend != BlendOff),
			SrcColorBlendFactor: vkapi.BlendFactorOne, DstColorBlendFactor: kept,
			SrcAlphaBlendFactor: vkapi.BlendFactorOne, DstAlphaBlendFactor: kept,
			ColorWriteMask: vkapi.ColorComponentRBit | vkapi.ColorComponentGBit | vkapi.ColorComponentBBit | vkapi.ColorComponentABit,
		}
	}
	dynamic := []uint32{vkapi.DynamicStateViewport, vkapi.DynamicStateScissor}
	info := vkapi.GraphicsPipelineCreateInfo{
		Next: unsafe.Pointer(vkapi.PipelineRenderingCreateInfo{
			ColorAttachmentCount: uint32(len(colors)), ColorAttachmentFormats: vkapi.First(colors), DepthAttachmentFormat: uint32(format.Depth),
		}.Tagged()),
		InputAssemblyState: vkapi.PipelineInputAssemblyStateCreateInfo{Topology: topologies[g.Topology]}.Tagged(),
		ViewportState:      vkapi.PipelineViewportStateCreateInfo{ViewportCount: 1, ScissorCount: 1}.Tagged(),
		RasterizationState: vkapi.PipelineRasterizationStateCreateInfo{
			CullMode: cullModes[g.Cull], FrontFace: vkapi.FrontFaceCounterClockwise, PolygonMode: vkapi.PolygonModeFill,
			DepthBiasEnable: vkapi.Bool(g.SlopeBias != 0), DepthBiasSlopeFactor: g.SlopeBias, LineWidth: 1,
		}.Tagged(),
		MultisampleState: vkapi.PipelineMultisampleStateCreateInfo{
			RasterizationSamples: uint32(max(1, format.Samples)), AlphaToCoverageEnable: vkapi.Bool(g.AlphaToCoverage),
		}.Tagged(),
		DepthStencilState: vkapi.PipelineDepthStencilStateCreateInfo{
			DepthTestEnable: vkapi.Bool(g.Depth != DepthOff), DepthWriteEnable: vkapi.Bool(g.Depth == DepthWrite), DepthCompareOp: g.Depth.comparison(),
		}.Tagged(),
		ColorBlendState: vkapi.PipelineColorBlendStateCreateInfo{AttachmentCount: uint32(len(blends)), Attachments: vkapi.First(blends)}.Tagged(),
		DynamicState:    vkapi.PipelineDynamicStateCreateInfo{DynamicStateCount: uint32(len(dynamic)), DynamicStates: &dynamic[0]}.Tagged(),
	}.Tagged()
	if g.Clockwise {
		info.RasterizationState.FrontFace = vkapi.FrontFaceClockwise
	}
	if g.Wireframe {
		info.RasterizationState.PolygonMode = vkapi.PolygonModeLine
	}
	if g.Control != "" {
		info.InputAssemblyState.Topology = vkapi.PrimitiveTopologyPatchList
		info.TessellationState = vkapi.PipelineTessellationStateCreateInfo{PatchControlPoints: 3}.Tagged()
	}
	return info
}

func (d Depth) comparison() uint32 {
	switch d {
	case DepthEqual:
		return vkapi.CompareOpEqual
	case DepthHidden:
		return vkapi.CompareOpLess
	}
	return vkapi.CompareOpGreaterOrEqual
}

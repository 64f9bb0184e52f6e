// Package pipeline turns SPIR-V into pipelines. It reads their layouts from the
// shaders, specialises them by name, and keeps the driver's cache on disk.
//
// Shaders must keep their names: compile with glslc -O0, then run spirv-opt -O.
package pipeline

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"sync"

	"github.com/multum/multum/internal/driver/seam"
	"github.com/multum/multum/internal/driver/spirv"
	"github.com/multum/multum/internal/driver/vkapi"
	"github.com/multum/multum/vk"
)

// Library makes pipelines from a folder of shaders, each on first use, and owns them.
// It may be used from several goroutines.
type Library struct {
	native  native
	device  *vk.Device
	shaders fs.FS

	mu        sync.Mutex
	cache     *driverCache // opened with the first pipeline
	modules   map[string]*spirv.Module
	pipelines map[string]*vk.Pipeline

	constantNames map[string]bool // of the modules
}

type native = seam.Device[vk.Pipeline, vk.PassFormat]

func nativeOf(device *vk.Device) native { return seam.Of(device).(native) }

// NewLibrary returns a library in which the shader "blur.comp" is the file blur.comp.spv.
func NewLibrary(device *vk.Device, shaders fs.FS) *Library {
	return &Library{device: device, native: nativeOf(device), shaders: shaders,
		modules: map[string]*spirv.Module{}, pipelines: map[string]*vk.Pipeline{}, constantNames: map[string]bool{}}
}

// Close closes the pipelines and saves the driver's cache. It does nothing to a nil library.
func (l *Library) Close() {
	if l == nil {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, p := range l.pipelines {
		_ = l.native.Wait(p) // it may be using the cache
		p.Close()
	}
	clear(l.pipelines)
	if l.cache != nil {
		l.cache.release()
		l.cache = nil
	}
}

// program is the stages of a pipeline that is being made.
type program struct {
	api     *vkapi.API
	device  vkapi.Device
	cache   vkapi.PipelineCache
	layout  vkapi.PipelineLayout
	stages  []vkapi.PipelineShaderStageCreateInfo
	shaders spirv.Interface
	buffers []vkapi.VertexInputBindingDescription
}

// recipe is how to make a pipeline.
type recipe struct {
	shaders   []string
	constants Constants
	format    vk.PassFormat
	buffers   []VertexBuffer
	create    func(*program) (vkapi.Pipeline, error)
}

// get returns the pipeline for key, which may still be compiling. One that failed is tried again.
func (l *Library) get(key string, r recipe) (*vk.Pipeline, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if p, ok := l.pipelines[key]; ok && !l.native.Failed(p) {
		return p, nil
	} else if ok {
		p.Close()
		delete(l.pipelines, key)
	}
	label := strings.Join(r.shaders, " + ")
	p, err := l.build(label, r)
	if err != nil {
		return nil, fmt.Errorf("pipeline %s: %w", label, err)
	}
	l.pipelines[key] = p
	return p, nil
}

func (l *Library) build(label string, r recipe) (_ *vk.Pipeline, err error) {
	p := new(program)
	if p.api, p.device, _ = l.native.Handles(); p.device == 0 {
		return nil, errors.New("the device is closed")
	}
	if p.buffers, err = vertexBindings(r.buffers); err != nil {
		return nil, err
	}
	if l.cache == nil {
		if l.cache, err = acquireCache(l.device); err != nil {
			return nil, err
		}
	}
	p.cache = l.cache.handle
	defer func() {
		if err != nil {
			p.destroyModules()
		}
	}()
	for _, name := range r.shaders {
		module, err := l.module(name)
		if err == nil {
			err = p.addStage(module, r.constants)
		}
		if err != nil {
			return nil, err
		}
	}
	if err := l.checkNames(r.constants, r.shaders); err != nil {
		return nil, err
	}
	return l.native.NewPipeline(label, &p.shaders, r.format, p.buffers, func(layout vkapi.PipelineLayout) (vkapi.Pipeline, error) {
		defer p.destroyModules()
		p.layout = layout
		return r.create(p)
	})
}

// compiled waits for what get returned.
func (l *Library) compiled(p *vk.Pipeline, err error) (*vk.Pipeline, error) {
	if err == nil {
		err = l.native.Wait(p)
	}
	if err != nil {
		return nil, err
	}
	return p, nil
}

func (p *program) destroyModules() {
	for _, stage := range p.stages {
		p.api.DestroyShaderModule(p.device, stage.Module)
	}
}

func (l *Library) module(name string) (*spirv.Module, error) {
	if m, ok := l.modules[name]; ok {
		return m, nil
	}
	code, err := fs.ReadFile(l.shaders, name+".spv")
	if err != nil {
		return nil, err
	}
	m, err := spirv.Parse(code)
	if err != nil {
		return nil, err
	}
	l.modules[name] = m
	for _, constant := range m.Constants() {
		l.constantNames[constant.Name] = true
	}
	return m, nil
}

func (p *program) addStage(m *spirv.Module, constants Constants) error {
	values, err := constants.values(m)
	if err != nil {
		return err
	}
	code := m.Freeze(values)
	frozen, err := spirv.Parse(vk.Bytes(code))
	if err == nil {
		err = p.shaders.Add(frozen, values)
	}
	if err != nil {
		return err
	}
	stage := vkapi.PipelineShaderStageCreateInfo{Stage: m.Stage(), Name: vkapi.CString(m.Entry)}.Tagged()
	info := vkapi.ShaderModuleCreateInfo{CodeSize: uintptr(4 * len(code)), Code: &code[0]}.Tagged()
	if err := p.api.CreateShaderModule(p.device, info, &stage.Module); err != nil {
		return err
	}
	p.stages = append(p.stages, *stage)
	return nil
}

package spirv

import (
	"cmp"
	"fmt"
	"slices"
)

// Kind is the sort of thing that a shader is given.
type Kind int

// The kinds of resource.
const (
	SampledImage Kind = iota // with its sampler
	Texture                  // without one
	Sampler
	StorageImage
	UniformBlock
	StorageBlock
	TexelBuffer // of uvec4s
	AccelerationStructure
	PushBlock
)

// Dim is an image's dimensionality, numbered as in SPIR-V.
type Dim uint32

// The dimensionalities.
const (
	Dim2D Dim = iota + 1
	Dim3D
	DimCube
)

// Resource is one named input or output of a pipeline.
type Resource struct {
	Name         string
	Kind         Kind
	Set, Binding uint32
	Count        int    // of an array of images or samplers; otherwise 1
	Stages       uint32 // VkShaderStageFlags
	Written      bool
	Dim          Dim
	Arrayed      bool
	Multisampled bool
	Format       uint32 // the VkFormat that a storage image is declared with; 0 if none, or an unusual one
	Block        Block  // of a uniform or push block
}

// imageFormats maps SPIR-V's Image Format to VkFormat.
var imageFormats = map[uint32]uint32{
	1: 109, 6: 103, 3: 100, // rgba32f, rg32f, r32f
	2: 97, 7: 83, 9: 76, // rgba16f, rg16f, r16f
	10: 91, 12: 77, 14: 70, // rgba16, rg16, r16
	4: 37, 13: 16, 15: 9, // rgba8, rg8, r8
	33: 98, // r32ui
}

// maxArray is the most images under one name.
const maxArray = 1 << 10

// Input is a vertex attribute.
type Input struct {
	Name     string
	Location uint32
}

// Constant is a specialisation constant.
type Constant struct {
	Name  string
	ID    uint32
	Float bool
}

// Interface is what the shaders of one pipeline need.
type Interface struct {
	Resources []Resource // by set and binding
	Inputs    []Input
	Workgroup [3]int
}

// Stage returns the module's VkShaderStageFlagBits.
func (m *Module) Stage() uint32 { return 1 << m.model }

// Constants lists the module's specialisation constants.
func (m *Module) Constants() (constants []Constant) {
	for _, id := range m.order {
		if specID, ok := m.decoration(id, decorationSpecID); ok {
			constants = append(constants, Constant{m.names[id], specID, m.definitions[m.definitions[id].resultType].op == opTypeFloat})
		}
	}
	return constants
}

// specialised is a module with values, by constant id, for its specialisation constants.
type specialised struct {
	*Module
	values map[uint32]uint32
}

func (s specialised) constant(id uint32) int {
	if specID, ok := s.decoration(id, decorationSpecID); ok {
		if value, ok := s.values[specID]; ok {
			return int(value)
		}
	}
	return int(word(s.definitions[id].operands, 0))
}

// Add merges in one stage, given the values of its specialisation constants by id.
func (f *Interface) Add(m *Module, values map[uint32]uint32) error {
	s := specialised{m, values}
	for i, size := range m.localSize.operands[:min(3, len(m.localSize.operands))] {
		if f.Workgroup[i] = int(size); m.localSize.op == opExecutionModeID {
			f.Workgroup[i] = s.constant(size)
		}
	}
	for _, id := range m.order {
		definition := m.definitions[id]
		if builtIn, _ := m.decoration(id, decorationBuiltIn); builtIn == builtInWorkgroupSize {
			for i := range f.Workgroup {
				f.Workgroup[i] = s.constant(word(definition.operands, i))
			}
		}
		if definition.op != opVariable {
			continue
		}
		storage := word(definition.operands, 0)
		if location, ok := m.decoration(id, decorationLocation); ok && storage == storageInput && m.model == modelVertex {
			f.Inputs = append(f.Inputs, Input{m.names[id], location})
		}
		if _, bound := m.decoration(id, decorationBinding); bound || storage == storagePushConstant {
			resource, err := s.resource(id, storage, word(m.definitions[definition.resultType].operands, 1))
			if err == nil {
				err = f.merge(resource)
			}
			if err != nil {
				return err
			}
		}
	}
	if size := f.Workgroup; (size != [3]int{} || m.model == modelCompute) && slices.Min(size[:]) < 1 {
		return fmt.Errorf("a workgroup of %v has no threads, or its size is an expression", size)
	}
	slices.SortFunc(f.Resources, func(a, b Resource) int { return cmp.Or(cmp.Compare(a.Set, b.Set), cmp.Compare(a.Binding, b.Binding)) })
	return nil
}

func (f *Interface) merge(r Resource) error {
	for i := range f.Resources {
		other := &f.Resources[i]
		if other.Set != r.Set || other.Binding != r.Binding || (other.Kind == PushBlock) != (r.Kind == PushBlock) {
			continue
		}
		if other.Name != r.Name || other.Kind != r.Kind || other.Count != r.Count || !slices.Equal(other.Block, r.Block) {
			return fmt.Errorf("%q and %q differ but share set %d, binding %d", other.Name, r.Name, r.Set, r.Binding)
		}
		other.Stages |= r.Stages
		other.Written = other.Written || r.Written
		return nil
	}
	f.Resources = append(f.Resources, r)
	return nil
}

func (s specialised) resource(id, storage, typeID uint32) (r Resource, err error) {
	r = Resource{Name: cmp.Or(s.names[id], s.names[typeID]), Count: 1, Stages: s.Stage()}
	r.Set, _ = s.decoration(id, decorationSet)
	r.Binding, _ = s.decoration(id, decorationBinding)
	if r.Name == "" {
		return r, fmt.Errorf("set %d, binding %d has no name: compile without stripping names (glslc -O0, then spirv-opt -O)", r.Set, r.Binding)
	}
	t := s.definitions[typeID]
	isArray := t.op == opTypeArray
	if isArray {
		r.Count, t = s.constant(word(t.operands, 1)), s.definitions[word(t.operands, 0)]
	}
	if r.Count < 1 || r.Count > maxArray {
		return r, fmt.Errorf("the length of %q must be a plain constant from 1 to %d", r.Name, maxArray)
	}
	_, readOnly := s.decoration(id, decorationNonWritable)
	_, legacyStorage := s.decoration(typeID, decorationBufferBlock)
	switch {
	case t.op == opTypeAccelerationStructure && !isArray:
		r.Kind = AccelerationStructure
		return r, nil
	case s.isTexelBuffer(t) && !isArray:
		r.Kind = TexelBuffer
		return r, nil
	case t.op == opTypeSampledImage:
		r.Kind, t = SampledImage, s.definitions[word(t.operands, 0)]
	case t.op == opTypeImage && word(t.operands, 5) == 2:
		r.Kind, r.Written, r.Format = StorageImage, !readOnly, imageFormats[word(t.operands, 6)]
	case t.op == opTypeImage:
		r.Kind = Texture
	case t.op == opTypeSampler:
		r.Kind = Sampler
		return r, nil
	case t.op != opTypeStruct || isArray:
		return r, fmt.Errorf("%q must be an image, a sampler or a single block", r.Name)
	case storage == storageBuffer || legacyStorage:
		r.Kind = StorageBlock
		for member := range t.operands {
			if _, ok := s.decorations[decorated{typeID, member, decorationNonWritable}]; !ok && !readOnly {
				r.Written = true
			}
		}
		return r, nil
	default:
		if r.Kind = PushBlock; storage == storageUniform {
			r.Kind = UniformBlock
		}
		err = s.flatten(&r.Block, typeID, 0, 0, 0)
		slices.SortStableFunc(r.Block, func(a, b Scalar) int { return a.Offset - b.Offset }) // explicit offsets may be in any order
		return r, err
	}
	r.Multisampled = word(t.operands, 4) == 1
	if r.Dim, r.Arrayed = Dim(word(t.operands, 1)), word(t.operands, 3) == 1; r.Dim < Dim2D || r.Dim > DimCube {
		return r, fmt.Errorf("%q must be a 2D, 3D or cube image", r.Name)
	}
	return r, nil
}

// isTexelBuffer reports whether a type is GLSL's utextureBuffer.
func (m *Module) isTexelBuffer(t instruction) bool {
	const dimBuffer, sampled = 5, 1
	scalar := m.definitions[word(t.operands, 0)]
	return t.op == opTypeImage && word(t.operands, 1) == dimBuffer && word(t.operands, 5) == sampled && scalar.op == opTypeInt && word(scalar.operands, 1) == 0
}

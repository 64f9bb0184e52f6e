package standin

import (
	"reflect"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/multum/multum/internal/driver/vkapi"
)

// Executable is what a driver's compiler made of some of a pipeline's shaders.
type Executable struct {
	Shaders    []string
	Lanes      int               // of a subgroup
	Statistics map[string]uint64 // by the driver's names
}

// needsHardware matches the commands that would crash a device with nothing behind it.
var needsHardware = regexp.MustCompile(`^vkCmd|Image($|View)|Buffer|Memory|Fence|Semaphore|Query|Submit|WaitIdle|CommandPool|DescriptorSets|DescriptorPool|AccelerationStructure`)

// nullDevice does nothing but compile.
type nullDevice struct {
	compiled func(Executable)
	handles  atomic.Uint64
	sizes    sync.Map // from a buffer's handle
	mapped   sync.Map // from memory's handle to its bytes
}

// CompileOnly makes a driver that has no hardware, such as RADV under RADV_FORCE_FAMILY, usable until stop
// is called: work is dropped, and all that is read back is zero. It tells compiled, from any goroutine,
// of each pipeline that is made.
func CompileOnly(compiled func(Executable)) (stop func()) {
	n := &nullDevice{compiled: compiled}
	all := handlers{
		"vkCreateDevice":               enableStatistics,
		"vkCreateComputePipelines":     captureCompute,
		"vkCreateGraphicsPipelines":    captureGraphics,
		"vkSetDebugUtilsObjectNameEXT": n.report,

		"vkGetPhysicalDeviceMemoryProperties": describeMemory,
	}
	var commands []string
	for field := range reflect.TypeFor[vkapi.API]().Fields() {
		if all[field.Name] == nil && needsHardware.MatchString(field.Name) {
			all[field.Name] = n.pretend
		}
		if all[field.Name] != nil {
			commands = append(commands, field.Name)
		}
	}
	_, stop = intercept(func(c Call) int32 { return all[c.Name](c) }, commands)
	return stop
}

func (n *nullDevice) pretend(c Call) int32 {
	const alignment = 256
	switch handle := uintptr(n.handles.Add(1)); {
	case c.Name == "vkCreateBuffer":
		n.sizes.Store(handle, Argument[vkapi.BufferCreateInfo](c, 1).Size)
		fallthrough
	case strings.HasPrefix(c.Name, "vkCreate"), c.Name == "vkAllocateMemory":
		*Argument[uintptr](c, 3) = handle
	case strings.HasPrefix(c.Name, "vkAllocate"): // vk asks for one at a time
		*Argument[uintptr](c, 2) = handle
	case strings.HasSuffix(c.Name, "MemoryRequirements"):
		size, _ := n.sizes.LoadOrStore(c.Args[1], uint64(alignment))
		*Argument[vkapi.MemoryRequirements](c, 2) = vkapi.MemoryRequirements{Size: size.(uint64), Alignment: alignment, MemoryTypeBits: everything}
	case c.Name == "vkMapMemory":
		bytes := make([]byte, c.Args[3])
		n.mapped.Store(c.Args[1], bytes)
		*Argument[*byte](c, 5) = &bytes[0]
	case c.Name == "vkFreeMemory":
		n.mapped.Delete(c.Args[1])
	case c.Name == "vkGetAccelerationStructureBuildSizesKHR":
		sizes := Argument[[5]uint64](c, 4)[2:] // after the tag and the chain
		copy(sizes, []uint64{alignment, alignment, alignment})
	}
	return 0
}

func enableStatistics(c Call) int32 {
	info := Argument[vkapi.DeviceCreateInfo](c, 1)
	names := append(slices.Clone(unsafe.Slice(info.EnabledExtensionNames, info.EnabledExtensionCount)),
		vkapi.CString(vkapi.KHRPipelineExecutablePropertiesExtensionName))
	info.EnabledExtensionCount, info.EnabledExtensionNames = uint32(len(names)), &names[0]
	info.Next = unsafe.Pointer(vkapi.PhysicalDevicePipelineExecutablePropertiesFeaturesKHR{Next: info.Next, PipelineExecutableInfo: 1}.Tagged())
	return c.Forward()
}

func captureCompute(c Call) int32 {
	Argument[vkapi.ComputePipelineCreateInfo](c, 3).Flags |= vkapi.PipelineCreateCaptureStatisticsBitKHR
	return c.Forward()
}

func captureGraphics(c Call) int32 {
	Argument[vkapi.GraphicsPipelineCreateInfo](c, 3).Flags |= vkapi.PipelineCreateCaptureStatisticsBitKHR
	return c.Forward()
}

var stageBits = map[string]uint32{
	"vert": vkapi.ShaderStageVertexBit, "tesc": vkapi.ShaderStageTessellationControlBit, "tese": vkapi.ShaderStageTessellationEvaluationBit,
	"frag": vkapi.ShaderStageFragmentBit, "comp": vkapi.ShaderStageComputeBit,
}

// report reads a pipeline's statistics as it gets its label, which names its shaders.
func (n *nullDevice) report(c Call) int32 {
	named := Argument[vkapi.DebugUtilsObjectNameInfoEXT](c, 1)
	if named.ObjectType != vkapi.ObjectTypePipeline {
		return 0
	}
	device, pipeline := vkapi.Device(c.Args[0]), vkapi.Pipeline(named.ObjectHandle)
	parts, _ := vkapi.List(func(count *uint32, list *vkapi.PipelineExecutablePropertiesKHR) error {
		return c.api.GetPipelineExecutablePropertiesKHR(device, vkapi.PipelineInfoKHR{Pipeline: pipeline}.Tagged(), count, list)
	})
	for i, part := range parts {
		made := Executable{Lanes: int(part.SubgroupSize), Statistics: map[string]uint64{}}
		for shader := range strings.SplitSeq(vkapi.GoString(named.ObjectName), " + ") {
			if part.Stages&stageBits[shader[strings.LastIndex(shader, ".")+1:]] != 0 {
				made.Shaders = append(made.Shaders, shader)
			}
		}
		statistics, _ := vkapi.List(func(count *uint32, list *vkapi.PipelineExecutableStatisticKHR) error {
			info := vkapi.PipelineExecutableInfoKHR{Pipeline: pipeline, ExecutableIndex: uint32(i)}.Tagged()
			return c.api.GetPipelineExecutableStatisticsKHR(device, info, count, list)
		})
		for _, statistic := range statistics {
			made.Statistics[vkapi.GoString(&statistic.Name[0])] = statistic.Value
		}
		if made.Shaders != nil { // a driver adds stages of its own
			n.compiled(made)
		}
	}
	return 0
}

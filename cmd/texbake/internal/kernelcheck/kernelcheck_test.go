package kernelcheck

import (
	"io/fs"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/multum/multum/internal/driver/seam"
	"github.com/multum/multum/internal/driver/vkapi"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/internal/test/standin"
	"github.com/multum/multum/shaders/spirv"
	"github.com/multum/multum/vk"
)

func run(t *testing.T, device *vk.Device, cases []Case) []Result {
	results, err := Run(t.Context(), device, cases, func() {})
	if err != nil {
		t.Fatal(err)
	}
	return results
}

// bakingKernel matches the shaders of package compute, but for the patterns, which are drawings with no reference.
var bakingKernel = regexp.MustCompile(`^(mip|env|normals|block)_\w+`)

func TestEveryKernelIsCheckedAndPasses(t *testing.T) {
	gputest.Slow(t)
	var compiled sync.Map
	standin.Intercept(t, func(c standin.Call) int32 {
		if info := standin.Argument[vkapi.DebugUtilsObjectNameInfoEXT](c, 1); info.ObjectType == vkapi.ObjectTypePipeline {
			compiled.Store(bakingKernel.FindString(vkapi.GoString(info.ObjectName)), true)
		}
		return c.Forward()
	}, "vkSetDebugUtilsObjectNameEXT")
	// Only a CPU device takes the kernels for strips, and only lavapipe that for wide filters.
	device, strips := gputest.Device(t), slices.DeleteFunc(Cases(), func(c Case) bool { return !strings.HasSuffix(c.Name, "-strips") })
	if !seam.IsLavapipe(device.Info().Driver) {
		compiled.Store("mip_wide_strip", true)
	}
	for _, result := range append(run(t, device, strips), run(t, gputest.Pose(t, standin.Discrete), Cases())...) {
		if result.Problem != "" {
			t.Errorf("%s: %s", result.Name, result.Problem)
		} else if !result.Passed {
			t.Errorf("%s is off by %.2f %s, over %v", result.Name, *result.Error, result.Unit, result.Limit)
		}
	}
	files, err := fs.Glob(spirv.Files, "*.comp.spv")
	if err != nil || len(files) == 0 {
		t.Fatalf("%d kernels: %v", len(files), err)
	}
	for _, file := range files {
		if kernel := bakingKernel.FindString(file); kernel != "" {
			if _, ran := compiled.Load(kernel); !ran {
				t.Errorf("no case runs %s: add one", strings.TrimSuffix(file, ".spv"))
			}
		}
	}
}

func TestEveryCaseFailsOnADeviceThatComputesNothing(t *testing.T) {
	gputest.Slow(t)
	standin.Intercept(t, func(standin.Call) int32 { return 0 }, "vkCreateComputePipelines", "vkCmdBindPipeline",
		"vkCmdBindDescriptorSets", "vkCmdPushConstants", "vkCmdDispatch", "vkCmdDispatchIndirect", "vkSetDebugUtilsObjectNameEXT")
	for _, result := range run(t, gputest.Pose(t, standin.Discrete), Cases()) {
		if result.Passed {
			t.Errorf("%s passed", result.Name)
		}
	}
}

package pipeline

import (
	"fmt"
	"math"
	"reflect"
	"unsafe"

	"github.com/multum/multum/internal/spirv"
	"github.com/multum/multum/internal/vkapi"
)

// Constants sets specialisation constants, by name, to booleans or numbers.
// Names that a shader does not use are ignored.
type Constants map[string]any

// specialise returns the bits of each constant that the module uses, by id and as Vulkan takes them.
func (c Constants) specialise(m *spirv.Module) (map[uint32]uint32, *vkapi.SpecializationInfo, error) {
	values := map[uint32]uint32{}
	var entries []vkapi.SpecializationMapEntry
	var data []uint32
	for _, constant := range m.Constants() {
		value, given := c[constant.Name]
		if _, done := values[constant.ID]; done || !given {
			continue
		}
		bits, ok := constantBits(reflect.ValueOf(value), constant.Float)
		if !ok {
			return nil, nil, fmt.Errorf("constant %q cannot take a %T", constant.Name, value)
		}
		values[constant.ID] = bits
		entries = append(entries, vkapi.SpecializationMapEntry{ConstantID: constant.ID, Offset: uint32(4 * len(data)), Size: 4})
		data = append(data, bits)
	}
	if len(data) == 0 {
		return nil, nil, nil
	}
	return values, &vkapi.SpecializationInfo{
		MapEntryCount: uint32(len(entries)), MapEntries: &entries[0], DataSize: uintptr(4 * len(data)), Data: unsafe.Pointer(&data[0]),
	}, nil
}

func constantBits(v reflect.Value, float bool) (bits uint32, ok bool) {
	switch {
	case float && v.CanFloat():
		return math.Float32bits(float32(v.Float())), true
	case float && v.CanInt():
		return math.Float32bits(float32(v.Int())), true
	case float:
		return 0, false
	case v.CanInt():
		return uint32(v.Int()), true
	case v.CanUint():
		return uint32(v.Uint()), true
	case v.Kind() == reflect.Bool:
		return vkapi.Bool(v.Bool()), true
	}
	return 0, false
}

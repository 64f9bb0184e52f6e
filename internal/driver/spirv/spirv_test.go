package spirv_test

import (
	"encoding/binary"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/multum/multum/internal/driver/spirv"
	shaders "github.com/multum/multum/shaders/spirv"
)

func reflectAll(codes ...[]byte) (*spirv.Interface, error) {
	all := new(spirv.Interface)
	for _, code := range codes {
		m, err := spirv.Parse(code)
		if err == nil {
			m.Constants()
			_, _ = m.Storage("source")
			m.Freeze(map[uint32]uint32{0: 1})
			err = all.Add(m, nil)
		}
		if err != nil {
			return nil, err
		}
	}
	return all, nil
}

func shader(t testing.TB, name string) []byte {
	code, err := shaders.Files.ReadFile(name + ".spv")
	if err != nil {
		t.Fatal(err)
	}
	return code
}

func TestReflectionMatchesTheSource(t *testing.T) {
	got, err := reflectAll(shader(t, "overlay.vert"), shader(t, "overlay.frag"))
	if err != nil {
		t.Fatal(err)
	}
	const vertex, fragment = 1, 16
	want := []spirv.Resource{
		{Name: "params", Kind: spirv.PushBlock, Count: 1, Stages: vertex, Block: spirv.Block{{Float: true}, {Offset: 4, Float: true}}},
		{Name: "source", Kind: spirv.SampledImage, Count: 1, Stages: fragment, Dim: spirv.Dim2D},
	}
	if !reflect.DeepEqual(got.Resources, want) || len(got.Inputs) != 6 || !slices.Contains(got.Inputs, spirv.Input{Name: "inRadius", Location: 4}) {
		t.Errorf("got %+v", got)
	}
}

// assemble makes a compute shader whose push block, "a", has the type %9. Each instruction is an opcode and its operands.
func assemble(types ...[]uint32) (code []byte) {
	const name, entryPoint, pointer, variable, pushConstant = 5, 15, 32, 59, 9
	words := []uint32{0x07230203, 0x10500, 0, 100, 0}
	for _, i := range append(types, []uint32{entryPoint, 5, 1, 'm'}, []uint32{name, 3, 'a'}, []uint32{pointer, 2, pushConstant, 9}, []uint32{variable, 2, 3, pushConstant}) {
		words = append(append(words, uint32(len(i))<<16|i[0]), i[1:]...)
	}
	code, _ = binary.Append(nil, binary.LittleEndian, words)
	return code
}

var hostile = map[string][]byte{
	"a struct within itself": assemble([]uint32{30, 9, 9}),
	"a huge array":           assemble([]uint32{22, 10, 32}, []uint32{43, 10, 11, 1 << 31}, []uint32{28, 12, 10, 11}, []uint32{30, 9, 12}),
	"huge arrays of nothing": assemble([]uint32{30, 10}, []uint32{43, 10, 11, 1 << 31},
		[]uint32{28, 12, 10, 11}, []uint32{28, 13, 12, 11}, []uint32{28, 14, 13, 11}, []uint32{30, 9, 14}),
}

func TestAFeatureThatIsOffLeavesNoResource(t *testing.T) {
	m, err := spirv.Parse(shader(t, "sky_gather.frag"))
	if err != nil {
		t.Fatal(err)
	}
	const fogCount, fogAtlasCount = 270, 271
	for atlases, want := range []string{"", "fogs fogTable fogAtlas0", "fogs fogTable fogAtlas0 fogAtlas1"} {
		code, _ := binary.Append(nil, binary.LittleEndian, m.Freeze(map[uint32]uint32{fogCount: uint32(atlases), fogAtlasCount: uint32(atlases)}))
		frozen, err := reflectAll(code)
		if err != nil {
			t.Fatal(err)
		}
		var names []string
		for _, r := range frozen.Resources {
			if strings.HasPrefix(r.Name, "fog") {
				names = append(names, r.Name)
			}
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("with %d atlases the shader takes %q, want %q", atlases, got, want)
		}
	}
}

func TestEndlessBlocksAreRefused(t *testing.T) {
	for name, code := range hostile {
		if _, err := reflectAll(code); err == nil || !strings.Contains(err.Error(), "a block") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func FuzzReflect(f *testing.F) {
	for _, name := range []string{"overlay.vert", "overlay.frag", "window_copy.frag"} {
		f.Add(shader(f, name))
	}
	for _, code := range hostile {
		f.Add(code)
	}
	f.Fuzz(func(t *testing.T, code []byte) {
		got, err := reflectAll(code)
		if err != nil {
			return
		}
		for _, r := range got.Resources {
			_ = r.Block.Match(reflect.TypeFor[[4]float32]())
			// Package vk sizes its copies and its descriptor sets by these.
			if r.Count < 1 || r.Count > 1<<10 || slices.ContainsFunc(r.Block, func(s spirv.Scalar) bool { return s.Offset+4 > r.Block.Size() }) {
				t.Errorf("unsound resource %+v", r)
			}
		}
		if size := got.Workgroup; size != [3]int{} && slices.Min(size[:]) < 1 {
			t.Errorf("workgroup %v", size)
		}
	})
}

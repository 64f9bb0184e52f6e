package obj_test

import (
	"fmt"
	"log"

	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/obj"
)

func ExampleLoad() {
	s, err := obj.Load("testdata/sail.obj", scene.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	sail := s.Nodes[0].Mesh.Primitives[0]
	fmt.Printf("%d triangles of %s, coloured %v\n", len(sail.Indices)/3, sail.Material.Name, sail.Material.BaseColor)
	// Output: 2 triangles of canvas, coloured [0.9 0.8 0.6 1]
}

package gltf_test

import (
	"fmt"
	"log"

	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/gltf"
)

func ExampleLoad() {
	s, err := gltf.Load("testdata/sail.gltf", scene.LoadOptions{Warn: func(message string) { log.Print(message) }})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.Nodes[0].Name, s.Nodes[0].Mesh.Primitives[0].Positions)
	// Output: sail [[0 0 0] [1 0 0] [0 1 0]]
}

package mesh

import (
	"slices"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/meshops"
	"github.com/multum/multum/scene/shape"
)

func TestTheClustersOfABallInPiecesAreAClosedBall(t *testing.T) {
	ball, err := shape.New(shape.Sphere, shape.Options{Segments: 200})
	if err != nil {
		t.Fatal(err)
	}
	const side = 0.13
	grid := clusters{corner: geom.Vec3{-1.01, -1.01, -1.01}, scale: 1 / side, numbers: map[uint32]uint32{}}
	for indices := range slices.Chunk(ball.Indices, 3*777) {
		piece := *ball
		meshops.Select(&piece, indices)
		grid.add(&piece)
	}
	if got := len(grid.indices); got == 0 || got > len(ball.Indices)/10 {
		t.Errorf("%d of %d indices are left", got, len(ball.Indices))
	}
	for _, at := range grid.means() {
		if radius := at.Length(); radius < 1-side*side/2 || radius > 1.0001 {
			t.Fatalf("a vertex is %v from the middle", radius)
		}
	}
	unmatched := map[[2]uint32]int{}
	for corners := range slices.Chunk(grid.indices, 3) {
		for i, from := range corners {
			unmatched[[2]uint32{from, corners[(i+1)%3]}]++
			unmatched[[2]uint32{corners[(i+1)%3], from}]--
		}
	}
	for edge, count := range unmatched {
		if count != 0 {
			t.Fatalf("the edge %v is on a hole", edge)
		}
	}
}

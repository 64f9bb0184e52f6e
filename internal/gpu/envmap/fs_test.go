package envmap

import (
	"image/color"
	"os"
	"testing"
	"testing/fstest"

	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/internal/test/scenetest"
)

func TestSkiesAreReadFromAnFS(t *testing.T) {
	files := fstest.MapFS{}
	for i, name := range []string{"px", "nx", "py", "ny", "pz", "nz"} {
		files["sky/"+name+".png"] = &fstest.MapFile{Data: []byte(scenetest.PNG(2, color.NRGBA{uint8(i), 9, 200, 255}))}
	}
	for _, path := range []string{"sky", "sky/py.png"} {
		if cube, err := Read(path, false, Options{FS: files}); err != nil || !cube.Cube || cube.Plane(0, 5).Levels[0][0] != 5 {
			t.Errorf("%s gave %v, %v", path, cube, err)
		}
	}
	baked, err := Load(gputest.Device(t), ".", Options{FS: os.DirFS(version1)})
	if err != nil || baked.Specular.Desc().Levels != 3 {
		t.Errorf("a baked folder gave %v, %v", baked, err)
	}
	baked.Close()
}

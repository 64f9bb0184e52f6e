package envmap

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/multum/multum/compute"
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/gpu/reference"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/internal/test/testenv"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// version1 was baked from a sky that is 2^17 red above and 2^17 blue below. It must open for ever: never bake it again.
const version1 = "testdata/version1"

// load returns what Load put on the device.
func load(t *testing.T, device *vk.Device, path string) *Baked {
	t.Helper()
	env, err := Load(device, path, Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer env.Close()
	baked, err := download(device, env)
	if err != nil {
		t.Fatal(err)
	}
	return baked
}

func alike(a, b *Baked) bool {
	for i := range a.images {
		if !bytes.Equal(bytes.Join(a.images[i].Levels, nil), bytes.Join(b.images[i].Levels, nil)) {
			return false
		}
	}
	return a.manifest.Scale == b.manifest.Scale
}

// privateCache returns where skies are cached from now on.
func privateCache(t *testing.T) string {
	t.Helper()
	home := t.TempDir()
	for _, variable := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(variable, home)
	}
	root, err := os.UserCacheDir()
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv("MESA_SHADER_CACHE_DISABLE", "true") // its thread would write while the folder is removed
	return filepath.Join(root, "multum", skies.Name)
}

func TestVersion1Opens(t *testing.T) {
	device := gputest.Device(t)
	for _, path := range []string{version1, filepath.Join(version1, manifestName)} {
		baked := load(t, device, path)
		up, down := baked.images[skybox].At(0, 2, 16, 16), baked.images[specular].At(0, 3, 1, 1)
		if scale := baked.manifest.Scale; up[0]*scale != 1<<17 || up[2] != 0 || down[2]*scale != 1<<17 {
			t.Errorf("up is %v and down is %v, times %v", up, down, scale)
		}
		if len(baked.images[specular].Levels) != 3 || baked.images[irradiance].Width != 32 || baked.images[brdf].At(0, 0, 127, 0)[0] != 1 {
			t.Error("the images are not those of the folder")
		}
	}
}

func TestDamagedFoldersAreExplained(t *testing.T) {
	for _, c := range []struct{ file, content, want string }{
		{manifestName, `{"version": 2, "scale": [1]}`, "version 2 is newer"},
		{manifestName, `{}`, `no "version"`},
		{manifestName, `{"version": 1`, "bake the folder again"},
		{manifestName, `{"version": 1, "scale": 0}`, `"scale"`},
		{manifestName, `{"version": 1, "roughness": [0, 0.25, 1]}`, "evenly"},
		{manifestName, `{"version": 1, "roughness": [0, 1]}`, "has 3 levels"},
		{"irradiance.ktx2", "damaged", "irradiance.ktx2"},
		{"skybox.ktx2", "brdf.ktx2", "not one cube"},
		{"brdf.ktx2", "skybox.ktx2", "not a flat table"},
	} {
		folder := t.TempDir()
		for _, name := range append(imageNames[:], manifestName) {
			source := name
			if name == c.file {
				source = c.content
			}
			data, err := os.ReadFile(filepath.Join(version1, source))
			if err != nil {
				data = []byte(c.content)
			}
			if err := os.WriteFile(filepath.Join(folder, name), data, 0o666); err != nil {
				t.Fatal(err)
			}
		}
		_, err := readBaked(nil, folder)
		checkError(t, err, c.file, c.want)
	}
}

func TestSourceCacheAndFolderGiveTheSame(t *testing.T) {
	gputest.Slow(t)
	cache := privateCache(t)
	device, folder, sky := gputest.Device(t), t.TempDir(), numbered(t, flat(16, 8))
	path := save(t, sky, folder, "sky.png")
	fresh := load(t, device, path)

	before := device.Stats().Created
	cached := load(t, device, save(t, sky, folder, "renamed.ktx2"))
	cachedObjects := device.Stats().Created - before
	entries, _ := filepath.Glob(filepath.Join(cache, "*"))
	if len(entries) != 1 || !alike(fresh, cached) {
		t.Fatalf("the same content gave another result, or the entries %v", entries)
	}

	skies.Put(filepath.Base(entries[0]), []byte("\xff\xff\xff\xff of another program"))
	before = device.Stats().Created
	if !alike(fresh, load(t, device, path)) {
		t.Error("a damaged entry changed the result")
	}
	if objects := device.Stats().Created - before; cachedObjects*2 > objects {
		t.Errorf("a cached sky made %d objects and a new one %d: it was prefiltered again", cachedObjects, objects)
	}

	baked, err := Bake(device, sky, compute.PrefilterOptions{})
	if err == nil {
		err = baked.Save(filepath.Join(folder, "baked"))
	}
	if err != nil {
		t.Fatal(err)
	}
	if !alike(fresh, load(t, device, filepath.Join(folder, "baked"))) {
		t.Error("the baked folder differs from its source")
	}

	sky.Set(0, 0, 15, 7, geom.Vec4{1, 1, 1, 1})
	if alike(fresh, load(t, device, save(t, sky, path))) {
		t.Error("a changed file gave the old result")
	}
}

// difference returns the sum of absolute differences over the sum of values.
func difference(a, b *texture.Texture, level int) float64 {
	var differences, values float64
	others := reference.NewSky(b, level, 1)
	for i, texel := range reference.NewSky(a, level, 1) {
		differences += math.Abs(texel.Radiance[0] - others[i].Radiance[0])
		values += texel.Radiance[0]
	}
	return differences / values
}

// OpenEXR's own tools made these two files from each other.
func TestPanoramaAndCubeOfOneWorldAgree(t *testing.T) {
	folder := testenv.Corpus(t, "environments")
	privateCache(t)
	device := gputest.Device(t)
	panorama, cube := load(t, device, filepath.Join(folder, "WavyLinesLatLong.exr")), load(t, device, filepath.Join(folder, "WavyLinesCube.exr"))
	if off := difference(panorama.images[specular], cube.images[specular], 1); !(off <= 0.02) {
		t.Errorf("they differ by %.1f%%", 100*off)
	}
}

func TestFromTextureTakesTinySkiesAndSheets(t *testing.T) {
	device := gputest.Device(t)
	for _, shape := range []texture.Shape{flat(1, 1), flat(2, 1), flat(6, 1)} {
		sky := numbered(t, shape)
		env, err := FromTexture(device, "sky", sky, Options{})
		if err != nil {
			t.Fatal(err)
		}
		got, want := gputest.Download(t, device, env.Irradiance).At(0, 0, 0, 0)[2], sky.At(0, 0, 0, 0)[2]
		if env.Close(); !(math.Abs(float64(got/want)-1) <= 0.01) {
			t.Errorf("%v: blue is %v, not %v", shape, got, want)
		}
	}
	_, err := FromTexture(device, "sky", numbered(t, flat(5, 1)), Options{Layout: scene.SkyGrid3x2})
	checkError(t, err, "does not fit the layout 3x2")
}

func TestAFolderWithoutSheenGetsWhatABakeWouldHold(t *testing.T) {
	device := gputest.Device(t)
	old := load(t, device, version1)
	baked, err := Bake(device, old.images[skybox], compute.PrefilterOptions{Size: 4})
	folder := t.TempDir()
	if err == nil {
		err = baked.Save(folder)
	}
	if err != nil {
		t.Fatal(err)
	}
	env, err := old.upload(device)
	if err != nil {
		t.Fatal(err)
	}
	defer env.Close()
	prefilter := compute.NewPrefilter(device)
	defer prefilter.Close()
	if err := prefilter.AddSheen(env); err != nil {
		t.Fatal(err)
	}
	// The ring round +Y lies in the red half of the sky.
	got, want := gputest.Download(t, device, env.Sheen).At(2, 2, 4, 4), load(t, device, folder).images[sheen].At(2, 2, 4, 4)
	if red := old.images[skybox].At(0, 2, 16, 16)[0]; math.Abs(float64(got[0]/red-1)) > 0.1 || math.Abs(float64(got[0]/want[0]-1)) > 0.002 {
		t.Errorf("it is %v, and %v when baked, under a sky of %v", got, want, red)
	}
}

package envmap

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io/fs"

	"github.com/multum/multum/compute"
	"github.com/multum/multum/internal/base/diskcache"
	"github.com/multum/multum/internal/base/version"
	"github.com/multum/multum/shaders/spirv"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/ktx2"
	"github.com/multum/multum/vk"
)

// store keeps skies that are prefiltered alike. An entry holds the files of a baked folder, the manifest first, each after its length.
type store struct {
	diskcache.Cache
	options compute.PrefilterOptions
}

var (
	// skies holds what texbake env makes of a sky by default.
	skies = store{Cache: diskcache.Cache{Name: "environments", Limit: 512 << 20}}
	// A small cube holds all there is to a tiny sky. They are kept apart, so that a gradient that keeps changing drives out no real sky.
	tinySkies = store{diskcache.Cache{Name: "gradients", Limit: 8 << 20}, compute.PrefilterOptions{Size: 16}}
)

// load prefilters a sky, unless the store has it.
func (s store) load(device *vk.Device, sky *texture.Texture) (*compute.Environment, error) {
	key := cacheKey(device.Info(), sky)
	if baked, ok := s.recall(key); ok {
		return baked.upload(device)
	}
	prefilter := compute.NewPrefilter(device)
	defer prefilter.Close()
	env, err := prefilter.Build(sky, s.options)
	if err != nil {
		return nil, err
	}
	// Without the memory to read it back, the environment is only not cached.
	if baked, err := download(device, env); err == nil {
		s.remember(key, baked)
	}
	return env, nil
}

const lengthBytes = 4

// cacheKey covers all that the result depends on, so a cached sky gives the very picture that a fresh one would.
func cacheKey(device vk.DeviceInfo, sky *texture.Texture) string {
	hash := sha256.New()
	fmt.Fprintln(hash, version.String(), device.Name, device.Driver, sky.Shape, sky.Format, sky.Gray, sky.SRGB)
	shaders, _ := fs.Glob(spirv.Files, "env_*") // the pattern is sound and the files are embedded
	for _, name := range shaders {
		code, _ := spirv.Files.ReadFile(name)
		hash.Write(code)
	}
	hash.Write(sky.Levels[0])
	return hex.EncodeToString(hash.Sum(nil))
}

func (s store) remember(key string, b *Baked) {
	size := 1 << 16 // room for the headers
	for _, t := range b.images {
		for _, level := range t.Levels {
			size += len(level)
		}
	}
	entry := bytes.NewBuffer(make([]byte, 0, size))
	add := func(encode func() error) bool {
		entry.Write(make([]byte, lengthBytes))
		start := entry.Len()
		err := encode()
		binary.LittleEndian.PutUint32(entry.Bytes()[start-lengthBytes:], uint32(entry.Len()-start))
		return err == nil
	}
	ok := add(func() error { return json.NewEncoder(entry).Encode(b.manifest) })
	for _, t := range b.images {
		ok = ok && add(func() error { return ktx2.Encode(entry, t, ktx2.EncodeOptions{}) })
	}
	if ok {
		s.Put(key, entry.Bytes())
	}
}

func (s store) recall(key string) (*Baked, bool) {
	entry, _ := s.Get(key)
	next := func() (file []byte) {
		if len(entry) >= lengthBytes {
			end := min(lengthBytes+int64(binary.LittleEndian.Uint32(entry)), int64(len(entry)))
			file, entry = entry[lengthBytes:end], entry[end:]
		}
		return file
	}
	b := &Baked{}
	var err error
	b.manifest, err = decodeManifest(next())
	b.images = make([]*texture.Texture, b.manifest.images())
	for i := 0; i < len(b.images) && err == nil; i++ {
		if b.images[i], err = ktx2.Decode(next()); err == nil {
			err = b.checkImage(i)
		}
	}
	return b, err == nil
}

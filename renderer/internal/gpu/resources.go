package gpu

import (
	"github.com/multum/multum/compute"
	"github.com/multum/multum/internal/driver/seam"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// MSAASamples is the count that every device has.
const MSAASamples = 4

// Clamped is the wrap modes of a sampler that never repeats.
var Clamped = [3]texture.Wrap{texture.WrapClamp, texture.WrapClamp, texture.WrapClamp}

// Reserve makes *buffer hold at least size bytes. One that is too small is replaced, with room to spare, and its content lost.
func Reserve(device *vk.Device, buffer **vk.Buffer, label string, size int) (err error) {
	if *buffer == nil || (*buffer).Size() < size {
		size = max(size, 2*(*buffer).Size(), 256)
		(*buffer).Close()
		*buffer, err = device.NewBuffer(vk.BufferDesc{Label: label, Size: size})
	}
	return err
}

// Remake makes *image match desc, and keeps it if it does already.
func Remake(device *vk.Device, image **vk.Image, desc vk.ImageDesc) (err error) {
	desc.Levels, desc.Samples = max(1, desc.Levels), max(1, desc.Samples)
	if *image == nil || (*image).Desc() != desc {
		(*image).Close()
		*image, err = device.NewImage(desc)
	}
	return err
}

// RemakeAll makes *images count images that match desc.
func RemakeAll(device *vk.Device, images *[]*vk.Image, count int, desc vk.ImageDesc) error {
	for len(*images) < count {
		*images = append(*images, nil)
	}
	CloseAll((*images)[count:])
	*images = (*images)[:count]
	for i := range *images {
		if err := Remake(device, &(*images)[i], desc); err != nil {
			return err
		}
	}
	return nil
}

// CloseAll closes images, any of which may be nil.
func CloseAll(images []*vk.Image) {
	for _, image := range images {
		image.Close()
	}
}

// ImageBytes returns the size of an image with its mips.
func ImageBytes(image *vk.Image) (bytes int64) {
	desc := image.Desc()
	for level := range desc.Levels {
		bytes += int64(desc.Shape.Level(level).Bytes(desc.Format))
	}
	return bytes
}

// TuningFor leaves the fast kernels to large textures: on a CPU device they take
// as long to compile as they would save on twenty of 2048².
func TuningFor(shape texture.Shape) compute.MipTuning {
	if shape.Width*shape.Height > 2048*2048 {
		return compute.TuneForDevice
	}
	return compute.TuneForStartup
}

// IsLavapipe reports whether a device is Mesa's CPU driver.
func IsLavapipe(device vk.DeviceInfo) bool { return seam.IsLavapipe(device.Driver) }

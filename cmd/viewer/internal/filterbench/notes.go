package filterbench

import (
	"fmt"
	"slices"

	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// anisotropyNotes says where the aniso modes are not what their names promise.
func (r *Report) anisotropyNotes(device vk.DeviceInfo) (notes []string) {
	if device.MaxAnisotropy < 16 {
		return append(notes, fmt.Sprintf("This device allows an anisotropy of %g at most, which the higher aniso modes are clamped to.", device.MaxAnisotropy))
	}
	// Equal pictures prove nothing on a scene that is seen head on, where feline has no more to do than trilinear.
	least, most, feline := r.Find(scene.FilterAniso2), r.Find(scene.FilterAniso16), r.Find(scene.FilterFeline)
	if least != nil && most != nil && slices.Equal(least.picture.rgb, most.picture.rgb) &&
		(feline == nil || feline.PSNR > r.Find(scene.FilterTrilinear).PSNR+0.5) {
		notes = append(notes, "This device ignores the anisotropy level: aniso2 and aniso16 gave the same picture.")
	}
	return notes
}

// referenceNote says how far the errors can be trusted.
func (r *Report) referenceNote() string {
	const margin = 10 // dB, within which the reference's noise takes over 0.4 dB from a score
	note := fmt.Sprintf("The reference has %d bilinear samples of level 0 a pixel, and its own noise is at %.1f dB.", r.Reference.Samples, r.Reference.PSNR)
	if slices.ContainsFunc(r.rows(), func(row *Result) bool { return row.PSNR > r.Reference.PSNR-margin && r.Reference.PSNR < exactPSNR }) {
		note += fmt.Sprintf(" So a PSNR over %.0f dB may be too low.", r.Reference.PSNR-margin)
	}
	return note
}

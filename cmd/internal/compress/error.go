package compress

import (
	"fmt"
	"math"

	"github.com/multum/multum/cmd/internal/strips"
	"github.com/multum/multum/texture"
)

// Error is how far the first level of an encoded texture lies from what was encoded. One field is set.
type Error struct {
	// PSNR is in decibels, over the 8-bit codes of the channels that count. An exact copy is given as 100.
	PSNR float64 `json:"psnr_db,omitempty"`
	// LogRMSE, for BC6H, is the root mean square error of log2(x + 1/256).
	LogRMSE *float64 `json:"log_rmse,omitempty"`
}

const exactPSNR = 100

// String is what a file's line says.
func (e Error) String() string {
	switch {
	case e.LogRMSE != nil:
		return fmt.Sprintf("log error %.4f", *e.LogRMSE)
	case e.PSNR >= exactPSNR:
		return "exact"
	}
	return fmt.Sprintf("PSNR %.2f dB", math.Floor(e.PSNR*100)/100)
}

// MeasureError decodes the first level of a texture and compares it with the picture that it was encoded from.
// Alpha counts only where the picture has some, and the colour of a texel that BC1 cuts out does not.
func MeasureError(encoded, plain *texture.Texture) (Error, error) {
	first := *encoded
	first.Levels = first.Levels[:1]
	decoded, err := first.Decompress()
	if err != nil {
		return Error{}, err
	}
	sums := errorSums{hdr: encoded.Format.IsFloat(), cuts: encoded.Format.WithSRGB(false) == texture.BC1Alpha, curve: encoded.IsSRGB() && !plain.IsSRGB()}
	if decoded.Format == plain.Format && plain.Format.WithSRGB(false) == texture.RGBA8 && !sums.cuts {
		sums.addCodes(decoded.Levels[0], plain.Levels[0])
	} else {
		strips.Each(plain, func(index int, strip *texture.Texture) bool {
			if sums.hdr {
				strip, _ = strip.Convert(texture.RGBA16F) // both are plain formats
			}
			got := strips.Stored(strips.Of(decoded, index))
			for i, want := range strips.Stored(strip) {
				sums.add(got[i], want)
			}
			return true
		})
	}
	channels, sum := encoded.Format.Channels(), 0.0
	if !sums.hasAlpha {
		channels = min(channels, 3)
	}
	for _, square := range sums.squares[:channels] {
		sum += square
	}
	mean := sum / float64(channels*plain.Width*plain.Height*plain.Planes())
	if sums.hdr {
		return Error{LogRMSE: new(math.Sqrt(mean))}, nil
	}
	return Error{PSNR: min(-10*math.Log10(mean), exactPSNR)}, nil
}

// errorSums adds up the squared errors of each channel.
type errorSums struct {
	hdr, cuts bool
	curve     bool // the picture is linear, and the blocks are on the sRGB curve
	squares   [4]float64
	hasAlpha  bool
}

func (s *errorSums) add(got, want [4]float32) {
	s.hasAlpha = s.hasAlpha || want[3] < 1
	for c, value := range want {
		if !(value > 0) {
			value = 0
		}
		miss := float64(got[c] - min(value, 1))
		switch {
		case s.hdr:
			miss = math.Log2((float64(got[c]) + 1.0/256) / (float64(min(value, 65504)) + 1.0/256))
		case c < 3 && s.cuts && got[3] == 0:
			miss = 0
		case c < 3 && s.curve:
			miss = float64(got[c] - texture.EncodeSRGB(min(value, 1)))
		}
		s.squares[c] += miss * miss
	}
}

// addCodes does the same for whole levels of RGBA8, which most are, many times as fast.
func (s *errorSums) addCodes(got, want []byte) {
	var squares [4]int64
	for i, code := range want {
		miss := int64(got[i]) - int64(code)
		squares[i%4] += miss * miss
		s.hasAlpha = s.hasAlpha || i%4 == 3 && code < 255
	}
	for c, square := range squares {
		s.squares[c] += float64(square) / (255 * 255)
	}
}

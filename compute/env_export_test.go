package compute

// SetBandBytes lets a test cut a small panorama into bands.
func (p *Prefilter) SetBandBytes(bytes int) { p.bandBytes = bytes }

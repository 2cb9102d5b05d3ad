package elementary

// SoundFrame reads the header of AAC, MPEG audio, AC-3 or DTS that b starts with.
// The size is 0 if there is none, and the rest where it does not say.
func SoundFrame(b []byte) (size int, samples, rate int64) {
	f := new(Sound).frameAt(b)
	return f.size, f.samples, f.rate
}

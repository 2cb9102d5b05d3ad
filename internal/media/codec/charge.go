package codec

// The sizes of a start code. The long one opens a picture and a parameter set.
const shortCode, longCode = 3, 4

// charge returns the bytes that an encoder's rate control counts for p.
//
// Delimiters and parameter sets may be a muxer's, and a muxer may drop the
// encoder's. So those found in p never count: they are added where the stream
// shows that its encoder counted them, whether or not they are still there.
func (m *Meter) charge(p picture) (coded, filler int) {
	switch {
	case m.hrd().vclOnly: // such limits are for slices and filler alone
		return p.bytes[roleSlice], p.bytes[roleFiller]
	case m.facts.Kind == H264:
		coded = m.chargeH264(p)
	default:
		coded = m.chargeHEVC(p)
	}
	return coded, p.withCodes(roleFiller)
}

func (p picture) withCodes(r role) int { return p.bytes[r] + shortCode*p.units[r] }

// chargeH264 counts as x264 does: all that it writes for a picture, as Annex B.
func (m *Meter) chargeH264(p picture) int {
	size := p.withCodes(roleSlice) + p.withCodes(roleSEI) + p.withCodes(roleOther)
	switch {
	case m.countHeaders && p.key:
		size += 2*longCode + len(m.headers[roleSPS]) + len(m.headers[rolePPS])
		if p.settings > 0 {
			size += shortCode + p.settings
		}
	case size > 0:
		size += longCode - shortCode
	}
	return size
}

// chargeHEVC counts as x265 does: neither start codes nor SEI.
func (m *Meter) chargeHEVC(p picture) int {
	const delimiter = 3
	size := p.bytes[roleSlice]
	if m.countHeaders && p.key {
		size += len(m.headers[roleVPS]) + len(m.headers[roleSPS]) + len(m.headers[rolePPS])
	}
	if m.settings.delimits && (m.countHeaders || m.pictures > 0) {
		size += delimiter
	}
	return size
}

package demux

import "slices"

// types infers what the reader left open. A frame that is shown before one
// decoded earlier is a B frame, and any other is a P frame, unless missing
// display times could be hiding the reordering.
func (s *Stream) types() []byte {
	types := make([]byte, s.count)
	var latest, lastDTS int64 = NoTime, NoTime
	blind := false // a frame of unknown display time may be the latest
	for k, p := range s.packets() {
		if p.Key || p.DTS != NoTime && p.DTS < lastDTS {
			latest, blind = NoTime, false
		}
		blind = blind || s.Reordering == FreeReordering && p.PTS == NoTime
		switch {
		case p.Type != 0:
			types[k] = p.Type
		case p.Key:
			types[k] = 'I'
		case p.PTS != NoTime && (p.PTS < latest || s.Reordering == SimpleReordering && p.PTS == p.DTS):
			types[k] = 'B'
		case !blind:
			types[k] = 'P'
		}
		latest, lastDTS = max(latest, p.PTS), p.DTS
	}
	return types
}

// keys says where playback can start, or is nil where that is at the I frames.
func (s *Stream) keys(types []byte) []bool {
	keys, differ := make([]bool, s.count), false
	for k, p := range s.packets() {
		keys[k], differ = p.Key, differ || p.Key != (types[k] == 'I')
	}
	if !differ {
		return nil
	}
	if !slices.Contains(keys, true) {
		s.file.Warnf("no frame is marked as a key frame, so the I pictures stand in for them")
		return nil
	}
	return keys
}

package smoothing

// A dip is a run of frames over which the buffer never fills, up to the last
// of them that falls short.
type dip struct {
	full, last int32 // it starts at a frame that finds the buffer full, or at −1 with playback
	short      float64
}

func (d dip) fromFull() bool { return d.full >= 0 }
func (d dip) first() int     { return int(max(d.full, 0)) }

func (p player) everything() []dip { return []dip{{full: -1, last: int32(p.t.Len() - 1)}} }

func (p player) plays(l Link) bool {
	_, plays := p.dips(nil, l, p.everything())
	return plays
}

// dips plays the suspects alone, as [player.play] would, and appends the dips
// within them. It also reports whether the cache covers those.
func (p player) dips(found []dip, l Link, suspects []dip) (_ []dip, plays bool) {
	perTick, buffer, spare := float64(l.Rate)/float64(p.t.TicksPerSecond), float64(l.Buffer), p.spare(l)
	times, sent := p.t.Times, p.sent
	for _, suspect := range suspects {
		known := anchor{fill: p.startFill(l)}
		if suspect.fromFull() {
			known = anchor{buffer, times[suspect.first()], sent[suspect.first()]}
		}
		filled, open := -1, false // the last frame with a full buffer, and whether a dip has followed
		for k := suspect.first(); k <= int(suspect.last); k++ {
			fill := known.fillAt(times[k], sent[k], perTick)
			if fill >= buffer {
				fill, known, filled, open = buffer, anchor{buffer, times[k], sent[k]}, k, false
			}
			if left := fill - float64(sent[k+1]-sent[k]); left < -p.tolerance {
				if !open {
					found, open = append(found, dip{full: int32(filled)}), true
				}
				d := &found[len(found)-1]
				d.last, d.short = int32(k), d.short-left
				known, spare = anchor{0, times[k], sent[k+1]}, spare+left
			}
		}
	}
	return found, spare >= -p.tolerance
}

// deepestDip returns the most by which the link falls behind over any run of frames.
func (p player) deepestDip(l Link) (deepest float64) {
	perTick := float64(l.Rate) / float64(p.t.TicksPerSecond)
	var full anchor
	for k, now := range p.t.Times {
		fill := full.fillAt(now, p.sent[k], perTick)
		if fill >= 0 {
			fill, full = 0, anchor{0, now, p.sent[k]}
		}
		if behind := float64(p.sent[k+1]-p.sent[k]) - fill; behind > deepest {
			deepest = behind
		}
	}
	return deepest
}

package audit

import (
	"cmp"
	"errors"
	"io/fs"

	"github.com/vbrtui/vbrtui/internal/media/fetch"
	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/internal/media/segment"
)

// unfetched reports whether err says nothing of the package, since no server
// could be asked or none answered. It keeps the first such error.
func (a *auditor) unfetched(err error) bool {
	if !errors.Is(err, fetch.ErrUnreachable) && !errors.Is(err, fetch.ErrNeedsRemote) {
		return false
	}
	a.Unfetched = cmp.Or(a.Unfetched, err)
	return true
}

// checkPresence finds the segments of t that are not all there, or cannot be
// read. Where the same words would recur, one finding counts them.
func (a *auditor) checkPresence(t *track) {
	tallies := map[Rule]int{}
	record := func(f Finding, counted bool) {
		if at, again := tallies[f.Rule]; counted && again {
			t.findings[at].Count++
			return
		}
		if counted {
			tallies[f.Rule], f.Count = len(t.findings), 1
		}
		t.add(f)
	}
	inits := map[*initError]bool{}
	missing := 0 // in a row
	for i := range t.seen {
		seen, seg := &t.seen[i], &t.Segments[i]
		if seg.Gap {
			continue
		}
		init, badInit := errors.AsType[*initError](seen.flaw)
		if badInit && !inits[init] {
			inits[init] = true
			f, counted := a.fault(init.part, init.size, init.err)
			f.Place, f.Init = t.place(i), true
			f.File = init.part.Location.Base()
			record(f, counted)
		}
		err := seen.err
		if flaw, _ := errors.AsType[segment.Flaw](seen.flaw); flaw.Cut {
			err = flaw
		}
		f, counted := a.fault(seg.Part, seen.size, err)
		if missing++; f.Rule != Missing {
			missing = 0
		}
		switch seen.whole = f.Rule == ""; {
		case missing > maxMissing:
			t.findings[len(t.findings)-1].Count = missing - maxMissing + 1
			continue
		case !seen.whole:
		case seen.flaw != nil && !badInit && t.Kind != playlist.Subtitles:
			f, counted = Finding{Rule: Unread, Cause: seen.flaw.Error()}, true
		case seen.Ragged:
			f.Rule = Ragged
		default:
			continue
		}
		f.Place = t.place(i)
		record(f, counted)
	}
}

// fault returns what is wrong with a part of which size bytes were found, if anything.
func (a *auditor) fault(p playlist.Part, size int64, err error) (f Finding, counted bool) {
	flaw, flawed := errors.AsType[segment.Flaw](err)
	switch {
	case errors.Is(err, errNotTried) || a.unfetched(err):
		return Finding{Rule: Unfetched, Cause: err.Error()}, true
	case errors.Is(err, fs.ErrNotExist):
		return Finding{Rule: Missing}, false
	case flawed:
		return Finding{Rule: Short, Cause: flaw.Cause}, false
	case err != nil:
		return Finding{Rule: Missing, Cause: err.Error()}, false
	case size < p.Length:
		return Finding{Rule: Short, Declared: float64(p.Length), Measured: float64(size)}, false
	case size == 0:
		return Finding{Rule: Empty}, false
	}
	return Finding{}, false
}

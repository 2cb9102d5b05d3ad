package rendition

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/internal/media/segment"
	"github.com/vbrtui/vbrtui/internal/media/video"
	"github.com/vbrtui/vbrtui/internal/media/video/demux"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// separateSound returns the renditions that hold the sound of r that was asked
// for, or none if it is to be looked for in r's own segments. They are numbered
// as if they followed the video in one file: from 1.
func separateSound(p *playlist.Package, r *playlist.Rendition, stream *int) ([]*playlist.Rendition, error) {
	if stream == nil || p.Sound(r) == nil {
		return nil, nil
	}
	var all []*playlist.Rendition
	for _, g := range r.Groups {
		if g.Kind == playlist.Audio {
			all = append(all, g.Members...)
		}
	}
	if p.Format == playlist.DASH {
		all = slices.DeleteFunc(slices.Clone(p.Renditions), func(a *playlist.Rendition) bool { return a.Kind != playlist.Audio })
	}
	switch n := *stream; {
	case n < 0 && p.Format == playlist.DASH:
		return all, nil // each period may name its own
	case n < 0:
		return []*playlist.Rendition{p.Sound(r)}, nil
	case 1 <= n && n <= len(all):
		return all[n-1 : n], nil
	}
	names := make([]string, len(all))
	for i, a := range all {
		names[i] = fmt.Sprintf("%d is %s", i+1, a.Name)
	}
	return nil, fmt.Errorf("--audio=%d: no such sound (%s)", *stream, strings.Join(names, "; "))
}

// soundTrack takes, for each period of the pictures, the first of sounds that has it.
func soundTrack(ctx context.Context, p *playlist.Package, sounds []*playlist.Rendition, pictures *track) (*track, error) {
	silent := map[int]bool{}
	for _, s := range pictures.segments {
		silent[s.Period] = true
	}
	t := &track{format: p.Format, steps: pictures.steps}
	for _, r := range sounds {
		if len(silent) == 0 {
			break
		}
		list, err := readable(ctx, p, r)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", r.Name, err)
		}
		taken := len(t.segments)
		for _, s := range list.Segments {
			if silent[s.Period] {
				s.Discontinuity = s.Discontinuity || len(t.segments) == taken
				t.segments = append(t.segments, s)
			}
		}
		for _, s := range t.segments[taken:] {
			delete(silent, s.Period)
		}
	}
	if len(t.segments) == 0 {
		return nil, errors.New("there is none in this rendition's periods")
	}
	t.steps.expect(2 * len(t.segments))
	return t, nil
}

// addTo counts each packet of t with the last frame decoded at or before it, or
// else with the first.
func (t *track) addTo(ctx context.Context, frames *media.Frames, clips []*clip) error {
	err := t.eachRun(ctx, media.Source{Stream: -1}, func(r *run, src media.Source) error {
		layout, err := video.Tracks(ctx, src)
		if err != nil {
			return err
		}
		i := slices.IndexFunc(layout.Tracks, func(t video.Track) bool { return t.Kind == demux.Audio && len(t.Samples) > 0 && t.TicksPerSecond > 0 })
		if i < 0 {
			return errors.New("it holds no sound")
		}
		if layout.Damage != "" && r.flaw == "" {
			t.lose(r.first, "starts a stretch in which "+layout.Damage)
		}
		sound := layout.Tracks[i]
		from, lead := t.place(r, sound, clips)
		// Far finer than any container's clock, and coarser than the rounding here.
		const tie = 1e-9
		for _, s := range sound.Samples {
			seconds := lead + float64(s.DTS-sound.Samples[0].DTS)/float64(sound.TicksPerSecond) + tie
			at := seconds * float64(frames.TicksPerSecond)
			k := max(0, sort.Search(len(frames.Times), func(k int) bool { return float64(frames.Times[k]-from) > at })-1)
			if frames.Sizes[k] += unit.Bits(s.Size) * unit.Byte; frames.Encoded != nil {
				frames.Encoded[k] += unit.Bits(s.Size) * unit.Byte
			}
		}
		return nil
	})
	frames.Sound = true
	t.warn(frames, "in its sound, ")
	return err
}

// place returns where a run of sound starts: lead seconds after a time among the
// joined frames. The containers' clocks say so, unless they are too far from the
// manifest to be one clock.
func (t *track) place(r *run, sound video.Track, clips []*clip) (from unit.Ticks, lead float64) {
	const together = 0.5 // seconds by which sound and picture may differ on a boundary
	s := t.segments[r.first]
	i := sort.Search(len(clips), func(i int) bool {
		return cmp.Or(cmp.Compare(clips[i].period, s.Period), cmp.Compare(clips[i].declared, s.Start+together)) > 0
	})
	// Sound that starts before its period's first picture belongs with that.
	if i == len(clips) || i > 0 && clips[i-1].period == s.Period {
		i--
	}
	c := clips[i]
	byManifest := float64(s.Start - c.declared)

	clock := clockOf(s, sound.Samples[0].DTS+sound.Shift, sound.TicksPerSecond)
	if first := r.pieces[0]; first.stamp >= 0 {
		clock.SetFrac64(first.stamp, segment.StampRate)
	}
	byClock, _ := clock.Sub(clock, c.clock).Float64()
	// An MPD's times are exact, but a live playlist may start a few segments after another.
	slack := map[playlist.Format]float64{playlist.DASH: 1, playlist.HLS: 60}[t.format]
	if math.Abs(byClock-byManifest) > slack {
		return c.placed, byManifest
	}
	return c.placed, byClock
}

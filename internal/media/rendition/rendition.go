// Package rendition reads one rendition of an HLS or DASH package as a video.
//
// The segments are looked at first, a few at a time. Those that follow one
// another unbroken make a run, which is handed to the container's reader as if
// it were one file. The runs' frames are then put on one clock: a discontinuity
// or a new period leaves no gap, and a lost segment leaves its own length.
package rendition

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/internal/media/video"
)

// Read returns the frames of r. Of asked, only what says which streams to read
// and how is used. Progress is told of steps, two for each segment.
func Read(ctx context.Context, p *playlist.Package, r *playlist.Rendition, asked media.Source, progress func(done, total int64)) (*media.Frames, error) {
	// Segments that are being fetched ahead must not outlive the call.
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	sounds, err := separateSound(p, r, asked.Audio)
	if err != nil {
		return nil, err
	}
	pictures, err := newTrack(ctx, p, r, &meter{report: progress})
	if err != nil {
		return nil, err
	}
	var sound *track
	if sounds != nil {
		if sound, err = soundTrack(ctx, p, sounds, pictures); err != nil {
			return nil, fmt.Errorf("its sound: %w", err)
		}
		asked.Audio = nil
	}
	clips, err := pictures.read(ctx, asked)
	if err != nil {
		return nil, err
	}
	frames, err := pictures.join(clips)
	if err != nil || sound == nil {
		return frames, err
	}
	if err := sound.addTo(ctx, frames, clips); err != nil {
		return nil, fmt.Errorf("its sound: %w", err)
	}
	return frames, nil
}

// A track is the segments of one rendition, and what was wrong with them.
type track struct {
	format   playlist.Format
	segments []playlist.Segment
	live     bool
	steps    *meter

	losses []loss
	gaps   int // segments that the manifest itself says are absent
}

func newTrack(ctx context.Context, p *playlist.Package, r *playlist.Rendition, steps *meter) (*track, error) {
	list, err := readable(ctx, p, r)
	if err != nil {
		return nil, err
	}
	steps.expect(2 * len(list.Segments))
	return &track{format: p.Format, segments: list.Segments, live: list.Live, steps: steps}, nil
}

// readable returns the segments of r, if there is a hope of frames in them.
func readable(ctx context.Context, p *playlist.Package, r *playlist.Rendition) (*playlist.List, error) {
	list, err := p.List(ctx, r)
	switch {
	case err != nil:
		return nil, err
	case len(list.Segments) == 0:
		return nil, errors.New("it has no segments")
	case slices.ContainsFunc(list.Segments, func(s playlist.Segment) bool { return s.Sealed }):
		return nil, errors.New("its segments are encrypted whole, which hides their frames; vbrtui audit can still measure them")
	}
	return list, nil
}

// read returns the frames of each run that has any.
func (t *track) read(ctx context.Context, asked media.Source) ([]*clip, error) {
	var clips []*clip
	err := t.eachRun(ctx, asked, func(r *run, src media.Source) error {
		frames, err := video.Read(ctx, src)
		if err == nil {
			clips = append(clips, &clip{run: r, Frames: frames})
		}
		return err
	})
	return clips, err
}

// eachRun calls read for each run in turn. One that it cannot make sense of is a
// loss, unless that is true of them all.
func (t *track) eachRun(ctx context.Context, asked media.Source, read func(*run, media.Source) error) error {
	runs, err := t.survey(ctx)
	if err != nil {
		return err
	}
	const patience = 20 // each run that is no video may cost a start of ffprobe
	var firstErr error
	readAny := false
	for i, r := range runs {
		if i >= patience && !readAny && firstErr != nil {
			break
		}
		whole := newJoined(ctx, r, asked.Inspect, t.steps)
		err := read(r, whole.source(asked))
		if broken := cmp.Or(ctx.Err(), whole.close()); broken != nil {
			return broken
		}
		if readAny = readAny || err == nil; err != nil && r.flaw == "" {
			firstErr = cmp.Or(firstErr, fmt.Errorf("%s: %w", describe(t.segments[r.first]), err))
			for segment := r.first; segment < r.end; segment++ {
				t.lose(segment, fmt.Sprintf("cannot be read (%v)", err))
			}
		}
	}
	switch {
	case readAny:
		return nil
	case firstErr != nil:
		return firstErr
	case len(t.losses) > 0:
		return errors.New(t.lossText())
	}
	return errors.New("every segment is marked as a gap")
}

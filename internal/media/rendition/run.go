package rendition

import (
	"cmp"
	"context"
	"fmt"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/vbrtui/vbrtui/internal/media/fetch"
	"github.com/vbrtui/vbrtui/internal/media/playlist"
)

// A run is segments that can be read as one file.
type run struct {
	first, end int      // of the track's segments
	init       *piece   // nil for none
	pieces     []*piece // one for each segment
	flaw       string   // if set, it is one segment, which is read as far as it goes
}

// survey looks at every segment, and groups those that are there into runs.
func (t *track) survey(ctx context.Context) ([]*run, error) {
	pieces, inits, err := t.lookAtAll(ctx)
	if err != nil {
		return nil, err
	}
	var runs []*run
	var current *run
	for i, s := range t.segments {
		if s.Gap {
			t.gaps++
			t.steps.advance(1)
			continue
		}
		p, init := &pieces[i], (*piece)(nil)
		if s.Init != nil && !p.movie {
			init = inits[*s.Init]
		}
		if why, hopeless := judge(p, init); why != "" {
			if t.lose(i, why); hopeless {
				t.steps.advance(1)
				continue
			}
		}
		alone := p.flaw != "" || p.open
		if current == nil || current.end != i || current.init != init || s.Discontinuity || alone || p.movie {
			current = &run{first: i, init: init, flaw: p.flaw}
			runs = append(runs, current)
		}
		current.end, current.pieces = i+1, append(current.pieces, p)
		if alone {
			current = nil
		}
	}
	return runs, nil
}

// judge says what is wrong with a segment, and whether nothing can be had of it.
func judge(p, init *piece) (why string, hopeless bool) {
	switch {
	case init != nil && init.flaw != "":
		return fmt.Sprintf("needs %s, which %s", init.at.Base(), init.flaw), true
	case init != nil && init.boxed && !p.boxed && p.flaw == "":
		return "is no MP4 fragment", true
	}
	return p.flaw, p.size == 0
}

// lookAtAll returns a piece for each segment that is no gap, and for each
// initialisation section of those.
func (t *track) lookAtAll(ctx context.Context) ([]piece, map[playlist.Part]*piece, error) {
	var kept atomic.Int64
	pieces, inits := make([]piece, len(t.segments)), map[playlist.Part]*piece{}
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(fetch.AtOnce)
	for i, s := range t.segments {
		if running.Err() != nil {
			break
		}
		if !s.Gap && s.Init != nil && inits[*s.Init] == nil {
			init := new(piece)
			inits[*s.Init] = init
			group.Go(func() error {
				if err := init.look(running, *s.Init, &kept); err != nil {
					return fmt.Errorf("the initialisation section (%s): %w", s.Init.Location.Base(), err)
				}
				return nil
			})
		}
		group.Go(func() error {
			defer t.steps.advance(1)
			if s.Gap {
				return nil
			}
			if err := pieces[i].look(running, s.Part, &kept); err != nil {
				return fmt.Errorf("%s: %w", describe(s), err)
			}
			return nil
		})
	}
	err := group.Wait()
	return pieces, inits, cmp.Or(ctx.Err(), err)
}

// Package task runs the slow work behind a screen that is redrawn from scratch.
//
// Drawing asks a [Slot] for a value by a key that holds everything the value
// depends on. A new key starts the work and cancels what it outdates, and so
// does a frame that no longer asks. A result is only ever returned for its own
// key, so a stale one cannot be shown as current.
//
// All of it belongs to bubbletea's event loop, except the [Report] that is
// handed to the work.
package task

import (
	"context"
	"slices"
	"sync"
	"time"

	tea "github.com/charmbracelet/bubbletea"
)

// A Pool holds the work that is under way.
type Pool struct {
	ctx     context.Context
	running []*run
	queued  []tea.Cmd
	pending bool // the last frame left work under way
}

// Waiting is the label of work that only waits for something outside. It does
// not make the pool busy.
const Waiting = ""

// NewPool returns a pool whose work ends with ctx.
func NewPool(ctx context.Context) *Pool { return &Pool{ctx: ctx} }

type run struct {
	label   string
	started time.Time
	cancel  context.CancelFunc
	wanted  bool // by the frame being drawn
	dropped bool
	done    bool

	mu       sync.Mutex
	fraction float64
}

// Done is the message that ends a piece of work. Pass it to [Pool.Finish].
type Done struct {
	run   *run
	store func()
}

// Finish makes a result available.
func (p *Pool) Finish(d Done) {
	d.run.cancel()
	if !d.run.dropped {
		d.run.done = true
		d.store()
	}
	p.running = slices.DeleteFunc(p.running, func(r *run) bool { return r == d.run })
}

// EndFrame cancels the work that was not asked for since it was last called, and
// returns the commands that start what is new.
func (p *Pool) EndFrame() []tea.Cmd {
	p.running = slices.DeleteFunc(p.running, func(r *run) bool {
		if r.dropped = !r.wanted; r.dropped {
			r.cancel()
		}
		r.wanted = false
		return r.dropped
	})
	p.pending = p.Busy()
	queued := p.queued
	p.queued = nil
	return queued
}

// Busy reports whether any work is under way.
func (p *Pool) Busy() bool { return p.BusySince(time.Time{}) }

// Settled reports whether the last frame had every result that it asked for.
// Busy is also false between one piece of work and the next that needs it.
func (p *Pool) Settled() bool { return !p.pending }

// BusySince reports whether any work under way started at or after a time.
func (p *Pool) BusySince(t time.Time) bool {
	return slices.ContainsFunc(p.running, func(r *run) bool { return r.label != Waiting && !r.started.Before(t) })
}

// Progress describes the newest work that has taken longer than patience.
// The fraction is negative where the work has not said.
func (p *Pool) Progress(patience time.Duration) (label string, fraction float64, ok bool) {
	for _, r := range slices.Backward(p.running) {
		if !r.dropped && r.label != Waiting && time.Since(r.started) >= patience {
			return r.label, r.progress(), true
		}
	}
	return "", 0, false
}

func (r *run) progress() float64 {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.fraction
}

// A Report lets work tell how it is getting on. It is safe for concurrent use.
type Report[V any] struct {
	run   *run
	early *V
}

// Progress records the fraction done.
func (r Report[V]) Progress(fraction float64) {
	r.run.mu.Lock()
	defer r.run.mu.Unlock()
	r.run.fraction = min(fraction, 1)
}

// Early offers as much of the value as is ready. The work must not change it afterwards.
func (r Report[V]) Early(value V) {
	r.run.mu.Lock()
	defer r.run.mu.Unlock()
	*r.early = value
}

// A Result is the state of the work for one key.
type Result[V any] struct {
	Value    V // until the work is done, what it last offered early
	Err      error
	Done     bool
	Fraction float64 // negative where the work has not said
}

// OK reports whether the value is complete.
func (r Result[V]) OK() bool { return r.Done && r.Err == nil }

// A Slot holds the result for the key that it was last asked for. The zero
// value is ready to use.
type Slot[K comparable, V any] struct {
	key    K
	report Report[V]
	result Result[V]
}

// Get returns the result for key, and starts work if that is new. The work runs
// on another goroutine, so it must use only what it was given by value.
func (s *Slot[K, V]) Get(p *Pool, label string, key K, work func(context.Context, Report[V]) (V, error)) Result[V] {
	if r := s.report.run; r == nil || r.dropped || key != s.key {
		s.start(p, label, key, work)
	}
	r := s.report.run
	if r.done {
		return s.result
	}
	r.wanted = true
	r.mu.Lock()
	defer r.mu.Unlock()
	return Result[V]{Value: *s.report.early, Fraction: r.fraction}
}

func (s *Slot[K, V]) start(p *Pool, label string, key K, work func(context.Context, Report[V]) (V, error)) {
	if old := s.report.run; old != nil {
		old.cancel()
		old.wanted, old.dropped = false, true
	}
	ctx, cancel := context.WithCancel(p.ctx)
	r := &run{label: label, started: time.Now(), cancel: cancel, fraction: -1}
	report := Report[V]{r, new(V)}
	*s = Slot[K, V]{key: key, report: report}
	p.running = append(p.running, r)
	p.queued = append(p.queued, func() tea.Msg {
		var value V
		err := ctx.Err()
		if err == nil {
			value, err = work(ctx, report)
		}
		return Done{r, func() { s.result = Result[V]{Value: value, Err: err, Done: true, Fraction: 1} }}
	})
}

// Lacking stands for a result whose input is not there, with the input's error.
func Lacking[V, Input any](input Result[Input]) Result[V] {
	return Result[V]{Err: input.Err, Done: input.Done, Fraction: -1}
}

// Sleep returns after a time, or with the error of a context that ends first.
func Sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-time.After(d):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

package task

import (
	"context"
	"testing"
)

// square is work that reports half-way, and then waits to be let go or cancelled.
type square struct{ halfWay, letGo chan struct{} }

func newSquare() square { return square{make(chan struct{}), make(chan struct{})} }

func (s square) get(slot *Slot[int, int], p *Pool, n int) Result[int] {
	return slot.Get(p, "squaring", n, func(ctx context.Context, r Report[int]) (int, error) {
		r.Progress(0.5)
		r.Early(n)
		close(s.halfWay)
		select {
		case <-s.letGo:
			return n * n, nil
		case <-ctx.Done():
			return 0, ctx.Err()
		}
	})
}

// begin runs the frame's one new command until it is half-way.
func (s square) begin(t *testing.T, p *Pool) <-chan Done {
	t.Helper()
	commands := p.EndFrame()
	if len(commands) != 1 {
		t.Fatalf("%d commands, want 1", len(commands))
	}
	done := make(chan Done, 1)
	go func() { done <- commands[0]().(Done) }()
	<-s.halfWay
	return done
}

func TestWorkRunsOnceAndShowsEarlyValues(t *testing.T) {
	p, slot, work := NewPool(t.Context()), new(Slot[int, int]), newSquare()
	work.get(slot, p, 3)
	done := work.begin(t, p)
	if r := work.get(slot, p, 3); r != (Result[int]{Value: 3, Fraction: 0.5}) {
		t.Errorf("half-way: %+v", r)
	}
	if label, fraction, ok := p.Progress(0); !ok || label != "squaring" || fraction != 0.5 {
		t.Errorf("progress: %q, %v, %v", label, fraction, ok)
	}
	close(work.letGo)
	p.Finish(<-done)
	p.EndFrame()
	if r := work.get(slot, p, 3); !r.OK() || r.Value != 9 || p.EndFrame() != nil || p.Busy() {
		t.Errorf("done: %+v", r)
	}
}

func TestANewKeyCancelsTheOld(t *testing.T) {
	p, slot, old, fresh := NewPool(t.Context()), new(Slot[int, int]), newSquare(), newSquare()
	old.get(slot, p, 3)
	oldDone := old.begin(t, p)
	if r := fresh.get(slot, p, 4); r.Value != 0 {
		t.Errorf("the old key's early value shows: %+v", r)
	}
	freshDone := fresh.begin(t, p)
	close(fresh.letGo)
	p.Finish(<-freshDone)
	p.Finish(<-oldDone)
	if r := fresh.get(slot, p, 4); !r.OK() || r.Value != 16 {
		t.Errorf("the old key's end replaced the result: %+v", r)
	}
}

func TestWorkThatIsNoLongerAskedForStopsAndCanStartAgain(t *testing.T) {
	p, slot, work := NewPool(t.Context()), new(Slot[int, int]), newSquare()
	work.get(slot, p, 3)
	done := work.begin(t, p)
	p.EndFrame()
	p.Finish(<-done)
	if r := work.get(slot, p, 3); r.Done || len(p.EndFrame()) != 1 {
		t.Errorf("the cancelled work's error was kept: %+v", r)
	}
}

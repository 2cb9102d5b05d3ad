package cdn

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/vbrtui/vbrtui/trace/unit"
)

// audit works out from the viewers and the replicas what the edges should say.
func (m *simulation) audit() error {
	sending, reserved, users := map[*edge]float64{}, map[*edge]float64{}, map[*replica]int{}
	for i := range m.viewers {
		v := &m.viewers[i]
		if (v.layers > 0) != (v.state == admitted || v.state == playing) {
			return fmt.Errorf("viewer %d has %d layers in state %d", i, v.layers, v.state)
		}
		if v.video != nil && (len(v.transfers) != v.video.layers[v.layers].pieces || v.layers > v.maxLayers) {
			return fmt.Errorf("viewer %d has %d pieces for %d layers", i, len(v.transfers), v.layers)
		}
		for j, t := range v.transfers {
			r, rate := t.replica, float64(t.replica.piece.rate)
			if r.piece != v.video.pieces[j] || r.edge.stored[r.piece.id] != r || v.state == playing && r.ready > m.now {
				return fmt.Errorf("viewer %d gets piece %d from an edge that lacks it", i, j)
			}
			if v.state == playing && v.ends > m.now {
				sending[r.edge] += rate
			}
			if t.partner != nil {
				rate /= 2
			}
			reserved[r.edge] += rate
			users[r]++
		}
	}
	for i := range m.edges {
		e, limit := &m.edges[i], float64(m.edgeRate)
		if e.outages > 0 {
			limit = 0
		}
		if sending[e] > limit || e.spare < 0 || reserved[e]+float64(e.spare) != limit {
			return fmt.Errorf("edge %d sends %v, has reserved %v and spares %v of %v", i+1, sending[e], reserved[e], e.spare, limit)
		}
		if err := m.auditStorage(e, users); err != nil {
			return fmt.Errorf("edge %d %w", i+1, err)
		}
	}
	return nil
}

func (m *simulation) auditStorage(e *edge, users map[*replica]int) error {
	var used unit.Bits
	for id, r := range e.stored {
		switch {
		case r == nil && m.pieces[id].layer == 0:
			return errors.New("lacks a base piece")
		case r == nil:
		case r.unordered || r.transfers != users[r] || !slices.Contains(m.holders[id], r):
			return fmt.Errorf("has a wrong record of piece %d", id)
		default:
			used += r.piece.size
		}
	}
	if used > m.Edges.Storage || used+e.free != m.Edges.Storage {
		return fmt.Errorf("stores %d and has %d free of %d", used, e.free, m.Edges.Storage)
	}
	return nil
}

// smallScenario draws a network tight enough that every mechanism is at work.
// Its times are whole seconds, so that events often coincide.
func smallScenario(t *rapid.T) *Scenario {
	n := func(low, high int) int { return rapid.IntRange(low, high).Draw(t, "n") }
	var b strings.Builder
	edges, bases := n(1, 5), 0
	fmt.Fprintf(&b, "duration = 120\nwarm_up = %d\n", 20*n(0, 1))
	fmt.Fprintf(&b, "users = {count = %d, pause = %d, retry = %d, layer_shares = %s}\n", n(1, 25), n(0, 8), n(1, 3), []string{"[]", "[1, 2]"}[n(0, 1)])
	fmt.Fprintf(&b, "adding = {copy_rate = %d, handover = %d}\n", n(20, 400), n(0, 9))
	fmt.Fprintf(&b, "deleting = {interval = %d, threshold = %v}\n", n(1, 10), float64(n(0, 10))/10)
	for range n(1, 3) {
		count, base := n(1, 2), n(1, 15)
		bases += 2 * count * base
		fmt.Fprintf(&b, "[[videos]]\ncount = %d\nlength = %d\nrates = [[%d, %d]", count, n(2, 8), base, base)
		for range n(1, 3) {
			fmt.Fprintf(&b, ", [%d, %d]", n(1, 30), n(1, 30))
		}
		b.WriteString("]\n")
	}
	for range n(0, 3) {
		at := n(0, 100)
		fmt.Fprintf(&b, "[[failures]]\nedge = %d\nat = %d\nuntil = %d\n", n(1, edges), at, at+n(1, 19))
	}
	fmt.Fprintf(&b, "[edges]\ncount = %d\nstorage = %d\nrate = %d\nplacement = %q\n", edges, bases+n(0, 80), n(20, 200), []string{"random", "round-robin"}[n(0, 1)])
	s, err := Read(t.Context(), "s", strings.NewReader(b.String()))
	if err != nil {
		t.Fatalf("%v in\n%s", err, &b)
	}
	return s
}

func TestLimitsHoldAndAllBandwidthReturns(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := smallScenario(t)
		m := newSimulation(s, rapid.SampledFrom(s.Points()).Draw(t, "point"), rapid.Uint64().Draw(t, "seed"))
		for i := range m.viewers {
			m.rest(&m.viewers[i])
		}
		for m.step(m.Duration) {
			if err := m.audit(); err != nil {
				t.Fatalf("at %v: %v", m.now, err)
			}
		}
		// Let nobody else in, and see the rest out.
		for m.retries.len = 0; m.step(2 * m.Duration); {
			for i := range m.viewers {
				if v := &m.viewers[i]; v.state == resting {
					v.ticket++
				}
			}
			m.retries.len = 0
		}
		for i, e := range m.edges {
			if e.spare != m.edgeRate {
				t.Fatalf("edge %d ends with %d of %d to spare", i+1, e.spare, m.edgeRate)
			}
		}
	})
}

func TestResultsAreSeededAndInRange(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := smallScenario(t)
		p, seed := rapid.SampledFrom(s.Points()).Draw(t, "point"), rapid.Uint64().Draw(t, "seed")
		printed, err := Read(t.Context(), "printed", strings.NewReader(s.String()))
		if err != nil {
			t.Fatal(err)
		}
		r, _ := s.Simulate(t.Context(), p, seed, nil)
		again, err := printed.Simulate(t.Context(), p, seed, nil)
		if diff := cmp.Diff(r, again, cmpopts.EquateNaNs()); err != nil || diff != "" {
			t.Fatal(err, diff)
		}
		const one = 1 + 1e-9
		if r.Satisfaction <= 0 || r.Satisfaction > one || r.EdgeLoad > one || r.Refused > 1 || r.Waiting > min(p.Users, r.Requests+r.Interruptions) {
			t.Fatalf("out of range: %+v", r)
		}
		places, reallocates := p.Mechanisms == "place" || p.Mechanisms == "all", p.Mechanisms == "reallocate" || p.Mechanisms == "all"
		if !places && r.Copies+r.Deletions > 0 || !reallocates && r.Downgrades > 0 {
			t.Fatalf("%s did %+v", p.Mechanisms, r)
		}
	})
}

// The memory of refusals is only there for speed.
func TestRememberingRefusalsChangesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := smallScenario(t)
		p := rapid.SampledFrom(s.Points()).Draw(t, "point")
		want, _ := s.Simulate(t.Context(), p, 1, nil)
		m := newSimulation(s, p, 1)
		for i := range m.viewers {
			m.rest(&m.viewers[i])
		}
		for m.step(m.Duration) {
			clear(m.refusedAt)
		}
		if diff := cmp.Diff(want, m.result(), cmpopts.EquateNaNs()); diff != "" {
			t.Fatal(diff)
		}
	})
}

func simulateFirst(t testing.TB, s *Scenario, seed uint64) Result {
	t.Helper()
	r, err := s.Simulate(t.Context(), s.Points()[0], seed, nil)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// With one layer and no copies this is the machine-repair queue, whose
// throughput does not need a simulation.
func TestAgreesWithQueueingTheory(t *testing.T) {
	const scenario = "duration = '10h'\nwarm_up = '10min'\nmechanisms = 'none'\nedges = {count = 5, rate = '4M'}\nvideos.rates = '1M'\n"
	// Nobody waits, so each of 15 viewers watches 60 s in every 90.
	r := simulateFirst(t, read(t, scenario+"users.count = 15"), 1)
	if want := 15 * 60.0 / 90 / 20; r.MeanWait != 0 || math.Abs(r.EdgeLoad/want-1) > 0.01 {
		t.Errorf("light load: wait %v and load %v, want 0 and %v", r.MeanWait, r.EdgeLoad, want)
	}
	// All 20 places are always taken, so by Little's law 60 viewers take 180 s
	// to go round, of which 90 s is waiting.
	r = simulateFirst(t, read(t, scenario+"users.count = 60"), 1)
	if math.Abs(float64(r.MeanWait)/90-1) > 0.02 {
		t.Errorf("overload: wait %v, want 90", r.MeanWait)
	}
}

func TestPopularityAndDevicesFollowTheirShares(t *testing.T) {
	const common = "duration = 600\nmechanisms = 'none'\nedges = {count = 1, rate = '1T'}\nusers.count = 2000\n"
	// With an exponent of 1 the first video has two requests in three.
	r := simulateFirst(t, read(t, common+"users.zipf = 1\nvideos = [{rates = 1, psnr_db = 30}, {rates = 1, psnr_db = 36}]"), 1)
	if math.Abs(r.PSNR-32) > 0.1 {
		t.Errorf("mean PSNR is %v, want 32", r.PSNR)
	}
	r = simulateFirst(t, read(t, common+"users.layer_shares = [1, 0, 3]\nvideos.rates = [1, 1, 1, 1]"), 1)
	if math.Abs(r.Layers-2.5) > 0.06 || r.Satisfaction != 1 {
		t.Errorf("%v layers and satisfaction %v, want 2.5 and 1", r.Layers, r.Satisfaction)
	}
}

func TestSimulateReportsProgressAndStops(t *testing.T) {
	s := read(t, "users.count = 600")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	reached := 0.0
	_, err := s.Simulate(ctx, s.Points()[0], 1, func(fraction float64) {
		if reached = fraction; fraction > 0.1 {
			cancel()
		}
	})
	if !errors.Is(err, context.Canceled) || reached > 0.2 {
		t.Errorf("reached %v, with error %v", reached, err)
	}
	if _, err := s.Simulate(t.Context(), Point{"all", -1, 40e6}, 1, nil); err == nil {
		t.Error("a point that was never checked was simulated")
	}
}

func BenchmarkSweep(b *testing.B) {
	for _, c := range []struct{ name, scenario string }{
		{"default", ""},
		{"1000 users on 15 edges", "users.count = 1000"},
		{"10000 users on 150 edges", "users.count = 10000\nedges.count = 150"},
	} {
		s := read(b, c.scenario)
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				for _, p := range s.Points() {
					if _, err := s.Simulate(b.Context(), p, 1, nil); err != nil {
						b.Fatal(err)
					}
				}
			}
		})
	}
}

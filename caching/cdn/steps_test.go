package cdn

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"
)

func read(t testing.TB, text string, overrides ...Override) *Scenario {
	t.Helper()
	s, err := Read(t.Context(), "s.toml", strings.NewReader(text), overrides...)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// A script is a simulation whose viewers ask only when told to. Its video lasts
// 8 s, so that a piece has as many bytes as it has bits a second.
type script struct {
	*simulation
	t *testing.T
}

func newScript(t *testing.T, mechanisms, text string) script {
	t.Helper()
	s := read(t, "videos.length = 8\nusers.pause = '365d'\n"+text)
	return script{newSimulation(s, Point{mechanisms, 50, s.settings.Edges.Rate[0]}, 1), t}
}

func seconds(s float64) time.Duration { return time.Duration(math.Round(s * 1e9)) }

func (s script) at(time float64) script {
	s.t.Helper()
	for s.step(seconds(time)) {
		if err := s.audit(); err != nil {
			s.t.Fatal(err)
		}
	}
	return s
}

func (s script) asks(viewer int) script {
	s.viewers[viewer].video = &s.videos[0]
	s.ask(&s.viewers[viewer])
	return s
}

// holds expects the layers of the first few viewers.
func (s script) holds(want ...int) script {
	s.t.Helper()
	for i, layers := range want {
		if got := s.viewers[i].layers; got != layers {
			s.t.Errorf("at %v viewer %d has %d layers, want %d", s.now, i, got, layers)
		}
	}
	return s
}

// spares expects each edge's spare bandwidth.
func (s script) spares(want ...bandwidth) script {
	s.t.Helper()
	for i, spare := range want {
		if got := s.edges[i].spare; got != spare {
			s.t.Errorf("at %v edge %d has %d to spare, want %d", s.now, i+1, got, spare)
		}
	}
	return s
}

// stores expects an edge's pieces, named by their rates.
func (s script) stores(edge int, want ...bandwidth) script {
	s.t.Helper()
	var got []bandwidth
	for _, r := range s.edges[edge-1].stored {
		if r != nil {
			got = append(got, r.piece.rate)
		}
	}
	if !slices.Equal(got, want) {
		s.t.Errorf("at %v edge %d stores %v, want %v", s.now, edge, got, want)
	}
	return s
}

func near[T ~float64 | ~int](t *testing.T, what string, got T, want float64) {
	t.Helper()
	if !(math.Abs(float64(got)-want) < 1e-9) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func TestMatchingDropsTheIncompleteLayer(t *testing.T) {
	s := newScript(t, "none", `
		edges = {count = 2, rate = 90}
		videos.rates = [[10, 10], [20, 40], [5, 6]]`)
	s.stores(1, 10, 10, 20, 5).stores(2, 10, 10, 40, 6)
	s.asks(0).holds(3).spares(55, 34)
	// The 20 fits and the 40 does not: the 20 is given back, and the top layer,
	// which would fit, is not tried.
	s.at(1).asks(1).holds(3, 1).spares(35, 34)
	s.asks(2).asks(3).asks(4).holds(3, 1, 1, 1, 1).spares(5, 4)
	// No room for the base. Viewer 0 leaves at 8 s, and the next retry is at 8.5 s.
	s.at(1.5).asks(5).at(8.4).holds(0, 1, 1, 1, 1, 0)
	// Edge 2, with 60 to spare against 40, sends the whole base, and then has
	// nothing left for the 6.
	s.at(8.5).holds(0, 1, 1, 1, 1, 2).spares(20, 0).at(20).spares(90, 90)
	r := s.result()
	near(t, "mean wait", r.MeanWait, 7.0/6)
	near(t, "longest wait", r.MaxWait, 7)
	near(t, "refused", r.Refused, 1.0/6)
	near(t, "satisfaction", r.Satisfaction, (91+80+4*20)/(6*91.0))
	near(t, "edge load", r.EdgeLoad, 8*(91+80+4*20)/(2*90*20.0))
}

func TestAddingAndHandingOver(t *testing.T) {
	s := newScript(t, "place", `
		edges = {count = 3, rate = 100, storage = 70}
		adding.copy_rate = 240 # 2 s for the upper layer
		videos.rates = [[10], [60]]`)
	s.asks(0).spares(30, 100, 100)
	// Edge 2 sends the base, which leaves edge 3 with most to spare.
	s.at(1).asks(1).stores(2, 10).stores(3, 10, 60).spares(30, 90, 40)
	s.at(2).asks(2).stores(2, 10, 60).spares(30, 20, 40)
	// Every edge has the piece, and no transfer ends within a second.
	s.at(3).asks(3).holds(2, 2, 2, 1).spares(30, 20, 30)
	// Viewer 0 ends in half a second. Its transfer can pass to one heir only.
	s.at(7.5).asks(4).at(7.6).asks(5).holds(2, 2, 2, 1, 2, 1).spares(20, 20, 20)
	s.at(8).holds(0, 2, 2, 1, 2, 1).spares(30, 20, 20)
	r := s.at(20).spares(100, 100, 100).result()
	near(t, "mean wait", r.MeanWait, (2+2+0.5)/6)
	near(t, "copies", r.Copies, 2)
	near(t, "origin bytes", r.OriginTraffic.Bytes(), 120)
}

func TestAddingFilters(t *testing.T) {
	s := newScript(t, "place", "edges = {count = 5, rate = 100}\nvideos.rates = [[10], [60]]")
	p := s.videos[0].pieces[1]
	// Edge 1 has the piece, edge 2 lacks the room and edge 3 the bandwidth.
	s.edges[1].free = p.size - 1
	s.edges[2].spare, s.edges[3].spare, s.edges[4].spare = 59, 60, 61
	s.edges[3].free = p.size
	for _, want := range []int{5, 4} {
		if r := s.add(p); r == nil || r.edge != &s.edges[want-1] {
			t.Fatalf("the copy did not go to edge %d", want)
		}
	}
	if s.add(p) != nil {
		t.Error("a copy went to an edge that the filters rule out")
	}
}

func TestCopiesGoLayerByLayer(t *testing.T) {
	s := newScript(t, "place", `
		edges = {count = 1, rate = 100}
		adding.copy_rate = 80
		videos.rates = [[10], [20], [30], [5, 50]]`)
	for _, p := range s.bySize {
		s.remove(s.holders[p.id][0])
	}
	// The 20 takes until 2 s and the 30 until 5 s. The top layer cannot be
	// completed, so its 5 is not copied.
	s.asks(0).holds(3).stores(1, 10, 20, 30)
	// This one shares the first copy, and does not wait for the second.
	r := s.at(1).asks(1).holds(3, 2).at(20).result()
	near(t, "mean wait", r.MeanWait, (5+1)/2.0)
	near(t, "copies", r.Copies, 2)
}

func TestDeleting(t *testing.T) {
	const scenario = `
		edges = {count = 2, rate = 100, storage = 70}
		deleting = {interval = 5, threshold = "100%"}
		users.layer_shares = [0, 1]
		videos.rates = [[10], [20], [30], [40]]`
	s := newScript(t, "place", scenario)
	s.at(5).stores(1, 10, 20, 40) // within the grace of 8 s
	// Edge 2 has room for the 20, so it is not full and keeps its unwanted 30.
	s.at(10).stores(1, 10).stores(2, 10, 30)
	near(t, "deletions", s.result().Deletions, 2)

	s = newScript(t, "place", scenario)
	s.at(4).asks(0).at(10).stores(1, 10, 20) // in use until 12 s
	s.at(30).stores(1, 10, 20)               // and then the edge is not full

	newScript(t, "reallocate", scenario).at(30).stores(1, 10, 20, 40)
}

func TestDeletingThreshold(t *testing.T) {
	// One viewer asks for two pieces and the others for one, so the 20 has one
	// request in 40, which is 2.5%, or one in 41.
	for others, want := range map[int][]bandwidth{38: {10, 20}, 39: {10}} {
		s := newScript(t, "place", "edges = {count = 1, rate = 1000, storage = 30}\nvideos.rates = [[10], [20], [30]]")
		s.asks(0)
		for i := 1; i <= others; i++ {
			s.viewers[i].maxLayers = 1
			s.asks(i)
		}
		s.at(60).stores(1, want...)
	}
}

func TestTakingBack(t *testing.T) {
	s := newScript(t, "reallocate", `
		edges = {count = 1, rate = 100}
		videos.rates = [[20], [10], [30]]
		videos.psnr_db = [30, 33, 36]`)
	s.asks(0).at(1).asks(1).holds(3, 2).spares(10) // whoever can enter takes nothing back
	s.at(2).asks(2).holds(2, 2, 2).spares(10)
	s.at(3).asks(3).holds(1, 2, 2, 1).spares(0)     // among equals, the first admitted
	s.at(4).asks(4).holds(1, 1, 2, 1, 0).spares(10) // one layer for each attempt
	s.at(5).holds(1, 1, 1, 1, 1).spares(0)
	s.at(5.5).asks(5).at(8.4).holds(0, 1, 1, 1, 1, 0) // the base is never taken
	r := s.at(20).spares(100).result()
	near(t, "downgrades", r.Downgrades, 4)
	near(t, "mean wait", r.MeanWait, (1+3)/6.0)
	// Of the 48 s played, 2 had three layers, 7 had two and 39 had one.
	near(t, "satisfaction", r.Satisfaction, (2*60+7*30+39*20)/(48*60.0))
	near(t, "PSNR", r.PSNR, (2*36+7*33+39*30)/48.0)
	near(t, "layers", r.Layers, (2*3+7*2+39)/48.0)
}

func TestAnEdgeFails(t *testing.T) {
	const scenario = `
		edges = {count = 2, rate = 80}
		failures = [{edge = 1, at = 2, until = 6}]
		videos.rates = [[30], [20], [10]]`
	// The base moves to edge 2. The 20 is nowhere else, and the 10 goes with it.
	s := newScript(t, "none", scenario)
	s.asks(0).spares(30, 70).at(2).holds(1).spares(0, 50)
	r := s.at(20).spares(80, 80).result()
	near(t, "satisfaction", r.Satisfaction, (2*60+6*30)/(8*60.0))
	near(t, "interruptions", r.Interruptions, 0)

	// Edge 2 is too busy for viewer 0, who plays its last 6 s once edge 1 is back.
	s = newScript(t, "none", scenario)
	s.asks(0).asks(1).asks(2).holds(3, 3, 1).spares(10, 0)
	s.at(2).holds(0, 1, 1).spares(0, 20).at(6).holds(3, 1, 1).at(11.9).holds(3).at(12).holds(0)
	r = s.result()
	near(t, "requests", r.Requests, 3)
	near(t, "mean wait", r.MeanWait, 4.0/3)
	near(t, "failovers", r.Failovers, 2)
	near(t, "interruptions", r.Interruptions, 1)

	// Adding brings the lost piece back for the next viewer.
	newScript(t, "place", scenario).at(3).asks(0).holds(3).stores(2, 30, 20, 10)
}

func TestThoseStillWaitingCount(t *testing.T) {
	s := newScript(t, "none", "edges = {count = 1, rate = 10}\nvideos.rates = [[10]]")
	r := s.asks(0).at(1).asks(1).at(2).asks(2).at(7).result()
	near(t, "waiting", r.Waiting, 2)
	near(t, "mean wait", r.MeanWait, (0+6+5)/3.0)
}

func TestWarmUpIsLeftOut(t *testing.T) {
	s := newScript(t, "none", "warm_up = 6\nedges = {count = 1, rate = 50}\nvideos.rates = [[10], [30]]")
	r := s.asks(0).at(4).asks(1).at(5.5).asks(2).at(20).result()
	// After 6 s viewer 0 plays 2 s in full, viewer 1 plays 6 s of the base, and
	// viewer 2, after waiting 3 s, plays 8 s in full.
	near(t, "requests", r.Requests, 1)
	near(t, "mean wait", r.MeanWait, 3)
	near(t, "satisfaction", r.Satisfaction, (2+6*0.25+8)/16)
}

func TestSatisfactionIsOfWhatWasAskedFor(t *testing.T) {
	s := newScript(t, "none", "users.layer_shares = [0, 1]\nedges = {count = 1, rate = 50}\nvideos.rates = [[10], [30], [1]]")
	r := s.asks(0).asks(1).holds(2, 1).at(20).result()
	near(t, "satisfaction", r.Satisfaction, (1+0.25)/2)
}

func TestOverallSatisfactionCountsThoseWithNoPicture(t *testing.T) {
	const oneAtATime = "edges = {count = 1, rate = 10}\nvideos.rates = [[10], [30]]\n"
	// One viewer has a quarter of its rate for 6 s, while two others wait for 5 s each.
	r := newScript(t, "none", oneAtATime).asks(0).at(1).asks(1).asks(2).at(6).result()
	near(t, "satisfaction", r.Satisfaction, 0.25)
	near(t, "overall satisfaction", r.OverallSatisfaction, 0.25*6/16)
	near(t, "time with no picture", r.NoPicture, 10.0/16)

	r = newScript(t, "none", oneAtATime+"warm_up = 4").asks(0).at(1).asks(1).asks(2).at(6).result()
	near(t, "time with no picture after a warm-up", r.NoPicture, 4.0/6)
}

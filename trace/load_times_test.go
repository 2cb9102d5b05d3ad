package trace_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// exported writes t with the frames command's first columns, as CSV and as JSON.
func exported(t *trace.Trace) []string {
	csv, json := []string{"frame,time_s,type,size_bytes,cumulative_bytes"}, []string{}
	number := func(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }
	var total unit.Bits
	for k, size := range t.Sizes {
		total += size
		time, bytes := number(float64(t.Time(k))), number(size.Bytes())
		csv = append(csv, fmt.Sprintf("%d,%s,%s,%s,%s", k, time, t.Types[k], bytes, number(total.Bytes())))
		json = append(json, fmt.Sprintf(`{"frame":%d,"time_s":%s,"type":%q,"size_bytes":%s,"cumulative_bytes":%s}`, k, time, t.Types[k], bytes, number(total.Bytes())))
	}
	return []string{strings.Join(csv, "\n"), "[" + strings.Join(json, ",") + "]"}
}

func TestExportsRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	rates := []unit.FrameRate{{Num: 25, Den: 1}, {Num: 30000, Den: 1001}, {Num: 2997, Den: 100}, {Num: 1, Den: 7}, {Num: 1000, Den: 1}, {Num: 70, Den: 3}}
	for trial := range 60 {
		n := []int{2, 3, 10, 1500}[trial%4]
		sizes, times := make([]unit.Bits, n), make([]unit.Ticks, n)
		for k := range sizes {
			sizes[k] = unit.Bits(random.IntN(20_000)) * []unit.Bits{1, 8, 64}[trial%3]
			times[k] = times[max(0, k-1)] + unit.Ticks(min(k, 1)*(500+random.IntN(9000)))
		}
		want, err := trace.New(sizes, rates[random.IntN(len(rates))])
		varying := trial%5 == 0
		if varying {
			want, err = trace.NewTimed(sizes, times, 90_000)
		}
		if err != nil {
			t.Fatal(err)
		}
		for _, export := range exported(want) {
			got := mustRead(t, export, trace.Options{})
			if !slices.Equal(got.Sizes, want.Sizes) || !varying && got.FrameRate != want.FrameRate || topics(got) != "" {
				t.Fatalf("%.200s\ngot %.80s at %v with %v, want %v", export, digest(got), got.FrameRate, got.Notes, want.FrameRate)
			}
			for k := range n {
				if math.Abs(float64(got.Time(k)-want.Time(k))) > 2e-6 {
					t.Fatalf("%.200s\nframe %d is due at %v", export, k, got.Time(k))
				}
			}
		}
	}
}

func timedRows(n int, time func(k int) float64) string {
	var b strings.Builder
	b.WriteString("time_s,bytes\n")
	for k := range n {
		fmt.Fprintf(&b, "%.6f,%d\n", time(k), 100+k*k%13)
	}
	return b.String()
}

func TestWrittenTimes(t *testing.T) {
	for _, c := range []struct {
		name string
		time func(k int) float64
		rate unit.FrameRate
		note string
	}{
		{"rounded", func(k int) float64 { return 1.4 + float64(k)*1001/24000 }, unit.FrameRate{Num: 24000, Den: 1001}, ""},
		{"deep reordering", func(k int) float64 { return float64(k/20*20+19-k%20) / 50 }, unit.FrameRate{Num: 50, Den: 1}, ""},
		{"dropped frame", func(k int) float64 { return float64(k+k/100) / 10 }, unit.FrameRate{Num: 199, Den: 20}, ""},
		{"restart", func(k int) float64 { return float64(k%100) / 25 }, unit.FrameRate{Num: 25, Den: 1}, "go back at frame 100"},
		{"short restart", func(k int) float64 { return float64(k-min(1, k/10)*10) / 25 }, unit.FrameRate{Num: 25, Den: 1}, "go back at frame 10"},
		{"leap", func(k int) float64 { return float64(k + k/100*796) }, unit.FrameRate{Num: 1, Den: 5}, "leap"},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := mustRead(t, timedRows(200, c.time), trace.Options{})
			said := fmt.Sprint(slices.DeleteFunc(got.Notes, func(n trace.Note) bool { return n.Topic == trace.GuessedTypes }))
			if got.FrameRate != c.rate || !strings.Contains(said, c.note) || c.note == "" && said != "[]" {
				t.Errorf("got %v with %s", got.FrameRate, said)
			}
		})
	}
	_, err := readString(t, timedRows(500, func(k int) float64 { return float64(-k) }), trace.Options{})
	wantError(t, err, "keep going back", "--fps")
}

// patterned returns noisy sizes whose types follow pattern from frame first.
func patterned(random *rand.Rand, pattern string, first, n int) (rows []byte, types []trace.FrameType) {
	level := 1.0
	for k := range n {
		if k%500 == 0 {
			level = 0.5 + random.Float64()
		}
		kind := pattern[(k+len(pattern)-first)%len(pattern)]
		size := map[byte]float64{'I': 9000, 'P': 3000, 'B': 1000}[kind] * level * math.Exp(random.NormFloat64()/4)
		rows, types = append(strconv.AppendInt(rows, int64(size), 10), '\n'), append(types, trace.FrameType(kind))
	}
	return rows, types
}

func TestTypesFromThePeriod(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, pattern := range []string{"IBBPBBPBBPBB", "IBBPBBPBBPBBPBB", "IBBBPBBBPBBBPBBB", "IBPBPB", "IPPPP", "I" + strings.Repeat("P", 249)} {
		for _, n := range []int{20 * len(pattern), 10_000} {
			rows, want := patterned(random, pattern, random.IntN(len(pattern)), n)
			if got := mustRead(t, string(rows), trace.Options{}); !slices.Equal(got.Types, want) || topics(got) != "rtu" {
				t.Errorf("%d frames of %.16s: got %v with %v", n, pattern, got.Types[:16], got.Notes)
			}
		}
	}
	for trial := range 200 {
		rows, _ := patterned(random, "P", 0, 10+trial*7)
		if got := mustRead(t, string(rows), trace.Options{}); topics(got) != "ru" {
			t.Errorf("found a period in %d frames of noise: %v", got.Len(), got.Notes)
		}
	}
}

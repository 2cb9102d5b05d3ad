package proxy_test

import (
	"bufio"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/vbrtui/vbrtui/caching/internal/sim"
	"github.com/vbrtui/vbrtui/caching/proxy"
	"github.com/vbrtui/vbrtui/caching/workload"
)

// syntheticLog writes Zipf requests for a million objects of about 32 kB, whose
// ids are scattered numbers in the given format.
func syntheticLog(b *testing.B, rows int, idFormat string) string {
	path := filepath.Join(b.TempDir(), "log.csv")
	file, err := os.Create(path)
	if err != nil {
		b.Fatal(err)
	}
	defer file.Close()
	out := bufio.NewWriter(file)
	out.WriteString("time,id,size\n")
	rng, popularity, format := sim.Stream(1, 0), sim.Zipf(1_000_000, 0.9), "%d,"+idFormat+",%d\n"
	for i := range rows {
		id := uint32(popularity.Draw(rng)) * 2654435761
		fmt.Fprintf(out, format, 1_700_000_000+i/1000, id, 512+id%65536)
	}
	if err := out.Flush(); err != nil {
		b.Fatal(err)
	}
	return path
}

// BenchmarkLog times LRU on a log of five million rows, from opening the file.
func BenchmarkLog(b *testing.B) {
	const rows = 5_000_000
	for _, ids := range []struct{ name, format string }{{"numbers", "%d"}, {"paths", "/videos/%x.ts"}} {
		b.Run(ids.name, func(b *testing.B) {
			path, scenario := syntheticLog(b, rows, ids.format), read(b, `policies = "lru"`+"\n"+`capacities = "1GB"`)
			for b.Loop() {
				file, err := os.Open(path)
				if err != nil {
					b.Fatal(err)
				}
				w, err := scenario.Encoding().ReadLog(b.Context(), path, file, workload.LogOptions{})
				if file.Close(); err != nil {
					b.Fatal(err)
				}
				sweep(b, scenario, w)
			}
			b.ReportMetric(float64(rows*b.N)/b.Elapsed().Seconds(), "requests/s")
		})
	}
}

// BenchmarkSweep times each built-in sweep on one core, as it is and with ten
// times the sessions in the same span.
func BenchmarkSweep(b *testing.B) {
	for _, family := range proxy.Families() {
		for _, sessions := range []int{2000, 20_000} {
			b.Run(fmt.Sprint(family, "/", sessions), func(b *testing.B) {
				scenario := read(b, fmt.Sprintf("family = %q\nviewers.sessions = %d", family, sessions))
				for b.Loop() {
					sweep(b, scenario, generate(b, scenario, 1))
				}
			})
		}
	}
}

// BenchmarkPolicy shows whether the cost of a request grows with the catalogue,
// the audience and the cache, here all by ten times.
func BenchmarkPolicy(b *testing.B) {
	for _, p := range proxy.Policies() {
		family := p.Family
		if family == "any" {
			family = "transcoding"
		}
		for _, scale := range []int{1, 10} {
			b.Run(fmt.Sprint(p.Name, "/", scale), func(b *testing.B) {
				scenario := read(b, fmt.Sprintf("family = %q\npolicies = %q\ncapacities = '10%%'\nviewers.sessions = %d\ncatalogue.videos = %d",
					family, p.Name, 2000*scale, 100*scale))
				w := generate(b, scenario, 1)
				for b.Loop() {
					sweep(b, scenario, w)
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(w.Requests)), "ns/request")
			})
		}
	}
}

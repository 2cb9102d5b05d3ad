package smoothing_test

import (
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/internal/testing/tracetest"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace/unit"
)

func BenchmarkMillionFrames(b *testing.B) {
	tr := tracetest.Bellcore(b, 1_000_000)
	m := smoothing.Model{Delay: unit.Span{Time: time.Second}}
	link := smoothing.Link{Model: m, Rate: 500_000, Buffer: 4_000_000 * unit.Byte, Cache: tr.Total() / 100}
	run := func(name string, work func() error) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if err := work(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	run("analyze", func() error { _, err := smoothing.Analyze(tr, m, nil); return err })
	run("check", func() error { _, err := link.Play(tr); return err })
	run("smooth", func() error { _, err := smoothing.Smooth(tr, m, nil, link.Buffer); return err })
	run("manifest", func() error {
		_, err := smoothing.NewManifest(b.Context(), tr, unit.Span{Time: 6 * time.Second}, m.Delay)
		return err
	})
	for _, wanted := range smoothing.Resources() {
		run("plan-"+string(wanted), func() error { _, err := link.Solve(b.Context(), tr, wanted); return err })
	}
	run("trade-off", func() error { _, err := link.TradeOff(b.Context(), tr, 32); return err })
}

package caching_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A proxy has room for 1,500 bytes of a video of sixteen frames.
func ExamplePlanner_Select() {
	var sizes []unit.Bits
	for _, bytes := range []unit.Bits{600, 100, 150, 500, 200, 900, 300, 1000, 100, 150, 300, 100, 450, 100, 100, 150} {
		sizes = append(sizes, bytes*unit.Byte)
	}
	video, err := trace.New(sizes, unit.FrameRate{Num: 1, Den: 1})
	if err != nil {
		log.Fatal(err)
	}
	planner, err := caching.NewPlanner(video, caching.Options{Model: smoothing.Model{Delay: unit.Span{Time: 2 * time.Second}}})
	if err != nil {
		log.Fatal(err)
	}
	for _, algorithm := range []caching.Algorithm{caching.SCQ, caching.Normalized, caching.Bound} {
		s, err := planner.Select(context.Background(), algorithm, 1500*unit.Byte, nil)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: %.0f bit/s and a buffer of %.0f bytes\n", algorithm, s.Rate, s.Buffer.Bytes())
	}
	// Output:
	// scq: 2800 bit/s and a buffer of 1200 bytes
	// normalized: 2400 bit/s and a buffer of 1150 bytes
	// bound: 2000 bit/s and a buffer of 600 bytes
}

package large

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

// TuneHeap suits the collector to a program whose data is long slices of numbers.
// A short run would otherwise spend much of its time collecting, and a long one
// take twice the memory that it needs. Only the first call does anything, and
// GOGC overrules it.
var TuneHeap = sync.OnceFunc(func() {
	if os.Getenv("GOGC") == "" {
		pace(0)
	}
})

// pace lets a heap of so many bytes grow by 32 MB, or by a fifth if that is more,
// and does so again after the next collection. Numbers cost next to nothing to collect.
func pace(live uint64) {
	const headroom, leastHeap, leastPercent = 32 << 20, 4 << 20, 20
	debug.SetGCPercent(int(max(100*headroom/max(live, leastHeap), leastPercent)))
	runtime.AddCleanup(new([32]byte), func(struct{}) {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		pace(sample[0].Value.Uint64())
	}, struct{}{})
}

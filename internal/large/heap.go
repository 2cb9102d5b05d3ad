package large

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

// TuneHeap suits the heap to a program whose data is long slices of numbers. A
// short run would otherwise spend most of its time on page faults and on
// collecting, and a long one take twice the memory that it needs. Only the first
// call does anything, and GOGC overrules it.
var TuneHeap = sync.OnceFunc(func() {
	if os.Getenv("GOGC") != "" {
		return
	}
	const size = 16 << 20
	debug.SetGCPercent(-1)
	Slice[byte](size) // the advice outlives the slice
	runtime.GC()
	pace(struct{}{})
})

// pace lets the heap grow by 32 MB, or by a fifth if that is more, and does so
// again after the next collection. Numbers cost next to nothing to collect.
func pace(struct{}) {
	const headroom, leastHeap, leastPercent = 32 << 20, 4 << 20, 20
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(int(max(100*headroom/max(live[0].Value.Uint64(), leastHeap), leastPercent)))
	runtime.AddCleanup(new([32]byte), pace, struct{}{})
}

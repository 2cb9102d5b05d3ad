// Package large makes slices of many megabytes.
//
// Work on millions of frames or requests spends much of its time in the kernel,
// taking memory a page at a time, and in finding those pages again. Where the
// system has huge pages for the asking, this package asks.
package large

import (
	"runtime"
	"runtime/debug"
	"sync"
	"unsafe"
)

const hugePage = 2 << 20

// Slice is make([]T, n), with that advice.
func Slice[T any](n int) []T {
	s := make([]T, n)
	var one T
	if size := n * int(unsafe.Sizeof(one)); size >= 2*hugePage {
		adviseHuge(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), size))
	}
	return s
}

// WarmHeap readies the heap for a short run that makes many middling slices,
// which would otherwise spend most of its time on page faults and on collecting.
// Only the first call does anything.
var WarmHeap = sync.OnceFunc(func() {
	// The first collection comes at 4 MB for each 100 per cent; later ones come as usual.
	const size, percent = 16 << 20, 800
	usual := debug.SetGCPercent(percent)
	Slice[byte](size) // the advice outlives the slice
	runtime.GC()
	runtime.AddCleanup(new([16]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
})

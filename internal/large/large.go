// Package large makes slices of many megabytes, and suits the heap to them.
//
// Work on millions of frames or requests spends much of its time in the kernel,
// taking memory a page at a time, and in finding those pages again. Where the
// system has huge pages for the asking, this package asks.
package large

import (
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

package early

import (
	"syscall"
	"unsafe"
)

const (
	hugePage     = 2 << 20
	madvCollapse = 25 // which syscall does not name
)

// useHugePages has the first 16 MB of the heap come in huge pages. A short run
// otherwise spends most of its time taking them from the kernel 4 kB at a time.
//
// Advice holds only for memory that the runtime has mapped already. A large stack
// maps it, and unlike a slice is free again without a collection. All this is only
// advice: where the runtime or the kernel does otherwise, ordinary pages work too.
func useHugePages() {
	top := make(chan uintptr)
	go func() { top <- growStack(false) }()
	to := <-top
	from := uintptr(unsafe.Pointer(onHeap)) &^ (hugePage - 1)
	if from < to && to-from < 32*hugePage {
		_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, from, (to-from)&^(hugePage-1), syscall.MADV_HUGEPAGE)
		// The page that is in use has small parts already.
		_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, from, hugePage, madvCollapse)
	}
}

var onHeap = func() *[64]byte { return new([64]byte) }()

// A frame of this size needs a stack of twice the size.
type frame [8 << 20]byte

// growStack returns an address near the top of a stack that has room for a frame.
//
//go:noinline
func growStack(fill bool) uintptr {
	if fill {
		take(frame{})
	}
	return uintptr(unsafe.Pointer(&fill))
}

//go:noinline
func take(frame) {}

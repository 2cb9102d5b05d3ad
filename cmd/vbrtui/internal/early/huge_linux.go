package early

import (
	"syscall"
	"unsafe"
)

const (
	hugePage     = 2 << 20
	heapStart    = 16 << 20 // how much of the heap is advised
	madvCollapse = 25       // which syscall does not name
)

// onHeap marks where the heap begins.
var onHeap *[64]byte

// useHugePages has the start of the heap come in huge pages. A short run otherwise
// spends most of its time taking it from the kernel 4 kB at a time.
//
// Advice holds only for memory that the runtime has mapped already. A large stack
// maps it, and unlike a slice is free again without a collection. Where the runtime
// or the kernel does otherwise, ordinary pages work too.
func useHugePages() {
	if !hugePagesAllowed() {
		return
	}
	onHeap = new([64]byte)
	grown := make(chan struct{})
	go func() {
		growStack(false)
		close(grown)
	}()
	<-grown
	from := uintptr(unsafe.Pointer(onHeap)) &^ (hugePage - 1)
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, from, heapStart, syscall.MADV_HUGEPAGE)
	// One or two are partly in use, in small pages.
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, from, 2*hugePage, madvCollapse)
}

// hugePagesAllowed reads the machine's setting, which collapsing would overrule.
func hugePagesAllowed() bool {
	file, err := syscall.Open("/sys/kernel/mm/transparent_hugepage/enabled", syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return false
	}
	defer syscall.Close(file)
	const last = "[never]\n" // the choice in force is in brackets
	var setting [64]byte
	n, _ := syscall.Read(file, setting[:])
	return n >= len(last) && string(setting[n-len(last):n]) != last
}

// Stacks grow by doubling, so one that holds this and more is of heapStart bytes.
type halfOfStack [heapStart / 2]byte

// growStack makes room for a call that it is never asked to make.
//
//go:noinline
func growStack(call bool) {
	if call {
		take(halfOfStack{})
	}
}

//go:noinline
func take(halfOfStack) {}

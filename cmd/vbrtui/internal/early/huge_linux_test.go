package early

import (
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unsafe"
)

var escaped []byte

// This rests on how the runtime takes and frees stacks, which a new Go could change.
func TestALargeSliceLiesInAdvisedMemory(t *testing.T) {
	if setting, err := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled"); err != nil || strings.Contains(string(setting), "[never]") {
		t.Skip("this machine has no huge pages")
	}
	escaped = nil
	runtime.GC()
	escaped = make([]byte, 2*hugePage)
	address := uintptr(unsafe.Pointer(&escaped[len(escaped)-1]))
	mappings, err := os.ReadFile("/proc/self/smaps")
	if err != nil {
		t.Fatal(err)
	}
	inside := false
	for line := range strings.Lines(string(mappings)) {
		var from, to uintptr
		if _, err := fmt.Sscanf(line, "%x-%x", &from, &to); err == nil {
			inside = from <= address && address < to
		} else if inside && strings.HasPrefix(line, "VmFlags:") && slices.Contains(strings.Fields(line), "hg") {
			return
		}
	}
	t.Errorf("the slice at %#x is in no mapping with the flag hg", address)
}

package terminal

import "testing"

func TestTheLargestCopyStaysWithinTheLimit(t *testing.T) {
	if n := len(Copy(string(make([]byte, MaxCopy)))().(copyMsg)); n != 100_000 {
		t.Errorf("the sequence has %d bytes", n)
	}
}

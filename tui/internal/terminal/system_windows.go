package terminal

import (
	"os"
	"time"
)

const (
	controllingTerminal = "CONIN$"
	unicodeByDefault    = true // Go writes UTF-16 to a console, whatever its code page
)

func hasJobControl() bool { return false }

// readableWithin does not wait: a console delivers each key whole.
func readableWithin(*os.File, time.Duration) bool { return false }

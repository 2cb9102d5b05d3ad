package terminal

import (
	"os"
	"time"
)

const controllingTerminal = "CONIN$"

func hasJobControl() bool { return false }
func stopJob() error      { return nil }

// readableWithin does not wait: a console delivers each key whole.
func readableWithin(*os.File, time.Duration) bool { return false }

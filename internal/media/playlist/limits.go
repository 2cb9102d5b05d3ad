package playlist

import (
	"errors"
	"fmt"

	"github.com/vbrtui/vbrtui/internal/notation"
)

// Limits, far above real use, past which a package is refused.
const (
	MaxSegments   = 1_000_000 // in all its renditions together
	maxRenditions = 2000
	maxManifest   = 32 << 20 // bytes
	maxReference  = 16 << 10 // bytes in one URL
	maxDepth      = 32       // of XML elements
	maxSeconds    = 1 << 32  // any one time or duration
)

// ErrLimit is the kind of error for a package that is past a limit.
var ErrLimit = errors.New("past a limit")

type limitError string

func (e limitError) Error() string { return string(e) }
func (e limitError) Unwrap() error { return ErrLimit }

func limitf(format string, args ...any) error { return limitError(fmt.Sprintf(format, args...)) }

var (
	errTooMany = limitf("the package has more than the limit of %s segments", notation.Count(MaxSegments))
	errTooLong = limitf("a URL is longer than the limit of %d KiB", maxReference>>10)
)

// spend makes room for n segments whose names are of about the given length. A
// long name counts for several, so that a small manifest cannot fill memory.
func (p *Package) spend(n int64, nameLength int) error {
	const usual = 1 << 10
	if nameLength > maxReference {
		return errTooLong
	}
	if n > MaxSegments || p.spent.Add(n*int64(1+nameLength/usual)) > MaxSegments {
		return errTooMany
	}
	return nil
}

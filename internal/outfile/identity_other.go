//go:build !unix

package outfile

import (
	"io/fs"
	"os"
)

// passFor cannot carry an owner or links over here, so the old file is written in place.
func passFor(*os.File, fs.FileInfo) bool { return false }

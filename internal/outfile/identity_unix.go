//go:build unix

package outfile

import (
	"io/fs"
	"os"
	"syscall"
)

// passFor gives draft the owner and mode of the old file, and reports whether it
// could then take its place unnoticed.
func passFor(draft *os.File, old fs.FileInfo) bool {
	stat, ok := old.Sys().(*syscall.Stat_t)
	return ok && stat.Nlink == 1 &&
		draft.Chown(int(stat.Uid), int(stat.Gid)) == nil && draft.Chmod(old.Mode().Perm()) == nil
}

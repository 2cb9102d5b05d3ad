package testenv

import (
	"os"
	"path/filepath"
	"testing"
)

// RealPackage is [RealTrace] for a file of an HLS or DASH package, in the folder
// named by VBRTUI_PACKAGES.
func RealPackage(tb testing.TB, name string) string {
	tb.Helper()
	dir := os.Getenv("VBRTUI_PACKAGES")
	if dir == "" {
		tb.Skip("set VBRTUI_PACKAGES to the folder of real packages to run this")
	}
	return filepath.Join(dir, filepath.FromSlash(name))
}

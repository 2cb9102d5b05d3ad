// Package testenv finds what tests need from outside the repository.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// RealTrace returns the path of a third-party file, such as
// "asu/terminator2_terse", in the folder named by VBRTUI_TRACES. Those files
// may not be redistributed, so without the folder the test is skipped.
func RealTrace(tb testing.TB, name string) string {
	tb.Helper()
	return inFolder(tb, "VBRTUI_TRACES", name)
}

// RealPackage is [RealTrace] for a file of an HLS or DASH package, in the folder
// named by VBRTUI_PACKAGES.
func RealPackage(tb testing.TB, name string) string {
	tb.Helper()
	return inFolder(tb, "VBRTUI_PACKAGES", name)
}

func inFolder(tb testing.TB, variable, name string) string {
	tb.Helper()
	dir := os.Getenv(variable)
	if dir == "" {
		tb.Skipf("set %s to the folder of third-party files to run this", variable)
	}
	return filepath.Join(dir, filepath.FromSlash(name))
}

// Program returns the path of an outside program. Without it the test is
// skipped on a user's machine, and fails in CI.
func Program(tb testing.TB, name string) string {
	tb.Helper()
	path, err := exec.LookPath(name)
	if err == nil {
		return path
	}
	if os.Getenv("CI") != "" {
		tb.Fatalf("CI must install %s: %v", name, err)
	}
	tb.Skipf("install %s to run this", name)
	return ""
}

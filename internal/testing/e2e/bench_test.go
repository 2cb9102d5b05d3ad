//go:build linux

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/internal/testing/testenv"
)

// longJobs calls measure with a maker of each long command, run as a whole process.
func longJobs(b *testing.B, measure func(b *testing.B, command func() *exec.Cmd)) {
	if err := build(); err != nil {
		b.Fatal(err)
	}
	film, err := os.ReadFile(testenv.RealTrace(b, "bellcore/starwars.frames.txt"))
	if err != nil {
		b.Fatal(err)
	}
	const pattern = "50001\n4000\n4100\n15000\n4200\n3900\n14000\n4000\n4300\n16000\n3800\n4100\n"
	for _, job := range []struct{ name, input, args string }{
		{"constant", strings.Repeat("120001\n", 200_000), ""},
		{"periodic", strings.Repeat(pattern, 200_000/12), ""},
		{"film-ten-times", strings.Repeat(string(film), 10), "--unit bits --fps 24"},
		{"bins-table", string(film), "bitrate --by 1ms --unit bits --fps 24"},
		{"bins-csv", string(film), "bitrate --by 1ms --unit bits --fps 24 --format csv"},
	} {
		b.Run(job.name, func(b *testing.B) {
			path := filepath.Join(b.TempDir(), "input.txt")
			if err := os.WriteFile(path, []byte(job.input), 0o600); err != nil {
				b.Fatal(err)
			}
			measure(b, func() *exec.Cmd {
				return exec.Command(filepath.Join(binDir, "vbrtui"), append(strings.Fields(job.args), path)...)
			})
		})
	}
}

func BenchmarkWholeProcess(b *testing.B) {
	longJobs(b, func(b *testing.B, command func() *exec.Cmd) {
		var peakKiB int64
		for b.Loop() {
			cmd := command()
			if err := cmd.Run(); err != nil {
				b.Fatal(err)
			}
			peakKiB = max(peakKiB, int64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)) //nolint:unconvert // 32 bits on some processors
		}
		b.ReportMetric(float64(peakKiB)*1024/1e6, "peak-MB")
	})
}

// BenchmarkInterrupt reports the longest wait after a signal, sent at several moments.
func BenchmarkInterrupt(b *testing.B) {
	longJobs(b, func(b *testing.B, command func() *exec.Cmd) {
		var longest time.Duration
		for b.Loop() {
			for after := 20 * time.Millisecond; after < 2*time.Second; after *= 2 {
				cmd := command()
				if err := cmd.Start(); err != nil {
					b.Fatal(err)
				}
				time.Sleep(after)
				sent := time.Now()
				_ = cmd.Process.Signal(syscall.SIGTERM) // it may have finished
				_ = cmd.Wait()
				longest = max(longest, time.Since(sent))
			}
		}
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(float64(longest)/float64(time.Millisecond), "longest-ms")
	})
}

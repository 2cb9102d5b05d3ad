package inputs

import (
	"context"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/traces"
)

// Sample returns the built-in sample of that name, such as "starwars.txt".
func Sample(name string) Input { return Input{Name: name, operand: name, sample: true} }

// sampleAt returns the sample that the source tree holds at path, which the
// manual's examples name.
func sampleAt(path string) (name string, ok bool) {
	name, ok = strings.CutPrefix(filepath.ToSlash(filepath.Clean(path)), "traces/")
	if !ok {
		return "", false
	}
	_, err := fs.Stat(traces.Samples, name)
	return name, err == nil
}

func loadSample(ctx context.Context, name, shown string, o trace.Options) (*trace.Trace, error) {
	f, err := traces.Samples.Open(name)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return trace.Read(ctx, shown, f, o)
}

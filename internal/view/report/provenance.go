package report

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/outfile"
	"github.com/vbrtui/vbrtui/trace"
)

// provenance records all that it takes to make the report again.
func (r *reporter) provenance(ctx context.Context) error {
	t := r.Trace
	input := []fact{{"File", notation.InputName(r.Name)}}
	sum, err := checksum(ctx, r.Path)
	if err != nil {
		return err
	}
	input = append(input, sum...)
	if t.Title != "" {
		input = append(input, fact{"Title", t.Title})
	}
	if t.Synthetic {
		input = append(input, fact{"Synthetic", "this trace was generated, not measured"})
	}
	input = append(input, fact{"Read as", fmt.Sprintf("%s; %s at %s fps; sizes in %s",
		t.Format, notation.Plural(t.Len(), "frame"), notation.Number(t.FrameRate.PerSecond()), cmp.Or(t.Unit, trace.InBytes))})
	if t.IsPart() {
		input = append(input, fact{"Range", fmt.Sprintf("%s to %s (frames %d to %d)",
			notation.Clock(t.Time(0), 2), notation.Clock(t.Time(t.Len()), 2), t.Number(0), t.Number(t.Len()-1))})
	}
	r.heading(2, "Input")
	r.facts(append(input, guesses(t)...)...)
	r.parameters(r.Settings)
	return nil
}

// checksum has nothing to say of a pipe, which cannot be read again.
func checksum(ctx context.Context, path string) ([]fact, error) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil, nil //nolint:nilerr // no file, no checksum
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	hash := sha256.New()
	size, err := io.Copy(outfile.Cancellable(ctx, hash), f)
	if err != nil {
		return nil, err
	}
	return []fact{{"Size", notation.Plural(int(size), "byte")}, {"SHA-256", hex.EncodeToString(hash.Sum(nil))}}, nil
}

func guesses(t *trace.Trace) []fact {
	var guessed, warned []fact
	for _, n := range t.Notes {
		if n.Topic == trace.Warning {
			warned = append(warned, fact{"Warning", n.Text})
		} else {
			guessed = append(guessed, fact{"Guessed", n.Text})
		}
	}
	if guessed == nil {
		guessed = []fact{{"Guessed", "nothing"}}
	}
	return append(guessed, warned...)
}

func (d *document) parameters(s Settings) {
	d.heading(2, "Parameters")
	d.facts(
		fact{"Start-up delay", notation.SpellSpan(s.Delay)},
		fact{"Always cached", notation.Plural(s.Prefix, "frame")},
		fact{"Algorithms", list(s.Algorithms)},
		fact{"Cache budgets", list(s.Budgets)},
		fact{"Budget of the selections", s.Budget.String()},
		fact{"Version", "vbrtui " + s.Version},
	)
	if s.Command != "" {
		d.paragraph("Made by:")
		d.code(s.Command)
	}
}

func list[T any](items []T) string {
	words := make([]string, len(items))
	for i, item := range items {
		words[i] = fmt.Sprint(item)
	}
	return strings.Join(words, ", ")
}

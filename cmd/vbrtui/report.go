package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"sync"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/internal/analysis/audit"
	"github.com/vbrtui/vbrtui/internal/analysis/inputs"
	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/report"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

func init() {
	register(command{
		name: "report", rank: 130, operands: "FILE...", oneDash: ffmpegFlags,
		summary: "every table as CSV, every chart as SVG, and a summary in Markdown",
		about: `Start with DIR/summary.md, which records the input, the parameters and the
version, and shows the charts. With several files each gets a folder, beside a
joint table and their bitrates overlaid. The files of an earlier report in DIR
are replaced; an input never is.`,
		examples: []string{
			"vbrtui report film.mp4 -o film-report",
			"vbrtui report trace.txt --delay 1f --prefix 5 --select 2.7% -o figures",
			"vbrtui report out.mp4 --check -o verdict",
			"vbrtui report encodes/*.mp4 --rate 3M --buffer 2MB -o ladder",
		},
		setup: setupReport,
	})
}

func setupReport(fs *pflag.FlagSet) action {
	dir := &setting[string]{placeholder: "DIR", parse: parseDirectory, path: folderPath}
	fs.VarP(dir, "output", "o", "the directory to write to, which is made if need be")
	c := comparisonFlags(fs)
	fs.Lookup("rate").Usage = "a link rate to play it at (default: the least that works); also as in compare"
	fs.Lookup("buffer").Usage = "the client buffer to plan for (default: 10 s at the mean rate); also as in compare"
	v := optionalVerdictFlags(fs, c)
	budget := option(fs, "select", "SIZE", "", "the budget at which to list cached frames (default: the last of --cache, or 5%)", notation.ParseBudget)
	segment := option(fs, "segment", "TIME", "6s", "a playlist's segment length", parseSomeTime)
	minBuffer := option(fs, "min-buffer", "TIME", "2s", "DASH's minBufferTime", parseSomeTime)
	in := inputFlags(fs)
	return func(ctx context.Context, con *console, operands []string) error {
		if !dir.given {
			return errors.New("report needs -o DIR, the directory to write to")
		}
		if err := report.CheckDir(dir.value); err != nil {
			return err
		}
		request, err := v.partial()
		if err != nil {
			return err
		}
		in.inspect = request != nil
		list, err := in.list(ctx, con, operands, nil)
		if err != nil {
			return err
		}
		switch {
		case budget.given:
		case c.budgets.given:
			budget.value = c.budgets.value[len(c.budgets.value)-1]
		default:
			budget.value.Share = 5 * notation.Percent
		}
		return reportRun{con: con, in: in, compare: c, list: list, files: inputs.Files(ctx, list), audits: auditOnce(ctx, list), dir: dir.value, settings: report.Settings{
			Options: c.options(), Algorithms: c.algorithms.value, Budgets: c.budgets.value, Budget: budget.value,
			Link: smoothing.Link{Rate: c.link.rate.value, Buffer: c.link.buffer.value}, Check: request,
			Segment: segment.value, MinBuffer: minBuffer.value,
			Version: version(), Command: spelledCommand(fs, operands),
		}}.write(ctx)
	}
}

func parseDirectory(text string) (string, error) {
	if text == "" || text == "-" {
		return "", errors.New("a report is many files, so it needs the name of a directory")
	}
	return text, nil
}

func parseSomeTime(text string) (unit.Span, error) {
	span, err := notation.ParseSpan(text)
	if err == nil && span == (unit.Span{}) {
		return span, errors.New("it must last some time")
	}
	return span, err
}

// A reportRun is the files to report on, and where to.
type reportRun struct {
	con      *console
	in       input
	compare  comparison
	list     []inputs.Input
	files    []string // that they are read from, which nothing may replace
	audits   map[*playlist.Package]func() (*audit.Result, error)
	dir      string
	settings report.Settings
}

func (r reportRun) write(ctx context.Context) error {
	names, folders := inputs.Names(r.list), []string{""}
	if len(names) > 1 {
		folders = report.Folders(names)
	}
	written := make([]bool, len(names))
	update, clearBar := r.con.progress("reporting")
	progress := meanProgress(len(names), update)
	digests, fault := eachInput(ctx, r.con, r.in, r.list, func(i int, t *trace.Trace) (report.Digest, error) {
		defer progress(i, 1)
		digest, err := r.writeOne(ctx, r.list[i], t, folders[i], func(f float64) { progress(i, f) })
		written[i] = err == nil
		return digest, err
	})
	clearBar()
	if len(digests) == 0 {
		return fault
	}
	if len(names) > 1 {
		var leftOut []string
		for i, path := range names {
			if !written[i] {
				leftOut = append(leftOut, notation.InputName(path))
			}
		}
		if err := report.Overview(digests, leftOut, r.settings).Write(ctx, r.dir, r.files); err != nil {
			return err
		}
	}
	summary := notation.Printable(filepath.Join(r.dir, report.SummaryName))
	if _, err := fmt.Fprintf(r.con.stdout, "Wrote a report on %s. Start with %s\n", notation.Plural(len(digests), "file"), summary); err != nil {
		return err
	}
	return fault
}

func (r reportRun) writeOne(ctx context.Context, in inputs.Input, t *trace.Trace, folder string, progress func(float64)) (report.Digest, error) {
	source := report.Source{Name: in.Name, Path: in.Path, Trace: t}
	if run := r.audits[in.Package()]; run != nil {
		audited, err := run()
		if err != nil {
			return report.Digest{}, err
		}
		source.Audit = audited.Only(in.Rendition)
	}
	r.settings.Check = r.compare.checkOf(t, r.settings.Check)
	whole, err := report.New(ctx, source, r.settings, progress)
	if err != nil {
		return report.Digest{}, withLimitsAdvice(err)
	}
	whole.Digest.Folder = folder
	return whole.Digest, whole.Write(ctx, filepath.Join(r.dir, folder), r.files)
}

// auditOnce returns for each package a way to audit it that its renditions share.
func auditOnce(ctx context.Context, list []inputs.Input) map[*playlist.Package]func() (*audit.Result, error) {
	audits := map[*playlist.Package]func() (*audit.Result, error){}
	for _, in := range list {
		if pkg := in.Package(); pkg != nil && audits[pkg] == nil {
			audits[pkg] = sync.OnceValues(func() (*audit.Result, error) { return audit.Run(ctx, pkg, audit.Options{}) })
		}
	}
	return audits
}

// meanProgress lets n jobs that run side by side share one bar.
func meanProgress(n int, update func(float64)) func(job int, fraction float64) {
	var mu sync.Mutex
	fractions, sum := make([]float64, n), 0.0
	return func(job int, fraction float64) {
		mu.Lock()
		defer mu.Unlock()
		sum += fraction - fractions[job]
		fractions[job] = fraction
		update(sum / float64(n))
	}
}

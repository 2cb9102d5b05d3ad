package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/internal/analysis/audit"
	"github.com/vbrtui/vbrtui/internal/analysis/inputs"
	"github.com/vbrtui/vbrtui/internal/media/fetch"
	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/internal/outfile"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/tables"
)

func init() {
	register(command{
		name: "audit", rank: 75, operands: "PACKAGE...",
		summary: "whether an HLS or DASH package is as declared (exit status 0 or 1)",
		about: `A PACKAGE is a playlist, an MPD, a folder of them or an http(s) URL. Each row
is an HLS variant or a DASH representation, with its declared bandwidth against
the one that its segments need. Below are the findings, each with its segment,
its time and the source of its rule. An error is exit status 1.`,
		examples: []string{
			"vbrtui audit master.m3u8",
			"vbrtui audit out/stream.mpd --fix out/fixed.mpd",
			"vbrtui audit https://example.com/film/master.m3u8 --findings --format csv",
		},
		setup: setupAudit,
	})
}

// An auditRun is the flags of audit, and what it has found so far.
type auditRun struct {
	findings, strict *bool
	fix              *setting[string]
	remote           remote
	out              output

	results []*audit.Result
	fault   error
}

func setupAudit(fs *pflag.FlagSet) action {
	a := &auditRun{
		findings: fs.Bool("findings", false, "a row for each finding, not for each rendition"),
		strict:   fs.Bool("strict", false, "a warning is exit status 1 too"),
		fix:      option(fs, "fix", "FILE", "", "also write the manifest, with true figures, to FILE beside it", parseFixPath).naming(filePath),
		remote:   remoteFlags(fs),
		out:      outputFlags(fs),
	}
	return a.run
}

func parseFixPath(text string) (string, error) {
	if text == "" || text == "-" {
		return "", errors.New("name a file, beside the manifest")
	}
	return text, nil
}

func (a *auditRun) run(ctx context.Context, con *console, operands []string) error {
	var manifests []string
	for _, operand := range operands {
		found, err := inputs.Packages(ctx, operand)
		if err != nil {
			a.complain(ctx, con, err)
		}
		manifests = append(manifests, found...)
	}
	switch {
	case a.fix.given && len(manifests) > 1:
		return fmt.Errorf("--fix writes one manifest, but there are %d: name one", len(manifests))
	case a.fix.given && filepath.Clean(a.fix.value) == filepath.Clean(a.out.path.value):
		return errors.New("--fix and -o name the same file")
	}
	if err := a.protect(manifests); err != nil {
		return err
	}
	for _, manifest := range manifests {
		pkg, err := a.audit(ctx, con, manifest)
		if err != nil {
			a.complain(ctx, con, fmt.Errorf("%s: %w", fetch.Name(manifest), err))
		}
		if pkg != nil && (a.fix.given || a.out.isFile()) {
			if err := a.protect(pkg.Files(ctx)); err != nil {
				return err
			}
		}
	}
	if len(a.results) == 0 || ctx.Err() != nil {
		return cmp.Or(ctx.Err(), a.fault)
	}
	if err := a.print(ctx, con); err != nil {
		return err
	}
	if a.fix.given {
		if err := a.writeFix(ctx, con, manifests[0]); err != nil {
			return err
		}
	}
	for _, result := range a.results {
		if verdict := result.Verdict(); verdict == audit.Fail || verdict == audit.Warn && *a.strict {
			return cmp.Or(a.fault, error(failure("")))
		}
	}
	return a.fault
}

func (a *auditRun) complain(ctx context.Context, con *console, err error) {
	if a.fault = errReported; ctx.Err() == nil {
		con.complain(err)
	}
}

// protect keeps both -o and --fix from replacing any of the files.
func (a *auditRun) protect(files []string) error {
	if err := a.out.protect(files...); err != nil || !a.fix.given {
		return err
	}
	return outfile.Check(a.fix.value, files)
}

// audit adds the result for one manifest. Where some of the package could not be
// fetched, there is both a result and an error.
func (a *auditRun) audit(ctx context.Context, con *console, manifest string) (*playlist.Package, error) {
	if manifest == "-" {
		return nil, errors.New("a manifest cannot come from standard input, since its segments are found beside it")
	}
	at, err := fetch.Named(manifest, a.remote.options())
	if err != nil {
		return nil, err
	}
	pkg, err := playlist.Open(ctx, at)
	if err != nil {
		return nil, err
	}
	update, clearBar := con.progress(at.Base())
	defer clearBar()
	result, err := audit.Run(ctx, pkg, audit.Options{Progress: update})
	if err != nil {
		return pkg, err
	}
	if a.results = append(a.results, result); result.Unfetched != nil {
		err = fmt.Errorf("not all of it is audited: %w", result.Unfetched)
	}
	return pkg, err
}

func (a *auditRun) print(ctx context.Context, con *console) error {
	table := tables.Audit
	if *a.findings {
		table = tables.Findings
	}
	if a.out.format() != figure.ForPeople || a.out.isFile() {
		for _, result := range a.results {
			con.note("%s", tables.AuditVerdict(result))
			for _, note := range tables.AuditNotes(result) {
				con.note("%s", note)
			}
		}
	}
	return a.out.print(ctx, con, table(a.results...))
}

func (a *auditRun) writeFix(ctx context.Context, con *console, manifest string) error {
	fixed, undone, err := a.results[0].Fix()
	if err != nil {
		return err
	}
	err = outfile.Write(ctx, a.fix.value, nil, func(w io.Writer) error {
		_, err := w.Write(fixed)
		return err
	})
	if err != nil {
		return err
	}
	for _, note := range tables.FixNotes(undone) {
		con.note("--fix: %s", note)
	}
	if sameFolder(a.fix.value, manifest) {
		con.note("wrote %s", a.fix.value)
	} else {
		con.note("wrote %s; its relative URIs work only beside %s", a.fix.value, fetch.Name(manifest))
	}
	return nil
}

func sameFolder(a, b string) bool {
	first, errFirst := os.Stat(filepath.Dir(a))
	second, errSecond := os.Stat(filepath.Dir(b))
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

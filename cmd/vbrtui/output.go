package main

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/internal/outfile"
	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// A destination is where -o sends a command's result.
type destination struct {
	path   *setting[string]
	inputs []string

	chosen *setting[figure.Format] // the --format flag; nil where there is none
}

func destinationFlag(fs *pflag.FlagSet, usage string) *destination {
	d := &destination{path: &setting[string]{placeholder: "FILE", parse: verbatim}}
	d.path.naming(filePath)
	fs.VarP(d.path, "output", "o", usage)
	return d
}

func (d *destination) isFile() bool { return d.path.value != "" && d.path.value != "-" }

// protect names the files that must not be overwritten. Call it before the
// work, so that a path that cannot be written is refused at once.
func (d *destination) protect(inputs ...string) error {
	d.inputs = append(d.inputs, inputs...)
	if !d.isFile() {
		return nil
	}
	if err := outfile.Check(d.path.value, d.inputs); err != nil {
		return err
	}
	return d.checkExtension()
}

func (d *destination) write(ctx context.Context, con *console, fill func(io.Writer) error) error {
	if !d.isFile() {
		return fill(outfile.Cancellable(ctx, con.stdout))
	}
	return outfile.Write(ctx, d.path.value, d.inputs, fill)
}

// notText lists extensions that promise a picture, a workbook, an archive, a
// video or a playlist.
var notText = strings.Fields(`svg png jpg jpeg gif webp pdf ps eps html htm xml xls xlsx ods doc docx odt parquet mat
	gz zst xz bz2 zip tar mp4 m4v mov mkv webm ts m2ts avi y4m yuv m3u8 mpd`)

func (d *destination) extension() string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(d.path.value), "."))
}

// checkExtension refuses a name that promises what the command cannot write,
// unless --format says what is wanted.
func (d *destination) checkExtension() error {
	advice := "name a text file"
	if d.chosen != nil {
		if d.chosen.given || slices.Contains(d.chosen.choices, d.extension()) {
			return nil
		}
		advice = "use ." + strings.Join(d.chosen.choices[1:], ", .") + " or .txt"
		if !slices.Contains(d.chosen.choices, string(chartFormat)) {
			advice += "; vbrtui report draws charts as SVG"
		}
	}
	if slices.Contains(notText, d.extension()) {
		return fmt.Errorf("will not write %s: this command makes no .%s file: %s", d.path.value, d.extension(), advice)
	}
	return nil
}

// An output is where and how a command prints its table.
type output struct{ *destination }

// chartFormat is a format of the commands that can draw their result.
const chartFormat figure.Format = "svg"

func outputFlags(fs *pflag.FlagSet) output {
	return formatFlags(fs, "table (the default), csv or json", "write to FILE; .csv and .json set the format")
}

func chartOutputFlags(fs *pflag.FlagSet) output {
	return formatFlags(fs, "table (the default), csv, json, or svg for a chart", "write to FILE; .csv, .json and .svg set the format", chartFormat)
}

func formatFlags(fs *pflag.FlagSet, formatUsage, outputUsage string, more ...figure.Format) output {
	chosen := choice(fs, "format", "NAME", "", formatUsage, "format", append([]figure.Format{figure.ForPeople, figure.CSV, figure.JSON}, more...))
	o := output{destinationFlag(fs, outputUsage)}
	o.chosen = chosen
	return o
}

func (o output) format() figure.Format {
	switch {
	case o.chosen.given:
		return o.chosen.value
	case slices.Contains(o.chosen.choices, o.extension()):
		return figure.Format(o.extension())
	}
	return figure.ForPeople
}

func (o output) wantsChart() bool { return o.format() == chartFormat }

// write says so where a file's name might promise more than a table for people.
func (o output) write(ctx context.Context, con *console, fill func(io.Writer) error) error {
	if !o.chosen.given && o.format() == figure.ForPeople && !slices.Contains([]string{"", "txt", "text", "table", "log", "out", "toml"}, o.extension()) {
		con.note("%s gets plain text for people, as .%s is no format of ours; for data, use .csv, .json or --format", o.path.value, o.extension())
	}
	return o.destination.write(ctx, con, fill)
}

func (o output) print(ctx context.Context, con *console, t figure.Table) error {
	return o.write(ctx, con, func(w io.Writer) error { return t.Write(w, o.format()) })
}

package main

import (
	"context"
	"io"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/textplot"
)

// A result is a table, and the charts that may go above it.
type result struct {
	table  figure.Table
	charts []figure.Chart
}

// A plotting is the --plot flag. The zero value is a command without one.
type plotting struct {
	asked *bool
	ascii *bool // the command's --ascii, if it has one
}

// plotFlag declares --plot, whose help says what is drawn.
func plotFlag(fs *pflag.FlagSet, what string) plotting {
	return plotting{asked: fs.Bool("plot", false, "draw "+what+" above the table")}
}

func (p plotting) print(ctx context.Context, con *console, out output, r result) error {
	asked := p.asked != nil && *p.asked
	if asked && out.format() != figure.ForPeople {
		con.note("--plot is ignored: it goes with the table for people, and not with CSV or JSON")
		asked = false
	}
	if !asked {
		return out.print(ctx, con, r.table)
	}
	page := con.stdout
	if out.isFile() {
		page = io.Discard // no terminal, so no colour
	}
	look := textplot.Fit(page)
	look.ASCII = look.ASCII || p.ascii != nil && *p.ascii
	return out.write(ctx, con, func(w io.Writer) error { return r.write(w, look) })
}

// write prints r for people.
func (r result) write(w io.Writer, look textplot.Options) error {
	if err := look.Write(w, r.charts...); err != nil {
		return err
	}
	return r.table.Write(w, figure.ForPeople)
}

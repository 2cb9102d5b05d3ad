package main

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/vbrtui/vbrtui/internal/analysis/check"
	"github.com/vbrtui/vbrtui/internal/analysis/inputs"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/internal/view/textplot"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// An overview stands in for the interactive view where that cannot be shown.
type overview struct {
	con     *console
	in      input
	compare comparison
	verdict *check.Request // nil unless one is asked for
	ascii   bool

	gap     string // before the next table
	failed  bool   // some file has late frames
	written error  // the first failure to write, after which there is no point in going on
}

func (o *overview) print(ctx context.Context, operands []string) error {
	why, cure := "no terminal", "over SSH, use ssh -t"
	if isTerminal(o.con.stdout) {
		why, cure = "TERM is dumb", "set TERM, say to xterm,"
	}
	if len(operands) == 0 {
		return fmt.Errorf("no FILE was given, and there is no terminal that can show the picker (%s); see vbrtui --help", strings.TrimSuffix(cure, ","))
	}
	list, err := o.in.list(ctx, o.con, operands, nil)
	if err != nil {
		return err
	}
	o.con.note("%s, so here is the report; %s for the interactive view", why, cure)
	var fault error
	for _, source := range list {
		err := o.printOne(ctx, source)
		if fatal := cmp.Or(ctx.Err(), o.written); fatal != nil {
			return fatal
		}
		if err != nil {
			o.con.complain(err)
			fault = errReported
		}
	}
	return cmp.Or(fault, failedUnless(!o.failed))
}

// printOne prints the analysis before it starts the comparison, which takes far longer.
func (o *overview) printOne(ctx context.Context, source inputs.Input) error {
	t, err := o.in.load(ctx, o.con, source)
	if err != nil {
		return err
	}
	if o.verdict != nil {
		if err := o.printVerdict(ctx, t); err != nil {
			return inFile(source.Name, err)
		}
	}
	analysis, err := tables.AnalysisRecord(source.Name, t, o.compare.model.value())
	if err != nil {
		return inFile(source.Name, err)
	}
	if o.write(result{table: tables.InReadingOrder(analysis)}); o.written != nil {
		return o.written
	}
	compared, err := o.compare.run(ctx, o.con, t)
	if err != nil {
		return inFile(source.Name, err)
	}
	compared.table.Title = ""
	if bins, err := t.Bins(unit.Span{Time: time.Second}); err == nil { // else it is too long to chart by the second
		compared.charts = append([]figure.Chart{bitrateChart("1s", bins)}, compared.charts...)
	}
	o.write(compared)
	return nil
}

func (o *overview) printVerdict(ctx context.Context, t *trace.Trace) error {
	r, err := check.Run(ctx, t, *o.compare.checkOf(t, o.verdict))
	if err != nil {
		return withLimitsAdvice(err)
	}
	least, err := r.Least(ctx)
	if err != nil {
		return err
	}
	o.failed = o.failed || !r.Passes()
	o.write(result{table: tables.Check(r, least)})
	return nil
}

func (o *overview) write(r result) {
	look := textplot.Fit(o.con.stdout)
	look.ASCII = look.ASCII || o.ascii
	fmt.Fprint(o.con.stdout, o.gap)
	o.gap, o.written = "\n", cmp.Or(o.written, r.write(o.con.stdout, look))
}

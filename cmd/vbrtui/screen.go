package main

import (
	"context"
	"errors"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/tui"
)

// screenFlags say how the interactive view uses the terminal.
type screenFlags struct {
	ascii, mouse *bool
	charts       *setting[string]
}

func screenOptions(fs *pflag.FlagSet) screenFlags {
	return screenFlags{
		ascii:  fs.Bool("ascii", false, "draw in ASCII alone, as where the locale is not UTF-8"),
		charts: choice(fs, "charts", "STYLE", "braille", "draw curves in braille dots, or in lines where the font has none", "chart style", []string{"braille", "lines"}),
		mouse:  fs.Bool("mouse", false, "click and scroll in the interactive view"),
	}
}

func (f screenFlags) value() tui.Look {
	return tui.Look{ASCII: *f.ascii, Lines: f.charts.value == "lines", Mouse: *f.mouse}
}

func followFlag(fs *pflag.FlagSet) *bool {
	return fs.Bool("follow", false, "keep reading files that are still being written")
}

// needTerminal lets --tui be refused before a long simulation rather than after.
func needTerminal(con *console) error {
	if !canShowScreens(con.stdout) {
		return errors.New("--tui needs a terminal on standard output; over SSH, use ssh -t")
	}
	return nil
}

// showSweep opens the result of a simulation. No export replaces one of the inputs.
func showSweep(ctx context.Context, con *console, sweep figure.Sweep, inputs []string, look screenFlags) error {
	if err := needTerminal(con); err != nil {
		return err
	}
	return tui.RunSweep(ctx, sweep, inputs, look.value())
}

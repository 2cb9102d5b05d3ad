package main

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/caching/cdn"
	"github.com/vbrtui/vbrtui/internal/analysis/trials"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/sweeps"
)

func init() {
	register(command{
		name:     "cdn",
		rank:     120,
		operands: "[SCENARIO]",
		summary:  "simulate layered video over edge servers",
		about: `Viewers fetch the layers of a scalable video from edge servers that are short of
storage and bandwidth. It ranks four sets of mechanisms over a range of loads:

  none        pieces stay where they were first put
  reallocate  take a layer back from one viewer to let another in
  place       copy pieces that are in demand, and delete those that are not
  all         both

SCENARIO is a TOML file, and flags override it. Without one this runs the
set-up of the paper behind it (docs/cdn.md). The paper gives no PSNR for the
layers: unless you set videos.psnr_db, it rests on placeholders of ours.`,
		examples: []string{
			"vbrtui cdn",
			"vbrtui cdn --users 150,300 --edge-rate 10M --runs 10",
			"vbrtui cdn --metric satisfaction,mean_wait_s -o figure.svg",
			"vbrtui cdn --tui",
			"vbrtui cdn --print-scenario -o mine.toml",
			"vbrtui cdn mine.toml --set users.retry=5s -o results.csv",
			"vbrtui cdn --jsvm trace.txt --fps 30 --storage 30MB",
		},
		setup: setupCDN,
	})
}

// cdnShortcuts are the flags that stand for a key of the scenario.
var cdnShortcuts = []struct{ flag, placeholder, key, usage string }{
	{"users", "A,B", "users.count", "numbers of viewers to sweep"},
	{"edge-rate", "X,Y", "edges.rate", "rates of each edge to sweep, such as 40M,10M"},
	{"mechanisms", "A,B", "mechanisms", "some of none, reallocate, place and all"},
	{"edges", "N", "edges.count", "number of edge servers"},
	{"storage", "SIZE", "edges.storage", "storage of each edge, such as 8.5MB"},
	{"jsvm", "FILE", "videos.jsvm", "take the layers' rates from a JSVM packet trace"},
	{"fps", "RATE", "videos.fps", "frames a second of that trace"},
}

func setupCDN(fs *pflag.FlagSet) action {
	var overrides []cdn.Override
	for _, s := range cdnShortcuts {
		flag := option(fs, s.flag, s.placeholder, "", s.usage, func(text string) (string, error) {
			if text == "" {
				return "", errors.New("needs a value")
			}
			overrides = append(overrides, cdn.Override{Flag: "--" + s.flag, Key: s.key, Value: text})
			return text, nil
		})
		flag.isList = strings.Contains(s.placeholder, ",")
		switch s.flag {
		case "mechanisms":
			flag.among("none", "reallocate", "place", "all")
		case "jsvm":
			flag.naming(filePath)
		}
	}
	sets := setOption(fs)
	flags := sweepOptions(fs, sweeps.CDNMetrics())
	return func(ctx context.Context, con *console, operands []string) error {
		for _, o := range *sets {
			overrides = append(overrides, cdn.Override(o))
		}
		scenario, err := readCDNScenario(ctx, con, operands, overrides)
		if err != nil {
			return err
		}
		for _, note := range scenario.Notes {
			con.note("%s", note)
		}
		inputs := slices.Concat(operands, scenario.Traces)
		if *flags.printScenario {
			if err := flags.protect(inputs...); err != nil {
				return err
			}
			return flags.printText(ctx, con, scenario.String())
		}
		return flags.run(ctx, con, inputs, func(plan trials.Plan) (*sweeps.Outcome, error) {
			results, err := trials.CDN(ctx, plan, scenario)
			if err != nil {
				return nil, err
			}
			// CSV and JSON have no room for remarks, and this one must not be missed.
			if scenario.PlaceholderPSNR() && flags.format() != figure.ForPeople && !flags.wantsChart() {
				con.note("psnr_db rests on our placeholders: the paper gives no PSNR for its layers")
			}
			return sweeps.CDN(scenario, results), nil
		})
	}
}

func readCDNScenario(ctx context.Context, con *console, operands []string, overrides []cdn.Override) (*cdn.Scenario, error) {
	if len(operands) == 0 {
		return cdn.Read(ctx, "", strings.NewReader(""), overrides...)
	}
	file, err := openScenario(ctx, con, operands[0])
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return cdn.Read(ctx, notation.InputName(operands[0]), file, overrides...)
}

package main

import (
	"context"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

func init() {
	register(command{
		name: "allocate", rank: 100, operands: "FILE...",
		summary: "the best split of one proxy's disk over several videos",
		about: `Minimises the weighted sum of the rates reserved for the videos, exactly, and
says what that saves over a split in proportion to size. With --algo staging it
minimises the weighted sum of the cut-off rates instead.`,
		examples: []string{
			"vbrtui allocate a.mp4 b.mp4 c.mp4 --cache 500MB --weights 3,1,1",
			"vbrtui allocate films/*.mkv --cache 5% --algo staging -o split.csv",
		},
		setup: setupAllocate,
	})
}

func setupAllocate(fs *pflag.FlagSet) action {
	disk := option(fs, "cache", "SIZE", "", "the proxy's disk: 500MB, or 5% of all the videos", notation.ParseBudget).doubting(bareBudget)
	weights := option(fs, "weights", "LIST", "", "how much each file's rate counts (default 1 each)", listOf(notation.ParseNumber)).repeatable()
	by := choice(fs, "algo", "NAME", string(caching.Bound), "bound or staging", "algorithm", []caching.Algorithm{caching.Bound, caching.Staging})
	m, in, out := modelFlags(fs), inputFlags(fs), outputFlags(fs)
	in.typesUnused = true

	type claimant struct {
		path  string
		size  unit.Bits
		video caching.Video
	}
	return func(ctx context.Context, con *console, operands []string) error {
		if err := required(fs, "cache"); err != nil {
			return err
		}
		list, err := in.list(ctx, con, operands, out.destination)
		if err != nil {
			return err
		}
		if weights.given && len(weights.value) != len(list) {
			return fmt.Errorf("--weights: %s for %s", notation.Plural(len(weights.value), "weight"), notation.Plural(len(list), "file"))
		}
		claimants, fault := eachInput(ctx, con, in, list, func(i int, t *trace.Trace) (claimant, error) {
			planner, err := caching.NewPlanner(t, caching.Options{Model: m.value()})
			c := claimant{list[i].Name, t.Total(), caching.Video{Planner: planner, Weight: 1}}
			if weights.given {
				c.video.Weight = weights.value[i]
			}
			return c, err
		})
		if len(claimants) == 0 {
			return fault
		}
		var files []string
		var videos []caching.Video
		var total unit.Bits
		for _, c := range claimants {
			files, videos, total = append(files, c.path), append(videos, c.video), total+c.size
		}
		split, err := caching.Allocate(ctx, videos, disk.value.Of(total), by.value)
		if err != nil {
			return err
		}
		if split.Disk > disk.value.Of(total) {
			con.note("--cache was raised to %s, which the --prefix frames take", notation.Size(split.Disk))
		}
		if err := out.print(ctx, con, tables.Allocation(files, videos, split, by.value)); err != nil {
			return err
		}
		return fault
	}
}

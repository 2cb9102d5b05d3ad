package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/smoothing"
)

func init() {
	register(command{
		name: "smooth", rank: 80, operands: "FILE",
		summary: "the steadiest sending schedule that a client buffer allows",
		about: `Each row is a run at one rate; playback starts at 0, so the first starts at
minus the delay. No schedule has a lower peak or variance (Salehi and others).`,
		examples: []string{"vbrtui smooth film.mp4 --buffer 2MB", "vbrtui smooth film.mp4 --buffer 512KiB --delay 2s -o runs.csv"},
		setup:    setupSmooth,
	})
}

func setupSmooth(fs *pflag.FlagSet) action {
	buffer := option(fs, "buffer", "SIZE", "", "the client's buffer: 4MB, 800kbit", notation.ParseSize).doubting(bareBuffer)
	m := modelFlags(fs)
	check := func() error { return required(fs, "buffer") }
	return tableAction(fs, check, func(_ context.Context, j job) (figure.Table, error) {
		schedule, err := smoothing.Smooth(j.trace, m.value(), nil, buffer.value)
		if small, ok := errors.AsType[*smoothing.BufferTooSmallError](err); ok {
			return figure.Table{}, failure(fmt.Sprintf("%s: no schedule exists: %s; it would take --buffer %s",
				notation.InputName(j.path), tables.TooLarge(j.trace, small, buffer.value), notation.SpellSize(small.Size)))
		} else if errors.Is(err, smoothing.ErrNoFiniteRate) {
			return figure.Table{}, failure(inFile(j.path, err).Error())
		} else if err != nil {
			return figure.Table{}, err
		}
		return tables.Schedule(j.trace, schedule), nil
	})
}

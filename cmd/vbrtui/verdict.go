package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/internal/analysis/check"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// ffmpegFlags are those that also work as ffmpeg spells them.
var ffmpegFlags = []string{"maxrate", "bufsize", "maxrate:v", "bufsize:v"}

// A verdict is the flags that say what to hold an encode to. It shares --rate,
// --buffer and the model with the rest of its command.
type verdict struct {
	rate             *setting[unit.Rate]
	buffer           *setting[unit.Bits]
	model            model
	maxrate, bufsize *setting[unit.Bits]
	fill             *setting[float64]
	stored           *bool
}

func verdictFlags(fs *pflag.FlagSet, rate *setting[unit.Rate], buffer *setting[unit.Bits], m model) verdict {
	v := verdict{
		rate: rate, buffer: buffer, model: m,
		maxrate: option(fs, "maxrate", "BITS", "", "--rate as ffmpeg reads it: 400k, 8M", notation.ParseFFmpegBits),
		bufsize: option(fs, "bufsize", "BITS", "", "--buffer as ffmpeg reads it, in bits: 800k, 16M", notation.ParseFFmpegBits),
		fill: option(fs, "fill", "SHARE", "", "how full the buffer is when playback starts "+
			"(default: by the HRD's delay with its limits, else 0.9 or a frame's worth of the rate)", parseFill),
		stored: fs.Bool("stored", false, "count the sizes as stored, and not as the encoder did"),
	}
	for _, name := range []string{"maxrate", "bufsize"} {
		fs.AddFlag(&pflag.Flag{Name: name + ":v", Value: fs.Lookup(name).Value, Hidden: true})
	}
	return v
}

func parseFill(text string) (float64, error) {
	share, err := notation.ParseNumber(text)
	if err == nil && share > 1 {
		return 0, fmt.Errorf("%q is more than full: give a share from 0 to 1, or a percentage", text)
	}
	return share, err
}

// settle folds ffmpeg's spellings into --rate and --buffer, and returns what is asked.
func (v verdict) settle() (check.Request, error) {
	switch {
	case v.fill.given && v.model.delay.given:
		return check.Request{}, errors.New("--fill and --delay both say when playback starts: give one")
	case v.maxrate.given && v.rate.given:
		return check.Request{}, errors.New("--maxrate and --rate both give the rate: give one")
	case v.bufsize.given && v.buffer.given:
		return check.Request{}, errors.New("--bufsize and --buffer both give the buffer: give one")
	}
	bare := v.buffer.given && bareBuffer(v.buffer.text) != ""
	if v.maxrate.given {
		v.rate.value, v.rate.given = unit.Rate(v.maxrate.value), true
	}
	if v.bufsize.given {
		v.buffer.value, v.buffer.given = v.bufsize.value, true
	}
	request := check.Request{
		Link:      smoothing.Link{Model: v.model.value(), Rate: v.rate.value, Buffer: v.buffer.value, StartFill: v.fill.value},
		OwnLimits: !v.rate.given && !v.buffer.given, AutoStart: !v.fill.given && !v.model.delay.given,
		Stored: *v.stored, MaybeBits: bare,
	}
	if !v.model.delay.given {
		request.Delay = unit.Span{}
	}
	return request, nil
}

// bothOrNeither refuses one limit without the other. Call it after settle.
func (v verdict) bothOrNeither() error {
	const orElse = "; or give neither, for the stream's own limits"
	switch {
	case v.rate.given && !v.buffer.given:
		return errors.New("a rate needs a buffer: add --bufsize BITS or --buffer SIZE" + orElse)
	case v.buffer.given && !v.rate.given:
		return errors.New("a buffer needs a rate: add --maxrate BITS or --rate RATE" + orElse)
	}
	return nil
}

// An optionalVerdict is a verdict for a command that gives one only if asked.
type optionalVerdict struct {
	verdict
	asked *bool
}

func optionalVerdictFlags(fs *pflag.FlagSet, c comparison) optionalVerdict {
	asked := fs.Bool("check", false, "give the verdict of vbrtui check, which the next four flags imply")
	return optionalVerdict{verdictFlags(fs, c.link.rate, c.link.buffer, c.model), asked}
}

// request returns nil if no verdict is asked for. Call it before reading the comparison's flags.
func (v optionalVerdict) request() (*check.Request, error) {
	request, err := v.partial()
	if request == nil {
		return nil, err
	}
	return request, cmp.Or(err, v.bothOrNeither())
}

// partial is request for a command that can find a limit which is left out.
func (v optionalVerdict) partial() (*check.Request, error) {
	if !*v.asked && !*v.stored && !v.fill.given && !v.maxrate.given && !v.bufsize.given {
		return nil, nil
	}
	request, err := v.settle()
	return &request, err
}

// withLimitsAdvice says what to do about a stream that has no limits.
func withLimitsAdvice(err error) error {
	if errors.Is(err, check.ErrNoLimits) {
		return fmt.Errorf("%w; give --maxrate and --bufsize, or --rate and --buffer", err)
	}
	return err
}

// checkOf returns a request, if there is one, with the cache that check would
// give t: the budget, where only one was given.
func (c comparison) checkOf(t *trace.Trace, request *check.Request) *check.Request {
	budgets := c.givenBudgets()
	if request == nil || len(budgets) != 1 {
		return request
	}
	cached := *request
	cached.Cache = budgets[0].Of(t.Total())
	return &cached
}

// Package check gives the verdict on an encode: whether it plays within a rate
// and a buffer, where it stalls, and what it would take.
//
// The arithmetic is that of [smoothing.Link]. This package chooses what goes
// into it: the sizes that the encoder counted, the limits that the stream
// declares, and how playback starts. The command, reports and the Plan screen
// all come here, so that they cannot disagree.
package check

import (
	"cmp"
	"context"

	"github.com/vbrtui/vbrtui/internal/media/codec"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Request says what to hold a video to.
type Request struct {
	smoothing.Link

	OwnLimits bool // take the rate and buffer from the stream
	AutoStart bool // start as the stream or an encoder would, and not by the link's Delay or StartFill
	Stored    bool // count the sizes as stored, which a link carries

	// MaybeBits says that the buffer was a bare number: bytes to us, but bits to ffmpeg.
	MaybeBits bool
}

// A Result is a verdict and its grounds.
type Result struct {
	Request Request
	Trace   *trace.Trace   // with the sizes that were counted
	Link    smoothing.Link // as it was played
	From    Origin

	*smoothing.Playback
	Stalls []Stall

	Facts      codec.Facts // zero unless the payloads were read
	Recounted  bool        // Trace has the encoder's sizes
	HRDStart   bool        // playback starts after the HRD's own delay
	LateAsBits int         // on a pass: how many frames are late if a bare buffer meant bits
	LateStored int         // on a pass: how many are late with the sizes as stored
	NeedsFull  bool        // on a failure: it would pass from a full buffer, and the start was assumed
	Excused    int         // frames that are late only by filler that their encoder wrote past its buffer

	encode encode
}

// Passes reports whether no frame is late.
func (r *Result) Passes() bool { return len(r.Late) == 0 }

// Resolve returns the sizes and the link that [Run] would play.
func Resolve(t *trace.Trace, request Request) (*trace.Trace, smoothing.Link, error) {
	r, err := prepare(t, request)
	if err != nil {
		return nil, smoothing.Link{}, err
	}
	return r.Trace, r.Link, nil
}

func prepare(t *trace.Trace, request Request) (*Result, error) {
	e := newEncode(t, request.Stored)
	r := &Result{Request: request, Trace: e.trace, Link: request.Link, From: Flags, Facts: e.facts, Recounted: e.trace != t, encode: e}
	if request.OwnLimits {
		var limits codec.Limits
		if limits, r.From = e.limits(); r.From == "" {
			return nil, noLimits(t, e.facts)
		}
		r.Link.Rate, r.Link.Buffer = limits.Rate, limits.Buffer
	}
	if request.AutoStart {
		r.Link.Delay = unit.Span{}
		r.Link.StartFill, r.HRDStart = e.startFill(r.Link, r.From)
	}
	return r, nil
}

// Run plays t as asked. It can count as the encoder did, and find the stream's
// own limits, only if t was loaded with [trace.Options].Inspect.
func Run(ctx context.Context, t *trace.Trace, request Request) (*Result, error) {
	r, err := prepare(t, request)
	if err != nil {
		return nil, err
	}
	if r.Playback, err = r.Link.Play(r.Trace); err != nil {
		return nil, err
	}
	if !r.Passes() {
		if err := r.excuseFiller(); err != nil {
			return nil, err
		}
	}
	r.Stalls = Stalls(r.Trace, r.Late)
	if r.Passes() {
		err = r.doubtPass(ctx, t)
	} else {
		err = r.doubtFailure()
	}
	return r, cmp.Or(err, ctx.Err())
}

// doubtFailure tries another start, since x264 does not record its own.
func (r *Result) doubtFailure() error {
	if !r.Request.AutoStart || r.HRDStart {
		return nil
	}
	full := r.Link
	full.StartFill = 1
	other, err := full.Play(r.Trace)
	r.NeedsFull = err == nil && len(other.Late) == 0
	return err
}

// doubtPass finds the other readings of a request under which a pass would fail.
func (r *Result) doubtPass(ctx context.Context, stored *trace.Trace) error {
	if inBits := r.Request; inBits.MaybeBits {
		inBits.MaybeBits, inBits.Buffer = false, inBits.Buffer/unit.Byte
		other, err := Run(ctx, stored, inBits)
		if err != nil {
			return err
		}
		r.LateAsBits = len(other.Late)
	}
	if r.Recounted {
		other, err := r.Link.Play(stored)
		if err != nil {
			return err
		}
		r.LateStored = len(other.Late)
	}
	return nil
}

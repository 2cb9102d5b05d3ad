package charts

import (
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
)

// A Delivery is a stream with something cached, or nothing, and the name that
// a legend gives it: "uncached", say.
type Delivery struct {
	Name string
	*smoothing.Analysis
}

// Slope charts the slope function of each delivery. Each adds two marks, in
// this order: its CBR rate as a line, and t_peak as a point.
func Slope(t *trace.Trace, deliveries ...Delivery) figure.Chart {
	c := figure.Chart{
		Title: "Slope function: the rate that gets each frame there on time",
		X:     timeAxis, Y: figure.Axis{Label: "slope", Kind: figure.KindRate},
	}
	for _, d := range deliveries {
		c.Series = append(c.Series, perFrame(t, d.Name, figure.Line, func(k int) float64 { return float64(d.Slope(k)) }))
		c.Marks = append(c.Marks,
			level("CBR "+notation.RateUp(d.Rate), float64(d.Rate)),
			atFrame(t, "t_peak", d.PeakFrame, float64(d.Rate)))
	}
	return c
}

// Buffer charts what the client holds in each delivery, at its CBR rate. Each
// adds two marks, in this order: its client buffer as a line, and t_max as a point.
func Buffer(t *trace.Trace, deliveries ...Delivery) figure.Chart {
	c := figure.Chart{Title: "What the client holds at the CBR rate", X: timeAxis, Y: bufferAxis}
	for _, d := range deliveries {
		c.Series = append(c.Series, perFrame(t, d.Name, figure.Line, func(k int) float64 { return d.Fill(k).Bytes() }))
		c.Marks = append(c.Marks,
			level("buffer "+notation.SizeUp(d.Buffer), d.Buffer.Bytes()),
			atFrame(t, "t_max", d.BufferFrame, d.Buffer.Bytes()))
	}
	return c
}

// atFrame returns a point at frame k, labelled with its time.
func atFrame(t *trace.Trace, label string, k int, y float64) figure.Mark {
	decimals := 0
	if t.Duration() < 60 {
		decimals = 2
	}
	return figure.Mark{Label: label + " " + notation.Clock(t.Time(k), decimals), X: float64(t.Time(k)), Y: y}
}

// TradeOff charts the least rate against the buffer, from links whose buffers
// grow. Any chosen links are marked.
func TradeOff(curve []smoothing.Link, chosen ...smoothing.Link) figure.Chart {
	c := figure.Chart{
		Title: "The least link rate for each client buffer",
		X:     bufferAxis, Y: figure.Axis{Label: "link rate", Kind: figure.KindRate},
		Series: []figure.Series{{Name: "least rate", Len: len(curve), At: func(i int) (float64, float64) {
			return curve[i].Buffer.Bytes(), float64(curve[i].Rate)
		}}},
	}
	for _, l := range chosen {
		label := notation.RateUp(l.Rate) + " with " + notation.SizeUp(l.Buffer)
		c.Marks = append(c.Marks, figure.Mark{Label: label, X: l.Buffer.Bytes(), Y: float64(l.Rate)})
	}
	return c
}

// Schedule charts an optimal schedule over the stream's own bitrate. The
// schedule starts before the first frame, by the delay.
func Schedule(stream Stream, s smoothing.Schedule) figure.Chart {
	schedule := steps("optimal schedule", len(s), func(i int) (from, to, y float64) {
		return float64(s[i].Start), float64(s[i].End), float64(s[i].Rate)
	})
	return figure.Chart{
		Title: "The steadiest way to send it", X: timeAxis, Y: bitrateAxis,
		Series: []figure.Series{stream.series(), schedule},
		Marks:  []figure.Mark{level("peak "+notation.RateUp(s.Peak()), float64(s.Peak()))},
	}
}

// Fill charts the client's buffer over a limited link. Any late frames make a
// second series, of points at zero.
func Fill(t *trace.Trace, l smoothing.Link, played *smoothing.Playback) figure.Chart {
	c := figure.Chart{
		Title: "What the client holds on a paced link of " + notation.RateUp(l.Rate), X: timeAxis, Y: bufferAxis,
		Series: []figure.Series{perFrame(t, "fill", figure.Line, func(k int) float64 { return played.Fill[k].Bytes() })},
	}
	if l.Buffer != smoothing.Unlimited {
		c.Marks = append(c.Marks, level("buffer "+notation.SizeUp(l.Buffer), l.Buffer.Bytes()))
	}
	if late := played.Late; len(late) > 0 {
		c.Series = append(c.Series, figure.Series{
			Name: notation.Plural(len(late), "late frame"), Style: figure.Points, Len: len(late),
			At: func(i int) (float64, float64) { return float64(t.Time(late[i].Frame)), 0 },
		})
	}
	return c
}

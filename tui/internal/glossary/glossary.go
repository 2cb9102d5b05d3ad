// Package glossary explains the terms on screen in plain words, for the help.
package glossary

import (
	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// Terms explains the words that the screens use.
func Terms() []widget.Entry {
	terms := []widget.Entry{
		{Term: "delay", Text: "how long before playback the server starts to send"},
		{Term: "slope", Text: "all the data up to a frame, over the time there is to send it"},
		{Term: "CBR rate", Text: "the slowest steady link that keeps up: the greatest slope"},
		{Term: "t_peak", Text: "where the slope is greatest: the end of the passage to blame"},
		{Term: "buffer", Text: "the most that the client holds when sent the CBR rate without a pause"},
		{Term: "t_max", Text: "when the client holds that much"},
		{Term: "paced", Text: "the buffer that is enough if the sender may pause"},
		{Term: "cache", Text: "what a proxy near the client holds, and the link need not carry"},
		{Term: "stall", Text: "a frame that is not all there when it is due"},
		{Term: "margin", Text: "the least video that the client ever has in hand on the paced link"},
		{Term: "GOP", Text: "an I frame and the frames up to the next"},
		{},
		{Term: "Algorithms, by what they cache"},
	}
	for _, a := range caching.Algorithms() {
		terms = append(terms, widget.Entry{Term: string(a), Text: a.Summary()})
	}
	return terms
}

package main

import (
	"fmt"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A model is the flags that say how delivery starts.
type model struct {
	delay  *setting[unit.Span]
	prefix *setting[int]
}

func modelFlags(fs *pflag.FlagSet) model {
	return model{
		delay:  option(fs, "delay", "TIME", "1s", "how long before playback the server starts: 1s, 500ms, 5f", notation.ParseSpan),
		prefix: option(fs, "prefix", "N", "", "always cache the first N frames", notation.ParseCount),
	}
}

func (m model) value() smoothing.Model {
	return smoothing.Model{Delay: m.delay.value, Prefix: m.prefix.value}
}

// A pacedLink is the flags for the link that scb works on.
type pacedLink struct {
	rate   *setting[unit.Rate]
	buffer *setting[unit.Bits]
}

func pacedLinkFlags(fs *pflag.FlagSet) pacedLink {
	return pacedLink{
		rate:   option(fs, "rate", "RATE", "", "the paced link's rate, for scb and margins (default: the mean)", notation.ParseRate),
		buffer: option(fs, "buffer", "SIZE", "", "its client buffer (default: 30 s at that rate)", notation.ParseBuffer).doubting(bareBuffer),
	}
}

func (l pacedLink) given() bool { return l.rate.given || l.buffer.given }

func (l pacedLink) options(m model) caching.Options {
	return caching.Options{Model: m.value(), Rate: l.rate.value, Buffer: l.buffer.value}
}

// parseAlgorithm reads the name of one of the valid algorithms.
func parseAlgorithm(valid ...caching.Algorithm) func(string) (caching.Algorithm, error) {
	return parseChoice("algorithm", valid)
}

// algorithmHelp lists the algorithms for a command's help.
func algorithmHelp() string {
	help := "Algorithms:"
	for _, a := range caching.Algorithms() {
		help += fmt.Sprintf("\n  %-11s %s", a, a.Summary())
	}
	return help
}

// acceptModelFlags lets a command that has no use for the model take its flags,
// so that a script can pass the same ones to every command.
func acceptModelFlags(fs *pflag.FlagSet) {
	modelFlags(fs)
	fs.Lookup("delay").Hidden, fs.Lookup("prefix").Hidden = true, true
}

// Package notation reads and writes quantities as people spell them, so that
// the command line, the TUI and scenario files all agree.
//
// Prefixes are decimal (k = 1000) unless written as Ki, Mi and so on. Numbers
// are read exactly: "29.97" is 2997/100 and "010" is ten.
package notation

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/unit"
)

var quantity = text.Pattern(`^(-?)\+?((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,2})?)\s*(.*)$`)

// split parts s into an exact number and whatever follows it. Errors cite hint
// as the way to write one.
func split(s, hint string) (*big.Rat, string, error) {
	m := quantity().FindStringSubmatch(strings.TrimSpace(s))
	if m == nil {
		return nil, "", misspelt(s, hint)
	}
	if m[1] != "" {
		return nil, "", fmt.Errorf("%q is negative", s)
	}
	n, ok := new(big.Rat).SetString(m[2])
	if !ok {
		return nil, "", misspelt(s, hint)
	}
	return n, m[3], nil
}

func misspelt(s, hint string) error { return fmt.Errorf("%q is not %s", s, hint) }

// cutPrefix takes a multiplier such as "k" or "Mi" off the front of suffix.
func cutPrefix(suffix string) (factor int64, rest string) {
	if suffix == "" {
		return 1, ""
	}
	power := strings.Index("kmgtp", strings.ToLower(suffix[:1])) + 1
	if power == 0 {
		return 1, suffix
	}
	base, rest := int64(1000), suffix[1:]
	if strings.HasPrefix(strings.ToLower(rest), "i") {
		base, rest = 1024, rest[1:]
	}
	factor = 1
	for range power {
		factor *= base
	}
	return factor, rest
}

// whole returns n·factor rounded down, unless that is above limit.
func whole(s string, n *big.Rat, factor, limit int64) (int64, error) {
	v := new(big.Int).Mul(n.Num(), big.NewInt(factor))
	v.Quo(v, n.Denom())
	if !v.IsInt64() || v.Int64() > limit {
		return 0, fmt.Errorf("%q is too large", s)
	}
	return v.Int64(), nil
}

// ParseRate reads a rate above zero: 2400, 1500k, 2Mbps, 1.5 Mbit/s, 300kB/s.
func ParseRate(s string) (unit.Rate, error) {
	r, err := ParseRateOrZero(s)
	if err == nil && r == 0 {
		return 0, errors.New("a rate must be above zero")
	}
	return r, err
}

// ParseRateOrZero is [ParseRate] where an idle link makes sense.
func ParseRateOrZero(s string) (unit.Rate, error) {
	const hint = "a rate: write it as 2400, 1500k, 2M or 1.5Mbit/s"
	const limit = 1e15
	n, suffix, err := split(s, hint)
	if err != nil {
		return 0, err
	}
	factor, rest := cutPrefix(suffix)
	switch {
	case rest == "B/s" || rest == "Bps":
		factor *= int64(unit.Byte)
	case rest == "" || oneOf(rest, "bps", "b/s", "bit/s", "bits/s", "bit"):
	default:
		return 0, misspelt(s, hint)
	}
	rate, _ := n.Mul(n, big.NewRat(factor, 1)).Float64()
	if rate > limit {
		return 0, fmt.Errorf("%q is too large", s)
	}
	return unit.Rate(rate), nil
}

// ParseSize reads a size: 1500, 1500B, 4MB, 512KiB, 800kbit. It refuses 4M and
// 4Mb, which some tools take for bits and others for bytes.
func ParseSize(s string) (unit.Bits, error) {
	return parseSize(s, "a size: write it as 1500B, 4MB, 512KiB or 800kbit")
}

// ParseBuffer is [ParseSize] for a buffer that must hold something.
func ParseBuffer(s string) (unit.Bits, error) {
	size, err := ParseSize(s)
	if err == nil && size == 0 {
		return 0, errors.New("a buffer must be above zero")
	}
	return size, err
}

func parseSize(s, hint string) (unit.Bits, error) {
	const limit = 1 << 60
	n, suffix, err := split(s, hint)
	if err != nil {
		return 0, err
	}
	factor, rest := cutPrefix(suffix)
	switch {
	case suffix == "" || rest == "B" || oneOf(rest, "byte", "bytes"):
		factor *= int64(unit.Byte)
	case oneOf(rest, "bit", "bits"):
	case rest == "" || rest == "b":
		stem := strings.TrimSuffix(strings.TrimSpace(s), "b")
		return 0, fmt.Errorf("%q could be bytes or bits: write %sB or %sbit", s, stem, stem)
	default:
		return 0, misspelt(s, hint)
	}
	bits, err := whole(s, n, factor, limit)
	return unit.Bits(bits), err
}

// ParseSpan reads a duration: 1s, 500ms, 2min, 1h, 5f (frames), 1:33 or
// 1:02:03. A bare number is seconds.
func ParseSpan(s string) (unit.Span, error) {
	const hint = "a duration: write it as 1s, 500ms or 5f (frames)"
	const limit = 100 * 365 * 24 * time.Hour
	if strings.Contains(s, ":") {
		return parseClock(s)
	}
	n, suffix, err := split(s, hint)
	if err != nil {
		return unit.Span{}, err
	}
	if oneOf(suffix, "f", "frame", "frames") {
		if !n.IsInt() {
			return unit.Span{}, fmt.Errorf("%q is not a whole number of frames", s)
		}
		frames, err := whole(s, n, 1, 1<<31)
		return unit.Span{Frames: frames}, err
	}
	step, ok := map[string]time.Duration{
		"ns": time.Nanosecond, "us": time.Microsecond, "ms": time.Millisecond,
		"": time.Second, "s": time.Second, "sec": time.Second,
		"m": time.Minute, "min": time.Minute, "h": time.Hour, "d": 24 * time.Hour,
	}[strings.ToLower(suffix)]
	if !ok {
		return unit.Span{}, misspelt(s, hint)
	}
	ns, err := whole(s, n, int64(step), int64(limit))
	return unit.Span{Time: time.Duration(ns)}, err
}

var clock = text.Pattern(`^(?:(\d{1,4}):)?(\d{1,5}):([0-5]?\d(?:\.\d+)?)$`)

func parseClock(s string) (unit.Span, error) {
	m := clock().FindStringSubmatch(strings.TrimSpace(s))
	if m == nil {
		return unit.Span{}, misspelt(s, "a time: write it as 1:33 or 1:02:03")
	}
	d, err := time.ParseDuration("0" + m[1] + "h" + m[2] + "m" + m[3] + "s")
	return unit.Span{Time: d}, err
}

// ParseFrameRate reads a frame rate: 25, 29.97 or 30000/1001.
func ParseFrameRate(s string) (unit.FrameRate, error) {
	const hint = "a frame rate: write it as 25, 29.97 or 30000/1001"
	n, suffix, err := split(s, hint)
	if err != nil {
		return unit.FrameRate{}, err
	}
	if rest, ok := strings.CutPrefix(suffix, "/"); ok {
		var den *big.Rat
		if den, suffix, err = split(rest, hint); err != nil || den.Sign() == 0 {
			return unit.FrameRate{}, misspelt(s, hint)
		}
		n.Quo(n, den)
	}
	if suffix != "" && !oneOf(suffix, "fps") {
		return unit.FrameRate{}, misspelt(s, hint)
	}
	perSecond, _ := n.Float64()
	if perSecond < 1e-4 || perSecond > 1e6 {
		return unit.FrameRate{}, fmt.Errorf("%q is not between 0.0001 and 1000000 frames a second", s)
	}
	// A pasted 29.970029970029969 has more digits than a tick count has room for.
	const finest = 1_000_000_000
	if n.Denom().Cmp(big.NewInt(finest)) > 0 {
		n.SetFrac64(int64(perSecond*finest+0.5), finest)
	}
	return unit.FrameRate{Num: n.Num().Int64(), Den: n.Denom().Int64()}, nil
}

// ParseCount reads a whole number of zero or more, in decimal.
func ParseCount(s string) (int, error) {
	n, err := strconv.Atoi(strings.TrimSpace(s))
	if err != nil || n < 0 {
		return 0, misspelt(s, "a whole number of zero or more")
	}
	return n, nil
}

// ParseNumber reads a plain number of zero or more, or a percentage of one.
func ParseNumber(s string) (float64, error) {
	const hint = "a number"
	n, suffix, err := split(s, hint)
	if err != nil {
		return 0, err
	}
	if suffix == "%" {
		n.Quo(n, big.NewRat(100, 1))
	} else if suffix != "" {
		return 0, misspelt(s, hint)
	}
	v, _ := n.Float64()
	if v > 1e100 {
		return 0, fmt.Errorf("%q is too large", s)
	}
	return v, nil
}

func oneOf(s string, words ...string) bool {
	for _, w := range words {
		if strings.EqualFold(s, w) {
			return true
		}
	}
	return false
}

package engine

import (
	"time"

	"github.com/vbrtui/vbrtui/trace/unit"
)

// unlimited is more than any link is asked to carry.
const unlimited unit.Bits = 1 << 62

// carried returns the whole bytes that a rate moves in some time. A rate of 0
// stands for no limit.
func carried(rate unit.Rate, in time.Duration) unit.Bits {
	if rate == 0 {
		return unlimited
	}
	return unit.Bits(min(float64(rate)*in.Seconds(), float64(unlimited))) / unit.Byte * unit.Byte
}

// A link is the origin's connection or the proxy's disk. Since all transfers
// last equally long, they end in the order in which they began, and the load
// can be counted in bits.
type link struct {
	window     time.Duration // how long a transfer lasts; 0 if there is no telling
	limit      unit.Bits
	load, peak unit.Bits
	total      unit.Level

	now       time.Duration
	transfers []transfer
}

type transfer struct {
	until time.Duration
	size  unit.Bits
}

func (l *link) advance(now time.Duration) {
	l.now = now
	for len(l.transfers) > 0 && l.transfers[0].until <= now {
		l.load -= l.transfers[0].size
		l.transfers = l.transfers[1:]
	}
}

func (l *link) room() unit.Bits { return l.limit - l.load }

func (l *link) carry(size unit.Bits) {
	l.total += unit.Level(size)
	if l.window == 0 || size == 0 {
		return
	}
	must(size <= l.room(), "a link was overloaded")
	l.load += size
	l.peak = max(l.peak, l.load)
	if n := len(l.transfers); n > 0 && l.transfers[n-1].until == l.now+l.window {
		l.transfers[n-1].size += size
	} else {
		l.transfers = append(l.transfers, transfer{l.now + l.window, size})
	}
}

// must stops a simulation whose policy has a bug, before it yields a wrong number.
func must(holds bool, fault string) {
	if !holds {
		panic("proxy: " + fault)
	}
}

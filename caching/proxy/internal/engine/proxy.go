package engine

import (
	"hash/crc32"
	"math"
	"time"

	"github.com/vbrtui/vbrtui/caching/workload"
	"github.com/vbrtui/vbrtui/internal/large"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Slot is one version, or one layer, of one segment. Slots are numbered from
// 0, so that a policy can keep its records in slices.
type Slot = int32

// A Proxy is what a policy may see and do.
type Proxy struct {
	*workload.Catalogue
	Config
	Timed bool // requests belong to playbacks that last in time; if not, no rate has a limit

	held           []unit.Bits // by slot: the versions of all segments, then their layers
	used, peakUsed unit.Bits
	origin, disk   link
	reserved       unit.Bits // of the origin link
	prefetched     unit.Level
	peaks          []unit.Rate // by video and then by version
	layerSizes     []unit.Bits // by segment and then by layer

	request Request
	passing []piece // what the current request brought through the proxy
}

type piece struct {
	slot Slot
	size unit.Bits
}

func newProxy(w *workload.Workload, c Config) *Proxy {
	p := &Proxy{Catalogue: &w.Catalogue, Config: c, Timed: w.Segment > 0 && w.Clocked}
	p.origin.limit, p.disk.limit, p.request.access = unlimited, unlimited, unlimited
	if p.Timed {
		p.origin = link{window: w.Segment, limit: carried(c.OriginRate, w.Segment)}
		p.disk = link{window: w.Segment, limit: carried(c.DiskRate, w.Segment)}
		if c.OriginRate > 0 {
			p.reserved = unit.Bits(math.Round(p.origin.limit.Bytes()*c.Reserve)) * unit.Byte
		}
	}
	slots := len(w.Sizes)
	if c.Layered {
		slots, p.peaks, p.layerSizes = 2*slots, w.PeakRates(), p.cutLayers()
	}
	p.held = large.Slice[unit.Bits](slots)
	return p
}

// Videos returns how many there are.
func (p *Proxy) Videos() int { return len(p.Names) }

// Slots returns how many there are.
func (p *Proxy) Slots() int { return len(p.held) }

// Version returns the slot of a segment's version, 0 being the source.
func (p *Proxy) Version(segment int32, version int) Slot {
	return segment*int32(p.Versions) + int32(version)
}

// Layer returns the slot of a segment's layer, 0 being the base.
func (p *Proxy) Layer(segment int32, layer int) Slot {
	return int32(len(p.Sizes)) + p.Version(segment, layer)
}

// Locate returns a slot's segment, and its version or layer.
func (p *Proxy) Locate(s Slot) (segment int32, level int) {
	if int(s) >= len(p.Sizes) {
		s -= int32(len(p.Sizes))
	}
	return s / int32(p.Versions), int(s % int32(p.Versions))
}

// SizeOf returns the space that all of a slot would take. A plain object has
// the size that the current request gives it.
func (p *Proxy) SizeOf(s Slot) unit.Bits {
	if int(s) >= len(p.Sizes) {
		return p.layerSizes[int(s)-len(p.Sizes)]
	}
	if r := &p.request; p.Segment == 0 && s == p.Version(r.Segment, r.Version) {
		return r.Size
	}
	return p.Sizes[s]
}

// Held returns how much of a slot is cached.
func (p *Proxy) Held(s Slot) unit.Bits { return p.held[s] }

// Has reports whether any of a slot is cached.
func (p *Proxy) Has(s Slot) bool { return p.held[s] > 0 }

// Free returns the unused space.
func (p *Proxy) Free() unit.Bits { return p.Capacity - p.used }

// Passing returns how much of a slot the current request has in hand.
func (p *Proxy) Passing(s Slot) unit.Bits {
	for _, piece := range p.passing {
		if piece.slot == s {
			return piece.size
		}
	}
	return 0
}

// CanWrite reports whether some data could be stored now, once there is space.
func (p *Proxy) CanWrite(size unit.Bits) bool { return size <= p.Capacity && size <= p.disk.room() }

// DiskLimit returns what the disk can read and write in a segment's time.
func (p *Proxy) DiskLimit() unit.Bits { return p.disk.limit }

// Keep raises what is cached of a slot to size, out of what is passing.
func (p *Proxy) Keep(s Slot, size unit.Bits) {
	must(size <= p.Passing(s), "a policy kept what the proxy never had")
	p.store(s, size)
}

func (p *Proxy) store(s Slot, size unit.Bits) {
	more := size - p.held[s]
	must(more > 0 && more <= p.Free(), "a policy overfilled the cache")
	p.disk.carry(more)
	p.held[s] = size
	p.used += more
	p.peakUsed = max(p.peakUsed, p.used)
}

// Drop empties a slot.
func (p *Proxy) Drop(s Slot) { p.Shave(s, p.held[s]) }

// Shave takes some of what is cached off the top of a slot.
func (p *Proxy) Shave(s Slot, by unit.Bits) {
	p.held[s] -= by
	p.used -= by
}

// Spare returns what the origin link could take on now, outside its reserve.
func (p *Proxy) Spare() unit.Bits { return max(p.origin.room()-p.reserved, 0) }

// Prefetch fills an empty slot from the origin. It needs Spare, CanWrite and space.
func (p *Proxy) Prefetch(s Slot) {
	size := p.SizeOf(s)
	p.origin.carry(size)
	p.prefetched += unit.Level(size)
	p.store(s, size)
}

// PathRate returns the most that one playback of a video gets from the origin,
// or infinity. It goes by the name, to stay the same when a log is read back.
func (p *Proxy) PathRate(video int32) unit.Rate {
	if len(p.PathRates) == 0 {
		return unit.Rate(math.Inf(1))
	}
	return p.PathRates[crc32.ChecksumIEEE([]byte(p.Names[video]))%uint32(len(p.PathRates))]
}

// Wait returns how long before its start a playback must have begun for one of
// its segments to be on time. That segment plays at the given time into the
// playback, and the path from the origin must carry some bits before it and
// some of its own.
func (p *Proxy) Wait(path unit.Rate, before, own unit.Bits, at time.Duration) float64 {
	first := float64(before) / float64(path)
	last := float64(before+own)/float64(path) - p.Segment.Seconds()
	return (p.OriginDelay - at).Seconds() + max(first, last)
}

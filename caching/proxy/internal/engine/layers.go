package engine

import (
	"math"

	"github.com/vbrtui/vbrtui/trace/unit"
)

// cutLayers sizes the layers so that the lowest n have the quality of the nth
// lowest version, and its size times Inflation(n).
func (p *Proxy) cutLayers() []unit.Bits {
	sizes := make([]unit.Bits, len(p.Sizes))
	for segment := range p.First[p.Videos()] {
		var below unit.Bits
		for l := range p.Versions {
			stack := unit.Bits(math.Round(p.Size(segment, p.Versions-1-l).Bytes()*p.Inflation(l+1))) * unit.Byte
			size := max(stack-below, unit.Byte)
			sizes[p.Version(segment, l)], below = size, below+size
		}
	}
	return sizes
}

// Inflation returns how many times larger some layers are than the version of
// the same quality. It grows evenly from 1, for the base alone.
func (p *Proxy) Inflation(layers int) float64 {
	return 1 + p.Overhead*float64(layers-1)/float64(max(p.Versions-1, 1))
}

// LayerSize returns the size of one layer of a segment.
func (p *Proxy) LayerSize(segment int32, layer int) unit.Bits {
	return p.layerSizes[p.Version(segment, layer)]
}

// Height returns how many layers of a segment are cached, from the base up.
func (p *Proxy) Height(segment int32) int {
	n := 0
	for n < p.Versions && p.Has(p.Layer(segment, n)) {
		n++
	}
	return n
}

// fitLayers works out what the viewer's link can take. Whole layers must fit
// the video's busiest segment, so that the link alone causes no flicker.
func (p *Proxy) fitLayers(r *Request) {
	r.Layers, r.Ceiling = 0, 0
	for l := range p.Versions - r.Version {
		r.Ceiling += p.LayerSize(r.Segment, l)
		busiest := float64(p.peaks[int(r.Video)*p.Versions+p.Versions-1-l]) * p.Segment.Seconds() * p.Inflation(l+1)
		const rounding = float64(unit.Byte)
		if r.Layers == l && r.Ceiling <= r.access && (l == 0 || busiest <= float64(r.access)+rounding) {
			r.Layers++
		}
	}
	r.Ceiling = min(r.Ceiling, r.access)
}

// Stack returns the size of a segment's lowest layers together.
func (p *Proxy) Stack(segment int32, layers int) unit.Bits {
	var size unit.Bits
	for l := range layers {
		size += p.LayerSize(segment, l)
	}
	return size
}

// deliverLayers goes up from the base, and stops at the first layer that cannot
// be had whole.
func (p *Proxy) deliverLayers(r *Request, route *Route, d *Delivery) {
	if d.Asked = r.Ceiling; !route.Fine {
		d.Asked = p.Stack(r.Segment, max(r.Layers, 1))
	}
	limit := min(route.Limit, d.Asked, r.access)
	for l := 0; d.Sent < limit; l++ {
		slot, size := p.Layer(r.Segment, l), p.LayerSize(r.Segment, l)
		wanted := min(size, limit-d.Sent)
		read := min(wanted, p.held[slot], p.disk.room())
		fetched := min(wanted-read, p.originRoom(l == 0))
		got := read + fetched
		if got < size && (l == 0 || !route.Fine) {
			break
		}
		p.disk.carry(read)
		p.origin.carry(fetched)
		p.passing = append(p.passing, piece{slot, got})
		d.Sent, d.Read, d.Fetched = d.Sent+got, d.Read+read, d.Fetched+fetched
		d.Layers += float64(got) / float64(size)
		d.CachedLayers += float64(read) / float64(size)
		if got < size {
			break
		}
	}
	d.Cached, d.Blocked, d.Hit = d.Read, d.Sent == 0, d.Read > 0 && d.Read == d.Asked
}

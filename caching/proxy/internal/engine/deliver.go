package engine

import "github.com/vbrtui/vbrtui/trace/unit"

func (p *Proxy) deliver(r *Request, route *Route, d *Delivery) {
	p.passing = p.passing[:0]
	if route.Layered {
		*d = Delivery{}
		p.deliverLayers(r, route, d)
		return
	}
	*d = Delivery{Asked: r.Size}
	p.deliverVersion(r, route, d)
}

// deliverVersion follows the route if the links allow. If not, every policy
// falls back alike, on the best version that can be had as it is.
func (p *Proxy) deliverVersion(r *Request, route *Route, d *Delivery) {
	must(p.Graph.Yields(route.Fetch, r.Version), "a policy fetched a version that cannot be used")
	if p.readVersion(r, p.Nearest(r.Segment, r.Version, route.Exact), r.Version, d) || p.fetchVersion(r, route.Fetch, r.Version, d) {
		return
	}
	for v := r.Version; v < p.Versions; v++ {
		if p.readVersion(r, p.Nearest(r.Segment, v, true), v, d) || p.fetchVersion(r, v, v, d) {
			return
		}
	}
	d.Blocked = true
}

// Nearest returns the cached version from which another is soonest had, or -1
// if there is none or the origin would be sooner.
func (p *Proxy) Nearest(segment int32, version int, exact bool) int {
	if p.Has(p.Version(segment, version)) {
		return version
	}
	best, limit := -1, p.OriginDelay.Seconds()+p.Graph[0][version]
	for v := 0; v < version && !exact; v++ {
		if p.Has(p.Version(segment, v)) && p.Graph[v][version] <= limit {
			best, limit = v, p.Graph[v][version]
		}
	}
	return best
}

func (p *Proxy) readVersion(r *Request, source, version int, d *Delivery) bool {
	if source < 0 {
		return false
	}
	read := p.held[p.Version(r.Segment, source)]
	if source == r.Version {
		read = r.Size
	}
	if read > p.disk.room() || !p.send(r, source, version, d) {
		return false
	}
	p.disk.carry(read)
	d.Read, d.Cached, d.CachedLayers, d.Hit = read, d.Sent, d.Layers, version == r.Version
	return true
}

func (p *Proxy) fetchVersion(r *Request, source, version int, d *Delivery) bool {
	size := p.SizeOf(p.Version(r.Segment, source))
	if size > p.originRoom(source == p.Versions-1) || !p.send(r, source, version, d) {
		return false
	}
	p.origin.carry(size)
	d.Fetched = size
	if source != version {
		p.passing = append(p.passing, piece{p.Version(r.Segment, source), size})
	}
	return true
}

func (p *Proxy) originRoom(lowestQuality bool) unit.Bits {
	if lowestQuality {
		return p.origin.room()
	}
	return p.Spare()
}

// send gives the viewer a version, if the viewer's link can carry it.
func (p *Proxy) send(r *Request, source, version int, d *Delivery) bool {
	slot := p.Version(r.Segment, version)
	size := p.SizeOf(slot)
	if size > r.access {
		return false
	}
	d.Source, d.Version, d.Layers, d.Sent = source, version, float64(p.Versions-version), r.Size
	if version != r.Version {
		d.Sent = min(size, r.Size)
	}
	p.passing = append(p.passing, piece{slot, size})
	return true
}

package cdn

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/vbrtui/vbrtui/trace/unit"
)

// bandwidth is a rate in whole bits a second.
type bandwidth int64

func whole(r unit.Rate) bandwidth { return bandwidth(math.Round(float64(r))) }

func sizeOf(rate bandwidth, length time.Duration) unit.Bits {
	return unit.Bits(math.Ceil(float64(rate) * length.Seconds()))
}

// A piece is one temporal level of one quality layer: what an edge stores and
// sends.
type piece struct {
	id    int // in the catalogue
	layer int // 0 for the base
	video *video
	rate  bandwidth
	size  unit.Bits
}

// A stack is the lowest few layers of a video.
type stack struct {
	pieces int
	rate   bandwidth
	psnr   float64 // NaN if unknown
}

type video struct {
	id     int // by popularity
	length time.Duration
	pieces []*piece // in the order of matching
	layers []stack  // by the number of layers, from none to all
}

// A catalogue is every video and every piece. Simulations share it, and do not
// change it.
type catalogue struct {
	videos []video
	pieces []*piece // by layer, then by video: the order of the first placement
	bySize []*piece // those above the base, smallest first
}

func newCatalogue(groups []videoSettings) catalogue {
	var c catalogue
	var described []*videoSettings
	for i := range groups {
		described = append(described, slices.Repeat([]*videoSettings{&groups[i]}, groups[i].Count)...)
	}
	c.videos = make([]video, len(described))
	for i, d := range described {
		c.videos[i].build(i, d)
		c.pieces = append(c.pieces, c.videos[i].pieces...)
	}
	slices.SortStableFunc(c.pieces, func(a, b *piece) int { return cmp.Compare(a.layer, b.layer) })
	for id, p := range c.pieces {
		if p.id = id; p.layer > 0 {
			c.bySize = append(c.bySize, p)
		}
	}
	slices.SortStableFunc(c.bySize, func(a, b *piece) int { return cmp.Compare(a.size, b.size) })
	return c
}

func (v *video) build(id int, d *videoSettings) {
	*v = video{id: id, length: d.Length, layers: []stack{{}}}
	top := stack{psnr: math.NaN()}
	for layer, rates := range d.Rates {
		for _, r := range rates {
			v.pieces = append(v.pieces, &piece{layer: layer, video: v, rate: whole(r), size: sizeOf(whole(r), v.length)})
			top.pieces++
			top.rate += whole(r)
		}
		if len(d.PSNR) > 0 {
			top.psnr = d.PSNR[layer]
		}
		v.layers = append(v.layers, top)
	}
}

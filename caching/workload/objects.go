package workload

import (
	"context"
	"slices"

	"github.com/vbrtui/vbrtui/trace/unit"
)

// objects returns the rows as requests for plain objects.
func (lr *logReader) objects(ctx context.Context) (*Workload, error) {
	w := &Workload{Requests: lr.rows, Catalogue: Catalogue{Names: lr.ids.list(), Versions: int(lr.lowest) + 1}}
	if lr.disordered {
		if err := w.sortByTime(ctx); err != nil {
			return nil, err
		}
	}
	w.First = make([]int32, len(w.Names)+1)
	for v := range w.First {
		w.First[v] = int32(v)
	}
	w.Sizes = make([]unit.Bits, len(w.Names)*w.Versions)
	start := w.Requests[0].Time
	for i := len(w.Requests) - 1; i >= 0; i-- { // backwards, so that the first size stands
		r := &w.Requests[i]
		r.Time, r.Segment = r.Time-start, r.Video
		w.Sizes[int(r.Segment)*w.Versions+int(r.Version)] = r.Size
	}
	for sizes := range slices.Chunk(w.Sizes, w.Versions) {
		lr.complete(sizes, 0)
	}
	return w, nil
}

// complete fills in the sizes of the versions of one segment that the log never
// gave: from the best that it did give, or else from a guess at the source's.
func (e Encoding) complete(sizes []unit.Bits, guess float64) {
	source := guess
	if best := slices.IndexFunc(sizes, func(s unit.Bits) bool { return s > 0 }); best >= 0 {
		source = float64(sizes[best]) / e.Shares[best]
	}
	for version, size := range sizes {
		if size == 0 {
			sizes[version] = wholeBytes(source * e.Shares[version])
		}
	}
}

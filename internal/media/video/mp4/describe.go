package mp4

import (
	"bytes"
	"cmp"

	"github.com/vbrtui/vbrtui/internal/media/video/demux"
)

// describe reads the codec and picture size from the first sample entry.
func (r *reader) describe(t *track, stsd box) {
	f := r.fields(stsd)
	f.take(12)
	codec := f.name()
	f.take(24)
	width, height := f.take(2), f.take(2)
	if f.short {
		return
	}
	if _, descriptor, ok := bytes.Cut(f.rest, []byte("esds")); ok && codec == "mp4v" {
		codec = cmp.Or(objectTypes[objectType(fields{rest: descriptor})], codec)
	}
	// Common encryption leaves the lengths and headers of the units in the clear.
	if _, original, ok := bytes.Cut(f.rest, []byte("frma")); ok && codec == "encv" {
		codec = string(original[:min(len(original), 4)])
	}
	t.Codec, t.Width, t.Height = demux.CodecName(codec), int(width), int(height)
	t.records, t.described = r.records(stsd), 0
}

// records returns the avcC or hvcC of each sample entry, as far as they can be read.
func (r *reader) records(stsd box) (records [][]byte) {
	const beforeEntries, beforeBoxes, most = 8, 78, 256
	stsd.body += beforeEntries
	// The sizes do not depend on these, so damage here is no reason to stop.
	_ = r.children(stsd, func(entry box) error {
		if len(records) == most {
			return entry.flawf("it is one too many")
		}
		records = append(records, nil)
		entry.body += beforeBoxes
		return r.children(entry, func(b box) error {
			if b.is("avcC") || b.is("hvcC") {
				r.in.MoveTo(b.body)
				records[len(records)-1] = r.in.Gather(nil, min(b.size(), demux.BlockSize))
			}
			return nil
		})
	})
	return records
}

// useEntry readies t for samples that the given entry, counted from 1, describes.
func (t *track) useEntry(entry int64) {
	if t.described = entry; 1 <= entry && entry <= int64(len(t.records)) && t.records[entry-1] != nil {
		t.SetCodec(demux.CodecKind(t.Codec), t.records[entry-1])
	}
}

// describeSound reads how many bytes each sample of uncompressed sound has,
// which older QuickTime files leave out of the index.
func (r *reader) describeSound(t *track) {
	f := r.fields(t.boxes["stsd"])
	f.take(24)
	version := f.take(2)
	f.take(6)
	channels, bits := f.take(2), f.take(2)
	f.take(8)
	t.soundSize = int64(channels * bits / 8)
	if samples, _, size := f.word(), f.word(), f.word(); version == 1 && samples > 0 {
		t.soundSize = int64(size / samples)
	}
}

// objectTypes names what else than MPEG-4 an mp4v sample entry may hold.
var objectTypes = map[uint64]string{
	0x60: "mp2v", 0x61: "mp2v", 0x62: "mp2v", 0x63: "mp2v", 0x64: "mp2v", 0x65: "mp2v",
	0x6A: "m1v1", 0x6C: "jpeg", 0x6D: "png",
}

// objectType reads the body of an esds box as far as the codec's number.
func objectType(f fields) uint64 {
	for _, before := range [...]int{4, 3} { // the version; then the stream's ID and flags
		f.take(before + 1) // and a descriptor's tag
		for more := true; more; {
			more = f.take(1)&0x80 != 0 // its length, seven bits at a time
		}
	}
	return f.take(1)
}

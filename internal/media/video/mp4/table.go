package mp4

import (
	"encoding/binary"
	"math"

	"github.com/vbrtui/vbrtui/internal/media/video/demux"
)

// A table is a cursor over the rows of one box of the index. The zero value is
// an empty table.
type table struct {
	box  box
	in   *demux.Input
	rows int64  // still to be read
	read []byte // taken from in, and not yet used
}

// table opens b, whose count follows skip bytes and whose rows are bitsPerRow wide.
func (r *reader) table(b box, skip, bitsPerRow int) (table, error) {
	if !b.present() {
		return table{}, nil
	}
	f := r.fields(b)
	f.take(skip)
	t := table{box: b, rows: int64(f.word())}
	if err := r.check(b, f); err != nil {
		return t, err
	}
	first := b.body + int64(skip) + 4
	end := first + (t.rows*int64(bitsPerRow)+7)/8
	if end > b.end {
		return t, b.flawf("it is too short for its %d entries", t.rows)
	}
	if end > r.src.Size {
		return t, errCut
	}
	t.in = r.in.Section(first, end)
	return t, nil
}

// next starts on the next row, if there is one.
func (t *table) next() bool {
	t.rows--
	return t.rows >= 0
}

// word reads a field of four bytes, as nearly all are.
func (t *table) word() int64 {
	if len(t.read) < 4 {
		return t.take(4)
	}
	n := binary.BigEndian.Uint32(t.read)
	t.read = t.read[4:]
	return int64(n)
}

// take reads a field of the current row. All in one table have the same width.
func (t *table) take(width int) int64 {
	if len(t.read) == 0 {
		t.read = t.in.Take(demux.BlockSize)
	}
	f := fields{rest: t.read}
	n := f.take(width)
	t.read = f.rest
	return int64(min(n, math.MaxInt64))
}

func (t *table) err() error {
	if t.in == nil {
		return nil
	}
	return t.in.Err()
}

// runs expands rows of a count and a value, as in stts and ctts.
type runs struct {
	table
	left, value int64
}

// step returns the next sample's value; the last, if the table is too short.
func (r *runs) step() int64 {
	if r.left == 0 {
		r.nextRun()
	}
	r.left--
	return r.value
}

func (r *runs) nextRun() {
	for r.left == 0 && r.next() {
		// Both are unsigned in the first version, but muxers write signed ones.
		if len(r.read) >= 8 {
			row := binary.BigEndian.Uint64(r.read)
			r.left, r.value, r.read = int64(row>>32), int64(int32(row)), r.read[8:]
		} else {
			r.left, r.value = r.word(), int64(int32(r.word()))
		}
	}
	r.left = max(1, r.left)
}

// listsAccessPoints reports whether an sbgp box is of the group "rap ".
func (r *reader) listsAccessPoints(sbgp box) bool {
	f := r.fields(sbgp)
	f.take(4)
	return f.name() == "rap "
}

// accessPoints opens such a box. One that is damaged lists none, since the
// frames do not depend on it.
func (r *reader) accessPoints(sbgp box) runs {
	f := r.fields(sbgp)
	width, _ := f.version() // a later version has a parameter after the group's name
	t, err := r.table(sbgp, 4+width, 64)
	if err != nil {
		return runs{}
	}
	return runs{table: t}
}

// member reports whether the next sample is in a group. Those past the table are in none.
func (r *runs) member() bool {
	if r.left == 0 && r.rows <= 0 {
		return false
	}
	return r.step() != 0
}

// marks is a rising list of sample numbers, as in stss.
type marks struct {
	table
	at int64
}

func (m *marks) has(number int64) bool {
	if m.at < number {
		m.reach(number)
	}
	return m.at == number
}

func (m *marks) reach(number int64) {
	for m.at < number {
		if m.at = math.MaxInt64; m.next() {
			m.at = m.word()
		}
	}
}

// sizes expands stsz or stz2.
type sizes struct {
	table
	bits    int   // of each size; 0 where all are the same
	current int64 // that size, or the byte that holds two
	odd     bool
}

func (r *reader) sizes(t *track) (s sizes, err error) {
	b := t.boxes["stz2"]
	if b.present() {
		f := r.fields(b)
		f.take(7)
		if s.bits = int(f.take(1)); s.bits != 4 && s.bits != 8 && s.bits != 16 && !f.short {
			return s, b.flawf("its sizes are %d bits wide", s.bits)
		}
	} else {
		b = t.boxes["stsz"]
		f := r.fields(b)
		f.take(4)
		if s.current = int64(f.word()); s.current == 0 {
			s.bits = 32
		}
	}
	s.table, err = r.table(b, 8, s.bits)
	return s, err
}

func (s *sizes) step() int64 {
	switch s.bits {
	case 0:
		return s.current
	case 32:
		return s.word()
	case 4:
		if s.odd = !s.odd; s.odd {
			s.current = s.take(1)
			return s.current >> 4
		}
		return s.current & 0x0F
	}
	return s.take(s.bits / 8)
}

// places works out from stsc and stco where each sample lies.
type places struct {
	groups, chunks table
	width          int // of a chunk's offset

	chunk, perChunk    int64 // the current chunk's number, from 1, and how many samples it has
	nextGroup, nextPer int64 // the chunk at which that changes, and to what
	entry, nextEntry   int64 // likewise for the samples' description
	left, offset       int64 // in the current chunk
}

// step returns the offset of the next sample, or false if the chunks have run out.
func (p *places) step(size int64) (int64, bool) {
	for p.left == 0 {
		if !p.chunks.next() {
			return 0, false
		}
		for p.chunk++; p.nextGroup <= p.chunk; {
			p.perChunk, p.entry, p.nextGroup = p.nextPer, p.nextEntry, math.MaxInt64
			if p.groups.next() {
				p.nextGroup, p.nextPer, p.nextEntry = p.groups.word(), p.groups.word(), p.groups.word()
			}
		}
		if p.left = p.perChunk; p.width == 4 {
			p.offset = p.chunks.word()
		} else {
			p.offset = p.chunks.take(p.width)
		}
	}
	offset := p.offset
	p.left, p.offset = p.left-1, offset+size
	return offset, true
}

package workload

import (
	"hash/maphash"
	"strings"
	"unicode/utf8"

	"github.com/vbrtui/vbrtui/internal/large"
	"github.com/vbrtui/vbrtui/internal/text"
)

// names numbers the ids of a log in the order in which they appear.
//
// With a million ids, a map spends most of the time of reading a log waiting for
// memory. This table has one wait for each id, because a hash of 96 bits stands
// for the text, and it overlaps the waits by taking ids in batches.
type names struct {
	seeds [2]maphash.Seed
	table []name // a power of two long, and at most half full
	all   strings.Builder
	ends  []int // of each name in all

	batch []name // with each id's end in text, in place of its number
	text  []byte
	sink  int32 // keeps the loads that warm the table from being compiled away
}

type name struct {
	hash   uint64
	check  uint32
	number int32 // from 1; 0 for an empty place
}

const batchSize = 256

func newNames() *names {
	return &names{seeds: [2]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}, table: make([]name, 4*batchSize)}
}

// add notes the id of a row that is about to be appended to rows.
func (n *names) add(id []byte, rows []Request) {
	if len(n.batch) == batchSize {
		n.flush(rows)
	}
	n.text = append(n.text, id...)
	n.batch = append(n.batch, name{maphash.Bytes(n.seeds[0], id), uint32(maphash.Bytes(n.seeds[1], id)), int32(len(n.text))})
}

// flush sets the videos of the last rows, whose ids have been added.
func (n *names) flush(rows []Request) {
	if 2*(len(n.ends)+batchSize) > len(n.table) {
		n.grow()
	}
	for _, id := range n.batch {
		n.sink += n.table[id.hash&uint64(len(n.table)-1)].number
	}
	rows, start := rows[len(rows)-len(n.batch):], int32(0)
	for i, id := range n.batch {
		place := n.place(id)
		if place.number == 0 {
			n.all.Write(n.text[start:id.number])
			n.ends = append(n.ends, n.all.Len())
			*place = name{id.hash, id.check, int32(len(n.ends))}
		}
		rows[i].Video, start = place.number-1, id.number
	}
	n.batch, n.text = n.batch[:0], n.text[:0]
}

// place returns where a name is or belongs.
func (n *names) place(id name) *name {
	for i := id.hash; ; i++ {
		if p := &n.table[i&uint64(len(n.table)-1)]; p.number == 0 || p.hash == id.hash && p.check == id.check {
			return p
		}
	}
}

func (n *names) grow() {
	old := n.table
	n.table = large.Slice[name](2 * len(old))
	for _, id := range old {
		if id.number > 0 {
			*n.place(id) = id
		}
	}
}

func (n *names) list() []string {
	all, list, start := n.all.String(), make([]string, len(n.ends)), 0
	for i, end := range n.ends {
		if list[i], start = all[start:end], end; !utf8.ValidString(list[i]) {
			list[i] = text.String([]byte(list[i]))
		}
	}
	return list
}

package toollog

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/raw"
	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
)

// x265CSV is the file of x265 --csv: above log level 0 a row for each frame, in
// coding order, and then a summary, which ffmpeg leaves out. A later run appends
// its rows with no heading, whatever the level of the first.
type x265CSV struct {
	dialect             text.Dialect
	fields              [][]byte
	numberAt, bitsAt    int // counted from the type
	layered, endsInBits bool
	bitrate             int // the summary's column, while its row is awaited
}

func recogniseX265(head []byte) format {
	head = bytes.ToLower(head)
	has := func(b []byte, word string) bool { return bytes.Contains(b, []byte(word)) }
	if !has(head, "-slice") && !has(head, "elapsed time") {
		return nil
	}
	for line := range bytes.Lines(head) {
		if has(line, "encode order") && has(line, "bits") || has(line, "command") && has(line, "date/time") {
			// A spreadsheet may have changed the separator.
			if at := bytes.IndexAny(line, ",;|\t"); at >= 0 {
				return &x265CSV{dialect: text.DialectOf(head, line[at]), numberAt: -1, bitsAt: 3}
			}
		}
	}
	return nil
}

func (x *x265CSV) column(name string) int {
	return slices.IndexFunc(x.fields, func(f []byte) bool { return bytes.EqualFold(f, []byte(name)) })
}

func isSliceType(field []byte) bool {
	return len(field) == len("I-SLICE") && bytes.EqualFold(field[1:], []byte("-SLICE"))
}

func (x *x265CSV) read(log *log, line []byte) error {
	x.fields = x.dialect.Split(x.fields, line)
	if at := slices.IndexFunc(x.fields, isSliceType); at >= 0 {
		return x.readFrame(log, at)
	}
	_, isNumbered := text.Digits(cell.At(x.fields, 0))
	switch s := log.streams[0]; {
	case x.column("Encode Order") >= 0:
		x.numberAt, x.bitsAt = x.column("Encode Order")-x.column("Type"), x.column("Bits")-x.column("Type")
		x.layered, x.endsInBits = x.column("Layer") == 0, x.column("Bits") == len(x.fields)-1
	case x.column("Date/Time") >= 0:
		x.bitrate = x.column("Bitrate")
	case isNumbered && s != nil:
		return errors.New("the frame's type is missing")
	case x.bitrate > 0 && s != nil && s.kbps == 0:
		if n, ok := x.dialect.Number(cell.At(x.fields, x.bitrate)); ok {
			s.kbps = n.Float()
		}
	}
	return nil
}

func (x *x265CSV) readFrame(log *log, typeAt int) error {
	x.bitrate = 0
	number, ok := x.dialect.Number(cell.At(x.fields, typeAt+x.numberAt))
	if !ok || !number.IsWhole() || number.Digits < 0 || number.Float() > 1e12 {
		return fmt.Errorf("%s is not a frame number", text.Quote(cell.At(x.fields, typeAt+x.numberAt)))
	}
	bits, exact, err := cell.Size(x.dialect, cell.At(x.fields, typeAt+x.bitsAt), cell.SizeUnit{Base: 1, Multiple: 1})
	switch {
	case err != nil:
		return err
	case !exact:
		return fmt.Errorf("%s is not a count of bits", text.Quote(x.fields[typeAt+x.bitsAt]))
	case len(x.fields) == typeAt+x.bitsAt+1 && log.lines.Unended() && !x.endsInBits:
		return errors.New("the row ends in the middle of the frame's size")
	}
	var layer int64 // x265 4 numbers the layers of alpha and of multiview in a first column
	if log.numbered = x.layered; log.numbered {
		if layer, err = count(x.fields[0], "layer"); err != nil {
			return err
		}
	}
	s, err := log.numberedFrame(layer, int64(number.Float()), bits)
	if err != nil {
		return err
	}
	kind, _ := cell.PictureType(x.fields[typeAt])
	s.types.Add(kind)
	return nil
}

func (x *x265CSV) describe(l *raw.Listing, s *stream) error {
	if len(l.Sizes) == 0 {
		return errors.New("this CSV of x265's has no row for each frame: delete it, and encode again with --csv-log-level 1")
	}
	l.Format, l.Unit = "x265 CSV", 1
	l.Warnf("x265's CSV leaves out start codes, parameter sets and SEI: some bytes of each frame, and 2 kB or more of the first, or of each key frame if headers repeat")
	rateFromSummary(l, s)
	return nil
}

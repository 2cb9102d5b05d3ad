package mp4

import (
	"encoding/binary"

	"github.com/vbrtui/vbrtui/internal/media/video/demux"
)

const titleTag = "\xA9nam"

// userData reads the title, and counts each cover as a stream as ffprobe does.
func (m *movie) userData(b box) error {
	switch {
	case b.is(titleTag):
		f := m.fields(b)
		size := int(f.take(2))
		f.take(2)
		m.file.Title = string(f.rest[:min(size, len(f.rest))])
	case b.is("meta") && !m.repeated:
		// MP4's meta has a version before its boxes, and QuickTime's has none.
		if f := m.fields(b); len(f.rest) >= 4 && binary.BigEndian.Uint32(f.rest) == 0 {
			b.body += 4
		}
		return m.within(b, "ilst", func(list box) error { return m.children(list, m.tag) })
	}
	return nil
}

func (m *movie) tag(tag box) error {
	return m.within(tag, "data", func(data box) (err error) {
		switch tag.kind() {
		case "covr":
			_, err = m.file.Declare(demux.Cover, "")
		case titleTag:
			f := m.fields(data)
			f.take(8)
			m.file.Title = string(f.rest)
		}
		return err
	})
}

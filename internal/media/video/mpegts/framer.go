package mpegts

import "github.com/vbrtui/vbrtui/internal/media/video/demux"

// A framer cuts its input into packets, and finds them again after damage.
type framer struct {
	in     *demux.Input
	stride int

	gaps     int   // how often sync was lost
	firstGap int64 // the offset of the first time
	cut      bool  // the input ends inside a packet
	resume   int64 // where to go on if the input grows
	inSync   bool  // a packet should start there
}

// A consumer is given the packet that b starts with, at the given offset. It may
// take some that follow as well, short of the last in b, and says how many.
type consumer func(b []byte, offset int64) (more int, err error)

// readOn is [framer.each] for whatever has not been read yet.
func (f *framer) readOn(use consumer) error {
	if f.resume > 0 && (!f.in.MoveTo(f.resume) || len(f.in.Peek(1)) == 0) {
		return f.in.Err()
	}
	defer f.in.ReadAhead(nil)()
	if f.inSync && f.in.Peek(1)[0] == syncByte {
		if err := f.whileInSync(use); err != nil {
			return err
		}
	}
	return f.each(use)
}

// each calls use for every packet, until it fails.
func (f *framer) each(use consumer) error {
	for len(f.in.Peek(1)) > 0 && f.seekSync() {
		if err := f.whileInSync(use); err != nil {
			return err
		}
	}
	return f.in.Err()
}

func (f *framer) seekSync() bool {
	const window = syncRun * fecStride
	for {
		b := f.in.Peek(2 * window)
		limit, ending := len(b)-window, len(b) < 2*window
		if ending {
			limit = len(b) - packetSize + 1
		}
		if at, stride := findSync(b, limit); at >= 0 {
			f.in.Take(at)
			f.stride = stride
			return true
		}
		if ending {
			f.resume, f.inSync = f.in.Offset()+int64(max(0, limit)), false
			f.in.Take(len(b))
			return false
		}
		f.in.Take(limit)
	}
}

func (f *framer) whileInSync(use consumer) error {
	for {
		b := f.in.Peek(f.stride + 1)
		start := f.in.Offset()
		if len(b) <= f.stride {
			f.resume, f.inSync = start, true
			f.in.Take(len(b))
			if f.cut = len(b) != packetSize && len(b) != fecStride; len(b) < packetSize {
				return nil
			}
			f.resume += int64(f.stride)
			_, err := use(b, start)
			return err
		}
		at := 0
		for ; at+f.stride < len(b); at += f.stride {
			more, err := use(b[at:], start+int64(at))
			if err != nil {
				return err
			}
			if at += more * f.stride; b[at+f.stride] != syncByte {
				if f.gaps++; f.gaps == 1 {
					f.firstGap = start + int64(at+f.stride)
				}
				// If bytes were dropped, the next packet starts inside this one.
				f.in.Take(at + 1)
				return nil
			}
		}
		f.in.Take(at)
	}
}

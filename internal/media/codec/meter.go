package codec

import (
	"bytes"
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/trace/unit"
)

// Facts are what a stream says of itself at its start. Pictures are numbered
// from 0, in the order in which they were counted.
type Facts struct {
	Kind     Kind
	HRD      Limits // of the first schedule: the NAL parameters or, with none, the VCL ones
	Settings Settings
	Level    Level

	FrameRate unit.FrameRate // as stated, or zero

	Periods []Period
	Changed int      // the first picture to declare other limits than these; 0 if none does
	Filler  []uint32 // how many of each picture's counted bytes are padding, up to the last that has any
}

// Paired returns f numbered by frames, where picture k is part of frame frameOf[k].
func (f Facts) Paired(frameOf []int) Facts {
	periods, filler := f.Periods, f.Filler
	f.Periods, f.Filler, f.Changed = nil, nil, frameOf[f.Changed]
	for _, p := range periods {
		f.Periods = append(f.Periods, Period{frameOf[p.Picture], p.Delay})
	}
	if len(filler) > 0 {
		f.Filler = make([]uint32, frameOf[len(filler)-1]+1)
	}
	for k, size := range filler {
		f.Filler[frameOf[k]] += size
	}
	return f
}

// A Period says how long the HRD's buffer fills before a picture is decoded,
// if playback starts there.
type Period struct {
	Picture int
	Delay   unit.Seconds
}

// A Meter follows one stream, picture by picture.
type Meter struct {
	facts    Facts
	pictures int
	width    int // of the length before each unit; 0 for start codes

	// What is in force.
	sequence     Sequence
	videoSet     hrd
	settings     Settings
	headers      [roleCount][]byte // the latest parameter set of each kind
	countHeaders bool              // the encoder wrote them with each key frame

	units   [][]byte // kept for their memory alone
	scratch []byte
}

// NewMeter returns a meter for pictures that have start codes.
func NewMeter(k Kind) *Meter { return &Meter{facts: Facts{Kind: k}} }

// Configure takes the body of an avcC or hvcC record. Pictures from then on
// have lengths in place of start codes.
func (m *Meter) Configure(record []byte) {
	var units [][]byte
	units, m.width = m.facts.Kind.splitRecord(record)
	m.survey(units)
}

// Count takes the next picture in decode order, and returns how many bytes its
// encoder charged to the buffer for it. It does not keep payload.
func (m *Meter) Count(payload []byte) int {
	var stray int
	if m.width == 0 {
		m.units, stray = splitAnnexB(m.units[:0], payload)
	} else {
		var rest []byte
		m.units, rest = splitPrefixed(m.units[:0], payload, m.width, math.MaxInt)
		stray = len(rest)
	}
	p := m.survey(m.units)
	if p.delay > 0 {
		m.facts.Periods = append(m.facts.Periods, Period{m.pictures, p.delay})
	}
	coded, filler := m.charge(p)
	if filler > 0 {
		none := make([]uint32, m.pictures-len(m.facts.Filler))
		m.facts.Filler = append(append(m.facts.Filler, none...), uint32(filler))
	}
	m.pictures++
	return coded + filler + stray
}

// Facts returns what is known so far. Later pictures leave the result as it is.
func (m *Meter) Facts() Facts {
	f := m.facts
	f.Periods, f.Filler = slices.Clip(f.Periods), slices.Clip(f.Filler)
	return f
}

// Clone returns a meter that goes on from here by itself.
func (m *Meter) Clone() *Meter {
	c := *m
	c.facts, c.units, c.scratch = m.Facts(), nil, nil
	return &c
}

// A picture is what its units add up to.
type picture struct {
	bytes, units [roleCount]int
	settings     int // the size of the encoder's message, which bytes leaves out
	key          bool
	delay        unit.Seconds
}

// survey reads the headers among units, and sums up the rest.
func (m *Meter) survey(units [][]byte) (p picture) {
	kind := m.facts.Kind
	// A muxer may put the parameter sets after a message that depends on them.
	for _, nal := range units {
		if r := kind.role(nal); r >= roleVPS && !bytes.Equal(nal, m.headers[r]) {
			m.readHeader(r, nal)
		}
	}
	for _, nal := range units {
		r := kind.role(nal)
		if r == roleSEI && m.readSEI(nal, &p) {
			p.settings += len(nal)
			continue
		}
		p.bytes[r] += len(nal)
		p.units[r]++
		p.key = p.key || kind == HEVC && startsHEVCSequence(nal)
	}
	m.declare()
	return p
}

func (m *Meter) readHeader(r role, nal []byte) {
	m.headers[r] = bytes.Clone(nal)
	switch r {
	case roleSPS:
		if s, err := ReadSequence(m.facts.Kind, nal); err == nil {
			m.sequence = s
		}
	case roleVPS:
		m.videoSet = readVideoSetHRD(&bitReader{data: HEVC.payload(nil, nal)})
	}
}

func (m *Meter) hrd() hrd {
	if m.sequence.hrd.Rate > 0 {
		return m.sequence.hrd
	}
	return m.videoSet
}

// readSEI reports whether nal holds the encoder's settings.
func (m *Meter) readSEI(nal []byte, p *picture) (hasSettings bool) {
	kind := m.facts.Kind
	m.scratch = kind.payload(m.scratch[:0], nal)
	for topic, message := range messages(m.scratch) {
		switch topic {
		case bufferingPeriod:
			p.delay = m.hrd().initialDelay(kind, message)
			p.key = p.key || kind == H264
		case userData:
			if s, ok := readSettings(message); ok {
				// x264 does not say whether it repeats its headers. But if it does, its
				// settings are part of the picture, and follow the buffering period.
				m.settings, m.countHeaders, hasSettings = s, s.repeatsHeaders || kind == H264 && p.key, true
			}
		}
	}
	return hasSettings
}

// declare keeps the first of each thing that the stream says, and notes where
// it first says otherwise, as clips that were joined do.
func (m *Meter) declare() {
	f := &m.facts
	if f.Settings.Encoder == "" {
		f.Settings = m.settings
	}
	if m.sequence.Width > 0 && f.Level == (Level{}) && f.HRD == (Limits{}) {
		f.HRD, f.Level, f.FrameRate = m.hrd().Limits, m.sequence.level, m.sequence.FrameRate
	}
	var same bool
	switch {
	case f.HRD.Rate > 0:
		same = f.HRD == m.hrd().Limits
	case f.Settings.Rate > 0:
		same = f.Settings.Limits == m.settings.Limits
	default:
		same = f.Level.Limits == m.sequence.level.Limits
	}
	if !same && f.Changed == 0 {
		f.Changed = m.pictures
	}
}

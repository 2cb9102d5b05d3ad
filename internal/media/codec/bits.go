package codec

// A bitReader reads the fields of a header. After a fault it reads zeros, so
// that a parser need look at bad only once, at its end.
type bitReader struct {
	data []byte
	at   int // in bits
	bad  bool
}

// bits reads an unsigned number of up to 32 bits.
func (r *bitReader) bits(n int) int64 {
	start := r.at
	if r.skip(n); r.bad {
		return 0
	}
	var v int64
	for at := start; at < r.at; at++ {
		v = v<<1 | int64(r.data[at/8]>>(7-at%8)&1)
	}
	return v
}

func (r *bitReader) skip(n int) {
	r.bad = r.bad || n > 8*len(r.data)-r.at
	if !r.bad {
		r.at += n
	}
}

func (r *bitReader) flag() bool { return r.bits(1) == 1 }

// skipIf reads a flag, and skips the n bits that it announces.
func (r *bitReader) skipIf(n int) {
	if r.flag() {
		r.skip(n)
	}
}

// golomb reads an unsigned Exp-Golomb number.
func (r *bitReader) golomb() int64 {
	zeros := 0
	for !r.flag() {
		if zeros++; r.bad || zeros > 32 {
			r.bad = true
			return 0
		}
	}
	return 1<<zeros - 1 + r.bits(zeros)
}

func (r *bitReader) signed() int64 {
	v := r.golomb()
	if v%2 == 0 {
		return -v / 2
	}
	return (v + 1) / 2
}

// upTo reads an Exp-Golomb number that the standard bounds.
func (r *bitReader) upTo(most int) int {
	v := r.golomb()
	if r.bad = r.bad || v > int64(most); r.bad {
		return 0
	}
	return int(v)
}

// skipGolombs skips n Exp-Golomb numbers, signed or not.
func (r *bitReader) skipGolombs(n int) {
	for range n {
		r.golomb()
	}
}

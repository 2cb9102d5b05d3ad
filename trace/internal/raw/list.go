package raw

import "iter"

// A List grows in blocks. Unlike a slice it leaves no outgrown copies behind,
// which would be most of the time and memory that a long trace takes.
type List[T any] struct {
	full [][]T
	last []T
	n    int
}

// Add appends v.
func (l *List[T]) Add(v T) {
	if len(l.last) == cap(l.last) {
		l.grow()
	}
	l.last = append(l.last, v)
	l.n++
}

func (l *List[T]) grow() {
	const smallest, largest = 64, 1 << 16
	l.full = append(l.full, l.last)
	l.last = make([]T, 0, min(max(l.n, smallest), largest))
}

// Len returns the number of values.
func (l *List[T]) Len() int { return l.n }

// All yields each value with its index.
func (l *List[T]) All() iter.Seq2[int, T] {
	return func(yield func(int, T) bool) {
		k := 0
		for _, block := range append(l.full, l.last) {
			for _, v := range block {
				if !yield(k, v) {
					return
				}
				k++
			}
		}
	}
}

// Slice returns a copy of the values, or nil if there are none.
func (l *List[T]) Slice() []T {
	if l.n == 0 {
		return nil
	}
	all := make([]T, 0, l.n)
	for _, block := range append(l.full, l.last) {
		all = append(all, block...)
	}
	return all
}

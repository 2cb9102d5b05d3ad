package workload

import (
	"github.com/vbrtui/vbrtui/internal/text"
)

// names numbers the ids of a log in the order in which they appear. The zero
// value holds none.
type names struct {
	list    []string
	numbers map[string]int32
}

func (n *names) find(id []byte) (int32, bool) {
	number, ok := n.numbers[string(id)]
	return number, ok
}

func (n *names) number(id []byte) int32 {
	number, ok := n.find(id)
	if !ok {
		if n.numbers == nil {
			n.numbers = map[string]int32{}
		}
		number = int32(len(n.list))
		n.list = append(n.list, text.String(id))
		n.numbers[string(id)] = number
	}
	return number
}

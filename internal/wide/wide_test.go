package wide

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestAgainstBigIntegers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func() int64 { return int64(random.Uint64()) >> (1 + random.IntN(63)) }
	product := func(a, b int64) *big.Int { return new(big.Int).Mul(big.NewInt(a), big.NewInt(b)) }
	for range 20_000 {
		a, b, c, d := draw(), draw(), draw(), draw()
		x, y, bigX, bigY := Mul(a, b), Mul(c, d), product(a, b), product(c, d)
		if x.Less(y) != (bigX.Cmp(bigY) < 0) {
			t.Fatalf("%d·%d < %d·%d is not %v", a, b, c, d, x.Less(y))
		}
		for got, exact := range map[float64]*big.Int{x.Add(y).Float(): new(big.Int).Add(bigX, bigY), x.Sub(y).Float(): new(big.Int).Sub(bigX, bigY)} {
			if want, _ := exact.Float64(); max(got-want, want-got) > 3e-16*max(want, -want) {
				t.Fatalf("%d·%d ± %d·%d: got %v, want %v", a, b, c, d, got, want)
			}
		}
		if a >= 0 && b >= 0 && c > b {
			if got, want := x.Floor(c), bigX.Quo(bigX, big.NewInt(c)).Int64(); got != want {
				t.Fatalf("%d·%d/%d = %d, want %d", a, b, c, got, want)
			}
		}
	}
}

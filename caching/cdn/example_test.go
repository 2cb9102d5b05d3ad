package cdn_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/vbrtui/vbrtui/caching/cdn"
)

func Example() {
	ctx := context.Background()
	scenario, err := cdn.Read(ctx, "example", strings.NewReader(`
		mechanisms = ["none", "place"]
		users.count = 200
		edges.rate = "40M"`))
	if err != nil {
		log.Fatal(err)
	}
	for _, point := range scenario.Points() {
		result, err := scenario.Simulate(ctx, point, 1, nil)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: %.0f%% satisfied after %d copies\n", point.Mechanisms, 100*result.Satisfaction, result.Copies)
	}
	// Output:
	// none: 77% satisfied after 0 copies
	// place: 100% satisfied after 27 copies
}

package proxy_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/vbrtui/vbrtui/caching/proxy"
	"github.com/vbrtui/vbrtui/caching/workload"
)

// Compare two policies on a request log.
func Example() {
	ctx := context.Background()
	scenario, err := proxy.Read("", strings.NewReader(`
		policies = ["lru", "fifo"]
		capacities = ["2kB"]`))
	if err != nil {
		log.Fatal(err)
	}
	requests := strings.NewReader("id,size\na,1000\nb,1000\na,1000\nc,1000\na,1000\n")
	w, err := scenario.Encoding().ReadLog(ctx, "requests.csv", requests, workload.LogOptions{})
	if err != nil {
		log.Fatal(err)
	}
	points, _, err := scenario.Points(w)
	if err != nil {
		log.Fatal(err)
	}
	for _, point := range points {
		result, err := scenario.Simulate(ctx, w, point, nil)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(point.Policy, result.HitRatio)
	}
	// Output:
	// lru 0.4
	// fifo 0.2
}

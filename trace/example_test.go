package trace_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/vbrtui/vbrtui/trace"
)

// Load does the same for a file, which may also be a video.
func ExampleRead() {
	const listing = "type,size_bytes\nI,9000\nB,1200\nP,4500\nB,1300\n"
	t, err := trace.Read(context.Background(), "clip.csv", strings.NewReader(listing), trace.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d frames, %.0f bytes, %.2f s\n", t.Len(), t.Total().Bytes(), t.Duration())
	for _, note := range t.Notes {
		fmt.Println("note:", note.Text)
	}
	// Output:
	// 4 frames, 16000 bytes, 0.16 s
	// note: 25 fps assumed; set it with --fps
}

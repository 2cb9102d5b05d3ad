// Package traces embeds the sample traces, so that an installed binary has
// something to show. They are synthetic: see package synth.
package traces

import "embed"

//go:generate go run ../cmd/vbrtui synth --like starwars -o starwars.txt
//go:generate go run ../cmd/vbrtui synth --like terminator2 -o terminator2.txt

// Samples holds starwars.txt and terminator2.txt.
//
//go:embed *.txt
var Samples embed.FS

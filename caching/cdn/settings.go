package cdn

import (
	"time"

	"github.com/vbrtui/vbrtui/trace/unit"
)

// settings is a scenario file. Users keep such files, and a file may leave any
// key out, so no key is ever renamed and no default ever changed.
type settings struct {
	Duration   time.Duration `toml:"duration" above:"0" max:"365d"`
	WarmUp     time.Duration `toml:"warm_up"`
	Mechanisms []string      `toml:"mechanisms" oneof:"none reallocate place all"`

	Users struct {
		Count       []int         `toml:"count" min:"1" max:"1000000"`
		Pause       time.Duration `toml:"pause" max:"365d"`
		Retry       time.Duration `toml:"retry" min:"10ms" max:"365d"`
		Zipf        float64       `toml:"zipf" max:"10"`
		LayerShares []float64     `toml:"layer_shares"`
	} `toml:"users"`

	Edges struct {
		Count     int         `toml:"count" min:"1" max:"100000"`
		Storage   unit.Bits   `toml:"storage" above:"0"`
		Rate      []unit.Rate `toml:"rate" min:"1" max:"100T"`
		Placement string      `toml:"placement" oneof:"round-robin random"`
	} `toml:"edges"`

	Adding struct {
		CopyRate unit.Rate     `toml:"copy_rate" min:"1"`
		Handover time.Duration `toml:"handover" max:"24h"`
	} `toml:"adding"`

	Deleting struct {
		Interval  time.Duration  `toml:"interval" min:"10ms" max:"365d"`
		Threshold float64        `toml:"threshold" max:"100%"`
		Grace     *time.Duration `toml:"grace"` // nil for the length of the piece's video
	} `toml:"deleting"`

	Videos   []videoSettings   `toml:"videos"`
	Failures []failureSettings `toml:"failures"`
}

// videoSettings describes Count videos that are alike but for popularity.
// Zero values are filled in by [Scenario.resolve].
type videoSettings struct {
	Count  int           `toml:"count" min:"1" max:"100000"`
	Length time.Duration `toml:"length" min:"1ms" max:"24h"`
	Rates  [][]unit.Rate `toml:"rates" min:"1" max:"10G"` // by layer, then by piece
	PSNR   []float64     `toml:"psnr_db" above:"0" max:"200"`

	JSVM   string         `toml:"jsvm"`
	FPS    unit.FrameRate `toml:"fps"`
	Frames int            `toml:"frames" min:"1"`
}

type failureSettings struct {
	Edge  int            `toml:"edge" min:"1"`
	At    *time.Duration `toml:"at" max:"365d"`
	Until *time.Duration `toml:"until" max:"365d"` // nil for never
}

// The video of the paper's table I.
const paperLength = time.Minute

var paperRates = [][]unit.Rate{
	{183_100, 75_800, 75_000, 88_000, 101_300},
	{170_600, 47_200, 50_500, 69_400, 63_800},
	{116_100, 38_100, 47_000, 57_800, 73_100},
	{119_800, 54_100, 62_900, 98_000, 92_400},
	{227_800, 116_800, 177_300, 252_700, 313_400},
	{170_500, 93_100, 129_300, 220_100, 241_000},
}

// placeholderPSNR stands in for the values that the paper does not give: 30 dB
// for the base layer, and 3 dB more for each doubling of the rate.
var placeholderPSNR = []float64{30, 32.5, 33.8, 35.1, 37.2, 38.4}

func defaultSettings() settings {
	var s settings
	s.Duration = 7200 * time.Second
	s.Mechanisms = []string{"none", "reallocate", "place", "all"}
	s.Users.Count = []int{50, 100, 150, 200, 300, 450, 600}
	s.Users.Pause = 30 * time.Second
	s.Users.Retry = time.Second
	s.Users.Zipf = 0.8
	s.Edges.Count = 15
	s.Edges.Storage = 8_500_000 * unit.Byte
	s.Edges.Rate = []unit.Rate{40e6, 10e6}
	s.Edges.Placement = "round-robin"
	s.Adding.CopyRate = 100e6
	s.Adding.Handover = time.Second
	s.Deleting.Interval = time.Minute
	s.Deleting.Threshold = 0.025
	s.Videos = []videoSettings{{}}
	return s
}

package policy

import "github.com/vbrtui/vbrtui/trace/unit"

var oneByte = []unit.Bits{1}

var streamingCases = []viewingCase{
	{policy: "interval", shows: "keeps what lies between viewers", segments: 6, sizes: oneByte, capacity: 5, views: []view{
		{"b1", 0, "111111", "000000", ""},
		{"b1", 2.5, "111111", "000111", ""}, // all that the leader plays once it has come
		{"a1", 2, "111111", "000000", ""},
		{"a1", 3.5, "111111", "001111", "nothing"},
	}},
	{policy: "interval", shows: "prefers the shorter", segments: 6, sizes: oneByte, capacity: 3, views: []view{
		{"b1", 0, "111111", "000000", ""},
		{"b1", 2.5, "111111", "000000", ""}, // its 3 bytes give way to a's 2
		{"a1", 2, "111111", "000000", ""},
		{"a1", 3.5, "111111", "001111", "nothing"},
	}},
	{policy: "interval", shows: "pairs up again when a viewer leaves", segments: 6, sizes: oneByte, capacity: 9, views: []view{
		{"a1", 0, "111111", "000000", ""},
		{"a1", 0.5, "11", "01", ""},
		{"a1", 1.2, "111111", "011111", "nothing"}, // takes over segment 2, kept for the one who left
	}},
	{policy: "interval", shows: "has nothing for sparse viewers", segments: 6, sizes: oneByte, capacity: 6, views: []view{
		{"a1", 0, "111111", "000000", "nothing"},
		{"a1", 10, "111111", "000000", "nothing"},
	}},
	{policy: "rbc", shows: "keeps whole videos for them", segments: 6, sizes: oneByte, capacity: 6, views: []view{
		{"a1", 0, "111111", "000000", "a:111111"},
		{"a1", 10, "111111", "111111", "a:111111"},
		{"b1", 20, "111111", "000000", ""},          // one start does not outbid two viewings,
		{"b1", 20.5, "111111", "011111", "nothing"}, // but a short interval does
	}},
	{policy: "interval", shows: "wastes the disk on writes", segments: 6, sizes: oneByte, capacity: 5, disk: 3, views: []view{
		{"b1", 0, "111111", "000000", ""},
		{"a1", 0.1, "111111", "000000", ""},
		{"b1", 0.5, "111111", "011111", ""}, // two writes and this read fill the disk
		{"a1", 0.6, "111111", "000000", ""},
		{"b1", 0.9, "111111", "000000", ""},
	}},
	{policy: "rbc", shows: "spends it on a run", segments: 6, sizes: oneByte, capacity: 5, disk: 3, views: []view{
		{"b1", 0, "111111", "000000", ""},
		{"a1", 0.1, "111111", "000000", ""},
		{"b1", 0.5, "111111", "011111", ""}, // a write and a read
		{"a1", 0.6, "111111", "000000", ""}, // would be two more
		{"b1", 0.9, "111111", "011111", ""}, // is only one
	}},
	{policy: "rbc", shows: "gives up a lone interval for a run", segments: 6, sizes: oneByte, capacity: 5, disk: 4, views: []view{
		{"b1", 0, "111111", "000000", ""},
		{"a1", 0.1, "111111", "000000", ""},
		{"a1", 0.4, "111111", "000000", ""}, // granted, and the shortest of all,
		{"b1", 0.5, "111111", "011111", ""},
		{"b1", 0.9, "111111", "011111", ""}, // until this needs its bandwidth
	}},
	{policy: "rbc", shows: "takes the finer grain when space is scarce", segments: 6, sizes: oneByte, capacity: 8, views: []view{
		{"a1", 0, "11", "00", "a:110000"},
		{"b1", 10, "111111", "000000", ""},
		{"b1", 11.5, "111111", "001111", "a:110000"}, // all of b would outbid a, but 2 bytes do
	}},
	// At half the playing rate, two segments of four must be cached to start in a second.
	{policy: "prefix", shows: "is a fractional knapsack", segments: 4, sizes: oneByte, capacity: 3, path: 0.5, views: []view{
		{"a1", 0, "1111", "0000", "a:1110"}, // the prefix, and a suffix in the spare byte
		{"a1", 10, "1111", "1110", "a:1110"},
		{"b1", 20, "1111", "0000", "a:1100 b:1000"}, // the suffix goes, and b gets the fraction left
		{"b1", 30, "1111", "1000", "a:1000 b:1100"}, // as popular, and more recent
	}},
	// Block 0 has 2 bytes to itself, and segments 1, 2-3 and 4-7 share the other 8.
	{policy: "exponential", shows: "drops the largest segment at once", segments: 8, sizes: oneByte, capacity: 10, views: []view{
		{"a1", 0, "11111111", "00000000", "a:10000000"}, // a first viewer brings in only the start
		{"a1", 10, "11111111", "10000000", "a:11111111"},
		{"b1", 100, "11111111", "00000000", "a:11111111 b:10000000"},
		{"b1", 110, "111", "100", "a:11110000 b:11100000"}, // 1/(10 s × 2) beats 1/(102 s × 3)
	}},
	{policy: "lazy", shows: "cuts by viewing length", segments: 8, sizes: oneByte, capacity: 10, views: []view{
		{"a1", 0, "11111111", "00000000", "a:11111111"},
		{"a1", 10, "1", "1", ""}, {"a1", 20, "1", "1", ""}, {"a1", 30, "11", "11", "a:11111111"},
		{"b1", 40, "111", "000", "a:11111100 b:11100000"},           // 12 segments in 4 sessions: two parts of 3 stay
		{"c1", 50, "11", "00", "a:11111100 c:11000000"},             // b's 3/3 is less utility than a's 12/6
		{"a1", 60, "11111111", "11111100", "a:11111100 c:11000000"}, // a mean of 4 is short of half of 9
	}},
	// Segment 3 of a has two requests, and segment 1 of b has one.
	{policy: "cacheprofit-2", shows: "divides by 3", segments: 3, sizes: oneByte, capacity: 2, views: []view{
		{"a1", 0, "..1", "..0", ""}, {"a1", 1, "..1", "..1", ""}, {"b1", 2, "1", "0", ""},
		{"c1", 3, "1", "0", "b:100 c:100"},
	}},
	{policy: "cacheprofit", shows: "divides by 1.03", segments: 3, sizes: oneByte, capacity: 2, views: []view{
		{"a1", 0, "..1", "..0", ""}, {"a1", 1, "..1", "..1", ""}, {"b1", 2, "1", "0", ""},
		{"c1", 3, "1", "0", "a:001 c:100"},
	}},
}

package policy

import "github.com/vbrtui/vbrtui/trace/unit"

// threeLayers are a byte each, so that a picture shows the heights of stacks.
var threeLayers = []unit.Bits{3, 2, 1}

// halved has b take half of a full cache from a, which shows a's pattern.
func halved(policy, then string) viewingCase {
	return viewingCase{policy: policy, shows: "has its pattern", segments: 4, sizes: threeLayers, capacity: 12, views: []view{
		{"a1", 0, "3333", "0000", "a:3333"},
		{"b1", 10, "3333", "0000", then + " b:2211"},
	}}
}

// gapped has a viewer open a video of which only the two ends are cached.
func gapped(policy, then string) viewingCase {
	return viewingCase{policy: policy, shows: "prefetches", segments: 8, sizes: threeLayers, capacity: 99, window: 2, views: []view{
		{"a1", 0, "3", "0", ""}, {"a1", 10, ".......3", ".......0", "a:30000003"},
		{"a1", 20, "3", "3", then},
	}}
}

// bumpy has b leave the link room for one layer, while a has two full segments cached.
func bumpy(policy, sent, read string) viewingCase {
	return viewingCase{policy: policy, shows: "meets a bump", segments: 8, sizes: threeLayers, capacity: 99, origin: 3, views: []view{
		{"a1", 0, "..33", "..00", "a:00330000"},
		{"b2", 10, "22222222", "00000000", ""},
		{"a1", 10.5, sent, read, ""},
	}}
}

// squeezed has the bases of c and d need room in a cache that a and b fill. Viewers
// ask for 9 bytes of a, then 3 of b, and then a byte at a time of the others.
func squeezed(policy, reads, then string) viewingCase {
	return viewingCase{policy: policy, shows: "has its pattern", segments: 1, sizes: threeLayers, capacity: 6, views: []view{
		{"a1", 0, "3", "0", ""}, {"a1", 1, "3", "3", ""}, {"a1", 2, "3", "3", ""}, {"b1", 3, "3", "0", "a:3 b:3"},
		{"c3", 4, "1", "0", ""}, {"c3", 5, "1", reads[:1], ""}, {"c3", 6, "1", reads[1:2], ""},
		{"d3", 7, "1", "0", ""}, {"d3", 8, "1", reads[2:3], ""}, {"d3", 9, "1", reads[3:], then},
	}}
}

var layeredCases = []viewingCase{
	squeezed("across-vertical", "0000", "a:3 b:1 c:1 d:1"),   // only their third requests outbid b
	squeezed("across-horizontal", "1111", "a:2 b:2 c:1 d:1"), // a base outbids any top layer
	squeezed("across-combined", "1101", "a:3 b:1 c:1 d:1"),   // 1 beats b's top at 3/4, and 2 its next at 3/2; a's top has 9/4
	halved("layer-segment", "a:2211"),
	halved("polishing", "a:2211"),
	halved("layer-vertical", "a:3300"),
	halved("layer-combined", "a:3210"),
	gapped("layer-segment", "a:33300003"),
	gapped("polishing", "a:33333333"),
	bumpy("layer-segment", "11331111", "00330000"),
	bumpy("polishing", "11111111", "00110000"), // a step up and down costs 4, for a gain of 2

	{policy: "revenue", shows: "trades whole layers", segments: 2, sizes: threeLayers, capacity: 4, views: []view{
		{"a2", 0, "22", "00", "a:22"},       // each layer has earned 0.2
		{"b3", 10, "11", "00", "a:22"},      // 0.1 at its start
		{"b3", 20, "11", "00", "a:11 b:11"}, // 0.3
	}},
	{policy: "revenue", shows: "heeds the link", segments: 2, sizes: threeLayers, capacity: 4, origin: 2, views: []view{
		{"a2", 0, "22", "00", "a:22"},
		{"c2", 10, "22", "00", ""},
		{"b3", 10.5, "00", "00", "a:11"}, // c fills the link, so one lost request is worth 1
		{"b3", 20, "11", "00", "a:11 b:11"},
	}},
	// Layers of 1, 4 and 4 bytes; half of what is missing above the base is fetched.
	{policy: "fgs", shows: "cuts anywhere", segments: 1, sizes: []unit.Bits{9, 5, 1}, capacity: 8, views: []view{
		{"a1", 0, "5", "0", "a:5"},
		{"a1", 10, "7", "5", "a:7"},
		{"b1", 20, "5", "0", "a:7 b:1"}, // less wanted than a, so it has only the free byte
		{"b1", 30, "5", "1", "a:3 b:5"}, // exactly 4 bytes come off a
	}},
	{policy: "hybrid", shows: "takes layers that cost nothing", segments: 1, sizes: []unit.Bits{6, 4, 2}, capacity: 99, views: []view{
		{"a1", 0, "6", "0", "a:6"},
		{"a3", 10, "2", "2", "a:6"}, // the stack serves everyone
		{"a2", 20, "4", "4", "a:6"},
	}},
	{policy: "hybrid", shows: "waits for costly ones to pay", segments: 1, sizes: []unit.Bits{6, 4, 2}, capacity: 99, overhead: 0.5, views: []view{
		{"a1", 0, "6", "0", "a:6"},  // a version of 6 beats a stack of 9
		{"a3", 10, "2", "0", "a:8"}, // and so do two, of 8
		{"a2", 20, "5", "0", "a:d"}, // but not three, of 12
	}},
	{policy: "hybrid-transcode", shows: "takes layers that cost nothing", segments: 1, sizes: []unit.Bits{6, 4, 2}, capacity: 99, views: []view{
		{"a1", 0, "6", "0", "a:6"}, {"a3", 10, "2", "2", "a:6"},
	}},
	{policy: "hybrid-transcode", shows: "makes do with one version", segments: 1, sizes: []unit.Bits{6, 4, 2}, capacity: 99, overhead: 0.5, views: []view{
		{"a2", 0, "4", "0", "a:4"},  // ready made
		{"a3", 10, "2", "2", "a:4"}, // transcoded, and not kept
		{"a1", 20, "9", "0", "a:d"}, // nothing cached yields it, and a stack of 9 beats three versions of 12
	}},
	{policy: "layer-lru", shows: "evicts from the top", segments: 1, sizes: threeLayers, capacity: 4, views: []view{
		{"a1", 0, "3", "0", "a:3"},
		{"b2", 10, "2", "0", "a:2 b:2"},
		{"a1", 20, "3", "2", "a:3 b:1"},
	}},
	{policy: "qa-max", shows: "asks for what the link allows", segments: 1, sizes: threeLayers, capacity: 9, origin: 2, views: []view{
		{"a3", 0, "1", "0", "a:2"},
	}},
	{policy: "fvo", shows: "falls back on a full link", segments: 1, sizes: threeLayers, capacity: 9, origin: 4, views: []view{
		{"a2", 0, "2", "0", "a:3"},
		{"b2", 0.1, "1", "0", "a:3"}, // room for the lowest version only
		{"c2", 0.2, "0", "0", "a:3"},
	}},
}

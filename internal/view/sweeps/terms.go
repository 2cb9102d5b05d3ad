package sweeps

import "github.com/vbrtui/vbrtui/internal/view/figure"

// glossary has a plain line for each metric, by its column's name, and for each
// other word of the simulators. The policies' are in [proxy.Policies]. With its
// term before it, a line must fit a terminal.
var glossary = []figure.Term{
	{Name: "requests", Meaning: "how many times something was asked for"},
	{Name: "origin_bytes", Meaning: "all the data that the origin server had to send"},
	{Name: "mean_layers", Meaning: "the quality that viewers got; 1 is the lowest"},

	{Name: "hit_ratio", Meaning: "requests served without the origin, transcoded or not"},
	{Name: "byte_hit_ratio", Meaning: "bytes served without the origin, transcoded or not"},
	{Name: "exact_hit_ratio", Meaning: "requests that found their very version in the cache"},
	{Name: "exact_byte_hit_ratio", Meaning: "bytes that were cached in the very version asked for"},
	{Name: "transcode_hit_ratio", Meaning: "requests served by converting a better cached version"},
	{Name: "quality_hit_ratio", Meaning: "layers served from the cache, of all layers asked for"},
	{Name: "mean_delay_s", Meaning: "a request's mean wait for the origin and for transcoding"},
	{Name: "p95_delay_s", Meaning: "the wait that 19 in 20 requests do not exceed"},
	{Name: "transcode_s", Meaning: "all the time that the proxy spent converting versions"},
	{Name: "startup_delay_s", Meaning: "the mean wait before playing that prevents every stall"},
	{Name: "seek_delay_s", Meaning: "the mean wait after a jump that prevents every stall"},
	{Name: "delayed_start_ratio", Meaning: "sessions that start later than the target, or not at all"},
	{Name: "mean_origin_bps", Meaning: "the mean rate from the origin server"},
	{Name: "peak_origin_bps", Meaning: "the highest rate from the origin server"},
	{Name: "peak_disk_bps", Meaning: "the highest rate of the proxy's reads and writes"},
	{Name: "quality_changes", Meaning: "how often the quality changes in one playback"},
	{Name: "spectrum", Meaning: "how widely the quality swings in one playback; 0 is even"},
	{Name: "blocked_ratio", Meaning: "requests that got nothing, for want of bandwidth"},
	{Name: "asked_bytes", Meaning: "all the data that viewers asked for"},
	{Name: "sent_bytes", Meaning: "all the data that viewers got"},
	{Name: "prefetched_bytes", Meaning: "data fetched from the origin before anyone asked for it"},
	{Name: "peak_cached_bytes", Meaning: "the most that the cache ever held"},
	{Name: "overhead", Meaning: "how much larger a video is as layers than as one version"},
	{Name: "bunched", Meaning: "a video's viewers come together, which favours recency"},
	{Name: "independent", Meaning: "viewers come at random times, which favours frequency"},

	{Name: "overall_satisfaction", Meaning: "satisfaction that counts time with no picture as zero"},
	{Name: "satisfaction", Meaning: "the paper's: rate got over rate asked for, while playing"},
	{Name: "no_picture_ratio", Meaning: "time spent waiting, of all the time waiting or watching"},
	{Name: "mean_wait_s", Meaning: "mean time to a first picture, or to the end of the run"},
	{Name: "max_wait_s", Meaning: "the longest that a viewer waited for a picture"},
	{Name: "psnr_db", Meaning: "peak signal-to-noise ratio of what plays; more is better"},
	{Name: "waiting", Meaning: "viewers who have no picture when the run ends"},
	{Name: "downgrades", Meaning: "layers taken from one viewer to let another in"},
	{Name: "copies", Meaning: "pieces of a layer copied from the origin to an edge"},
	{Name: "deletions", Meaning: "pieces of a layer deleted from an edge"},
	{Name: "refused_ratio", Meaning: "requests that were turned away at least once"},
	{Name: "edge_load", Meaning: "video sent, over all that the edge servers could send"},
	{Name: "failovers", Meaning: "viewings that were using an edge when it failed"},
	{Name: "interruptions", Meaning: "viewings whose picture stopped when an edge failed"},
	{Name: "none", Meaning: "layers stay on the edge servers that first had them"},
	{Name: "reallocate", Meaning: "takes a layer back from one viewer to let another in"},
	{Name: "place", Meaning: "copies layers in demand to more edges; deletes idle ones"},
	{Name: "all", Meaning: "place and reallocate together"},
}

// term returns the glossary's line for a name.
func term(name string) figure.Term {
	for _, t := range glossary {
		if t.Name == name {
			return t
		}
	}
	return figure.Term{Name: name}
}

// metricTerm explains a column under the label that people see.
func metricTerm(c figure.Column) figure.Term {
	return figure.Term{Name: c.Label, Meaning: term(c.Name).Meaning}
}

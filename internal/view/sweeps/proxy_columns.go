package sweeps

import (
	"github.com/vbrtui/vbrtui/caching/proxy"
	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// proxyLayout has every column, whatever the scenario, so that scripts can rely
// on them.
func proxyLayout() layout[proxy.Result] {
	type result = proxy.Result
	return layout[result]{
		Keys: []figure.Column{{Name: "policy", Label: "policy"}, {Name: "capacity_bytes", Label: "capacity", Kind: figure.KindBytes}},
		Metrics: []metric[result]{
			measure("requests", "requests", figure.KindCount, neither, func(r result) float64 { return float64(r.Requests) }),
			measure("hit_ratio", "hits", figure.KindFraction, most, func(r result) float64 { return r.HitRatio }),
			measure("byte_hit_ratio", "byte hits", figure.KindFraction, most, func(r result) float64 { return r.ByteHitRatio }),
			measure("mean_delay_s", "delay", figure.KindDuration, least, func(r result) float64 { return float64(r.MeanDelay) }),
			measure("p95_delay_s", "p95 delay", figure.KindDuration, least, func(r result) float64 { return float64(r.P95Delay) }),
			measure("exact_hit_ratio", "exact hits", figure.KindFraction, most, func(r result) float64 { return r.ExactHitRatio }),
			measure("transcode_hit_ratio", "transcoded", figure.KindFraction, neither, func(r result) float64 { return r.TranscodeHitRatio }),
			measure("origin_bytes", "origin traffic", figure.KindBytes, least, func(r result) float64 { return r.Origin.Bytes() }),
			measure("transcode_s", "transcoding", figure.KindDuration, least, func(r result) float64 { return float64(r.Transcoding) }),
			measure("startup_delay_s", "start-up", figure.KindDuration, least, func(r result) float64 { return float64(r.StartupDelay) }),
			measure("delayed_start_ratio", "delayed starts", figure.KindFraction, least, func(r result) float64 { return r.DelayedStarts }),
			measure("seek_delay_s", "after seek", figure.KindDuration, least, func(r result) float64 { return float64(r.SeekDelay) }),
			measure("mean_origin_bps", "mean origin", figure.KindRate, least, func(r result) float64 { return float64(r.MeanOriginRate) }),
			measure("peak_origin_bps", "peak origin", figure.KindRate, least, func(r result) float64 { return float64(r.PeakOriginRate) }),
			measure("peak_disk_bps", "peak disk", figure.KindRate, least, func(r result) float64 { return float64(r.PeakDiskRate) }),
			measure("quality_hit_ratio", "quality hits", figure.KindFraction, most, func(r result) float64 { return r.QualityHitRatio }),
			measure("mean_layers", "layers", figure.KindNumber, most, func(r result) float64 { return r.MeanLayers }),
			measure("quality_changes", "quality changes", figure.KindNumber, least, func(r result) float64 { return r.QualityChanges }),
			measure("spectrum", "spectrum", figure.KindNumber, least, func(r result) float64 { return r.Spectrum }),
			measure("blocked_ratio", "blocked", figure.KindFraction, least, func(r result) float64 { return r.BlockedRatio }),
			measure("asked_bytes", "asked", figure.KindBytes, neither, func(r result) float64 { return r.Asked.Bytes() }),
			measure("sent_bytes", "sent", figure.KindBytes, neither, func(r result) float64 { return r.Sent.Bytes() }),
			measure("prefetched_bytes", "prefetched", figure.KindBytes, neither, func(r result) float64 { return r.Prefetched.Bytes() }),
			measure("peak_cached_bytes", "peak cached", figure.KindBytes, neither, func(r result) float64 { return r.PeakHeld.Bytes() }),
		},
		Trailer: []figure.Column{{Name: "overhead", Label: "overhead", Kind: figure.KindFraction, Minor: true}},
		Later: []metric[result]{
			measure("exact_byte_hit_ratio", "exact byte hits", figure.KindFraction, most, func(r result) float64 { return r.ExactByteHitRatio }),
		},
		Series: "policy", X: "capacity_bytes",
	}
}

// ProxyMetrics returns the names of the columns by which policies can be ranked.
func ProxyMetrics() []string { return proxyLayout().metricNames() }

// tellingMetrics are those that people see first, the most telling foremost.
func tellingMetrics(run ProxyRun) []string {
	switch family := run.Scenario.Family(); {
	case family == "transcoding" || run.Workload.Segment == 0: // plain objects have no playbacks to measure
		if run.Log != "" {
			return []string{"hit_ratio", "byte_hit_ratio", "origin_bytes", "mean_delay_s"}
		}
		return []string{"hit_ratio", "mean_delay_s", "origin_bytes", "byte_hit_ratio", "exact_hit_ratio"}
	case family == "streaming":
		return []string{"byte_hit_ratio", "startup_delay_s", "delayed_start_ratio", "mean_origin_bps", "peak_origin_bps"}
	default:
		return []string{"mean_layers", "origin_bytes", "quality_changes", "quality_hit_ratio", "byte_hit_ratio"}
	}
}

package codec

import (
	"fmt"

	"github.com/vbrtui/vbrtui/trace/unit"
)

// A ceiling is a level's MaxBR and MaxCPB, in units that the profile sets.
type ceiling struct{ rate, buffer int64 }

func (c ceiling) times(rateFactor, bufferFactor int64) Limits {
	return Limits{unit.Rate(c.rate * rateFactor), unit.Bits(c.buffer * bufferFactor)}
}

const level1b = 9

// h264Ceilings is H.264's table A-1, by level_idc.
var h264Ceilings = map[int]ceiling{
	10: {64, 175}, level1b: {128, 350}, 11: {192, 500}, 12: {384, 1000}, 13: {768, 2000},
	20: {2000, 2000}, 21: {4000, 4000}, 22: {4000, 4000},
	30: {10_000, 10_000}, 31: {14_000, 14_000}, 32: {20_000, 20_000},
	40: {20_000, 25_000}, 41: {50_000, 62_500}, 42: {50_000, 62_500},
	50: {135_000, 135_000}, 51: {240_000, 240_000}, 52: {240_000, 240_000},
	60: {240_000, 240_000}, 61: {480_000, 480_000}, 62: {800_000, 800_000},
}

// h264Profiles gives cpbBrNalFactor (table A-2), by profile_idc.
var h264Profiles = map[int]struct {
	name   string
	factor int64
}{
	66: {"Baseline", 1200}, 77: {"Main", 1200}, 88: {"Extended", 1200},
	100: {"High", 1500}, 110: {"High 10", 3600}, 122: {"High 4:2:2", 4800},
	244: {"High 4:4:4", 4800}, 44: {"CAVLC 4:4:4", 4800},
}

func h264Level(profileIDC, levelIDC int, constraintSet3 bool) Level {
	profile, known := h264Profiles[profileIDC]
	if !known {
		return Level{}
	}
	if levelIDC == 11 && constraintSet3 && profile.factor == h264Profiles[66].factor {
		levelIDC = level1b
	}
	number := fmt.Sprint(float64(levelIDC) / 10)
	if levelIDC == level1b {
		number = "1b"
	}
	return Level{profile.name + " profile, level " + number, h264Ceilings[levelIDC].times(profile.factor, profile.factor)}
}

// hevcCeilings is H.265's tables A.8 and A.9, by general_level_idc: the Main
// tier and then the High.
var hevcCeilings = map[int][2]ceiling{
	30: {{128, 350}}, 60: {{1500, 1500}}, 63: {{3000, 3000}}, 90: {{6000, 6000}}, 93: {{10_000, 10_000}},
	120: {{12_000, 12_000}, {30_000, 30_000}}, 123: {{20_000, 20_000}, {50_000, 50_000}},
	150: {{25_000, 25_000}, {100_000, 100_000}}, 153: {{40_000, 40_000}, {160_000, 160_000}},
	156: {{60_000, 60_000}, {240_000, 240_000}}, 180: {{60_000, 60_000}, {240_000, 240_000}},
	183: {{120_000, 120_000}, {480_000, 480_000}}, 186: {{240_000, 240_000}, {800_000, 800_000}},
}

// An hevcFormat is the most that an extended profile allows of a picture.
type hevcFormat struct {
	chroma string
	depth  int
}

// hevcFactors gives CpbNalFactor (table A.10) for the extended profiles.
var hevcFactors = map[hevcFormat]int64{
	{"4:0:0", 8}: 733, {"4:0:0", 10}: 917, {"4:0:0", 12}: 1100, {"4:0:0", 16}: 1467,
	{"4:2:0", 8}: 1100, {"4:2:0", 10}: 1100, {"4:2:0", 12}: 1650,
	{"4:2:2", 8}: 1833, {"4:2:2", 10}: 1833, {"4:2:2", 12}: 2200, // 8 bits are coded in the 10-bit profile
	{"4:4:4", 8}: 2200, {"4:4:4", 10}: 2750, {"4:4:4", 12}: 3300, {"4:4:4", 14}: 3850, {"4:4:4", 16}: 4400,
}

type hevcProfile struct {
	idc, levelIDC int
	highTier      bool

	// The rest holds for the extended profiles alone.
	hevcFormat
	intra, lowerRate bool
}

func (p hevcProfile) highThroughput() bool { return p.idc == 5 || p.idc == 11 }

func (p hevcProfile) level() Level {
	var name string
	factor, faster := int64(1100), int64(1) // the second is HbrFactor (A.4.2)
	switch p.idc {
	case 1, 2, 3:
		name = [...]string{1: "Main", "Main 10", "Main Still Picture"}[p.idc]
	case 4, 5, 9, 11:
		name, factor = fmt.Sprintf("%s %d-bit", p.chroma, p.depth), hevcFactors[p.hevcFormat]
		if !p.lowerRate {
			faster = 2
		}
		if p.highThroughput() && p.intra {
			faster *= 12
		} else if p.highThroughput() {
			faster = 6
		}
	default:
		return Level{}
	}
	name += fmt.Sprintf(" profile, level %.2g", float64(p.levelIDC)/30)
	tiers := hevcCeilings[p.levelIDC]
	if p.highTier && tiers[1] != (ceiling{}) {
		return Level{name + ", High tier", tiers[1].times(factor*faster, factor)}
	}
	return Level{name, tiers[0].times(factor*faster, factor)}
}

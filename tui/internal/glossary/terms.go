package glossary

// terms are in the order in which one builds on another.
var terms = []term{
	// The video.
	{"bitrate", "how much data there is for each second of video", ""},
	{"mean", "the average: all the data, over the time or over the frames", ""},
	{"busiest", "the stretch of that length that holds the most data", ""},
	{"deviation", "how far frame sizes typically lie from their mean: the figure after ±", `deviation|\w (±|\+-) \d+`},
	{"I frame", "a picture that is coded by itself, and so is large", `(?-i:I)`},
	{"P frame", "a picture coded as changes from earlier ones", `(?-i:P)( +frame| +\d[\d,.]* )`},
	{"B frame", "a picture coded from ones before and after it; mostly small", `(?-i:B) frame|(?-i:  B) +\d[\d,.]* `},
	{"key frame", "a frame at which playback can start", ""},
	{"GOP", "a group of pictures: a key frame and those up to the next", ""},
	{"fps", "frames a second", ""},
	{"assumed", "the file does not say, so this is a guess; i says why", ""},
	{"synthetic", "generated, not measured from a video", ""},
	{"in view", "for the frames on the chart; \"in all\" is for all of them", `in view|in all`},
	{"range", "the part of the video that every figure and export is for", ""},
	{"following", "the file is read on as it grows", ""},

	// Sending it.
	{"link", "the network path from the server, at a reserved rate", ""},
	{"client", "the viewer's player", ""},
	{"delay", "how long before playback the server starts to send", ""},
	{"slope", "all the data up to a frame, over the time there is to send it", ""},
	{"CBR rate", "the slowest constant link that keeps up: the greatest slope", `CBR|needs a constant`},
	{"passage", "a stretch of the video. The one to blame uses up all that was sent ahead, and so sets the CBR rate", `passage|to blame`},
	{"t_peak", "where the slope is greatest: the end of the passage to blame", ""},
	{"buffer", "the client's memory for data that has come but is not yet due", ""},
	{"t_max", "when the client holds the most, if sent the CBR rate without a pause", ""},
	{"paced", "the sender pauses while the buffer is full, so a smaller one will do", `paced|pause`},
	{"fill", "how much the buffer holds; at its lowest just after a frame is decoded, when what is left must not be below zero", ""},
	{"full", "the buffer's size: there the sender must pause", ""},
	{"start fill", "how full the buffer is when playback starts", ""},
	{"late frame", "a frame that is not all there when it is due", `late`},
	{"short by", "how much of a late frame is missing when it is due", ""},
	{"stall", "a run of late frames that are less than a second apart", ""},
	{"trade-off", "the least rate for each buffer: more of one saves on the other", `trade-off|least rate|least buffer`},
	{"schedule", "the steadiest rates that neither starve nor overflow the buffer", ""},
	{"limits", "the rate and buffer that a stream is held to: yours, or else those of its headers, its encoder's settings or its level", `limit`},
	{"PASS, FAIL", "whether every frame comes in time within the limits", `(?-i:PASS|FAIL)`},
	{"HRD", "the rate and buffer that a stream states in its headers", ""},
	{"level", "a codec's class of decoder, which caps the rate and buffer", ""},
	{"encoder's count", "frame sizes as the encoder counted them, which differ a little from the container's", ""},

	// Caching it.
	{"cache", "what a proxy near the client holds, and the link need not carry; a percentage is of the video's size", `cached?|caching`},
	{"algorithm", "a way to choose which frames to cache", ""},
	{"step", "one more frame cached, in the algorithm's order", ""},
	{"share", "how much of the data at that time is cached; a full bar is all of it", `share of`},
	{"held", "how much of a frame the cache has; some algorithms split frames", ""},
	{"P prefix", "how many first frames are cached whatever the algorithm", `(?-i:P) prefix`},
	{"on scq", "the change from what scq needs with the same cache; less is better", ""},
	{"over bound", "how much more is needed than by the best split of frames", `(over|above)( the)? bound`},
	{"margin", "the least playing time that the client ever has in hand on the paced link", ""},

	// Several files.
	{"ratio", "a file's bitrate over the chosen file's; at 1 they are equal", ""},
	{"package", "an HLS playlist or a DASH MPD, with all that it names", ""},
	{"rendition", "one of a package's encodes, among which a player chooses", ""},
	{"segment", "a few seconds of a rendition, fetched in one piece", ""},
	{"declared", "the bandwidth that a package states", ""},
	{"measured", "the bandwidth that its segments need", `measured|needed`},
	{"finding", "a rule that a package breaks: an error, or a warning", ""},

	// The charts.
	{"log", "on this axis, equal distances are equal ratios", ""},
	{"column", "many values fall in one column of the chart, so it shows their highest or lowest; zoom in for the rest", `each column`},
	{"highest", "the dots: the busiest second or GOP in each column. What lies under them is the average", `its highest`},
}

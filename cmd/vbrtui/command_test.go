package main

import (
	"slices"
	"strings"
	"testing"
)

func TestEveryCommandHasHelpThatFitsWithExamples(t *testing.T) {
	overview := vbrtui(t, "", "--help")
	for _, c := range append(slices.Clone(commands), openCommand) {
		args := strings.Fields(c.name + " --help")
		got := vbrtui(t, "", args...)
		if got.status != exitDone || !strings.Contains(got.stdout, "Examples:\n  vbrtui "+c.name) || !strings.Contains(overview.stdout, c.summary) {
			t.Errorf("%v: %+v", args, got)
		}
		if vbrtui(t, "", strings.Fields("help "+c.name)...) != got {
			t.Errorf("help %s differs from %v", c.name, args)
		}
		for line := range strings.SplitSeq(got.stdout, "\n") {
			if len([]rune(line)) > helpWidth {
				t.Errorf("%v: too long: %q", args, line)
			}
		}
	}
}

func TestVersion(t *testing.T) {
	if got := vbrtui(t, "", "--version"); got.status != exitDone || got.stdout != "vbrtui "+version()+"\n" {
		t.Errorf("%+v", got)
	}
}

func TestMistakesAreAnsweredWithWhatIsValid(t *testing.T) {
	for line, words := range map[string][]string{
		"analyse -":                               {"did you mean analyze?", "compare", "synth"},
		"analyze - --dealy 1s":                    {"did you mean --delay?", "--fps"},
		"analyze - -fps 30":                       {"did you mean --fps?"},
		"analyze - --delay":                       {"--delay"},
		"analyze - --format xml":                  {"table, csv, json"},
		"analyze - --unit nibbles":                {"bits, bytes"},
		"analyze - --prefix -1":                   {"--prefix", "-1"},
		"analyze - --delay 0":                     {"no finite rate", "--prefix"},
		"analyze - -":                             {"only once"},
		"--delay 2s analyze -":                    {"command first", "analyze"},
		"analyze":                                 {"needs a FILE"},
		"frames a b":                              {"one FILE"},
		"compare - --algo prefix,normalised":      {"did you mean normalized?", "scq", "bound"},
		"compare - --cache 4M":                    {"4MB", "4Mbit"},
		"select - --cache 120%":                   {"100%"},
		"bitrate - --by scene":                    {"gop"},
		"bitrate - --by 0":                        {"--by 0"},
		"plan - --solve speed":                    {"rate, buffer, delay, cache"},
		"plan - --solve buffer":                   {"needs --rate"},
		"plan - --solve rate --rate 1M":           {"leave out --rate"},
		"check - --rate 1M":                       {"needs a buffer", "--buffer"},
		"check - --rate 1M --buffer 1MB --fill 2": {"--fill"},
		"check - --fill 0.5 --delay 1s":           {"give one"},
		"smooth -":                                {"needs --buffer"},
		"manifest - --min-buffer 0":               {"minimum buffer"},
		"allocate - --cache 1% --weights 1,2":     {"2 weights for 1 file"},
		"allocate - --cache 1% --algo scq":        {"bound, staging"},
		"synth --like jaws":                       {"starwars, terminator2"},
		"synth --frames 0":                        {"from 1 to"},
	} {
		t.Run(line, func(t *testing.T) { wantRefusal(t, vbrtui(t, workedExample, strings.Fields(line)...), words...) })
	}
}

func TestValuesThatMayBeMeantOtherwiseGetANote(t *testing.T) {
	for line, want := range map[string]string{
		"check - --rate 400000 --buffer 800000":  "write 800000bit",
		"check - --rate 400000 --buffer 800kbit": "",
		"allocate - --cache 1% --prefix 1":       "raised to 600 B",
		"compare - --cache 1%,5":                 "--cache 5 is read as bytes",
		"compare - --cache 0,1500":               "",
	} {
		got := vbrtui(t, workedExample, strings.Fields(line)...)
		if got.status != exitDone || !strings.Contains(got.stderr, want) || want == "" && got.stderr != "" {
			t.Errorf("%s: status %d, notes %q", line, got.status, got.stderr)
		}
	}
}

func TestARepeatedListFlagAddsToTheList(t *testing.T) {
	for repeated, joined := range map[string]string{
		"compare - --algo scq --algo prefix --cache 1% --cache 50%":        "compare - --algo scq,prefix --cache 1%,50%",
		"proxy --policy lru --policy lfu --capacity 1GB":                   "proxy --policy lru,lfu --capacity 1GB",
		"cdn --users 5 --users 6 --edges 9 --edges 15 --set duration=5min": "cdn --users 5,6 --set duration=5min",
	} {
		if got, want := vbrtui(t, workedExample, strings.Fields(repeated)...), vbrtui(t, workedExample, strings.Fields(joined)...); got != want || got.status != exitDone {
			t.Errorf("%s gives %+v", repeated, got)
		}
	}
}

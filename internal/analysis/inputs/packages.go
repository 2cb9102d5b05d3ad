package inputs

import "context"

func hasManifestEnding(path string) bool { return ending(path) == ".m3u8" || ending(path) == ".mpd" }

func ownedFiles(context.Context, []string) map[string]bool { return nil }

// Files returns the local files of the inputs, where "-" is standard input.
func Files(_ context.Context, all []Input) []string { return Names(all) }

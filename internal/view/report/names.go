package report

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
)

// Folders returns a distinct folder name for each input: its base name, with
// its extension, then its directories, then a number where that is not enough.
// The names are safe on any file system, including those that ignore case.
func Folders(paths []string) []string {
	owners := map[string]map[string]bool{} // the paths that could have each name
	for _, path := range paths {
		for _, name := range folderNames(path) {
			name = strings.ToLower(name)
			if owners[name] == nil {
				owners[name] = map[string]bool{}
			}
			owners[name][path] = true
		}
	}
	folders := make([]string, len(paths))
	taken := map[string]bool{}
	for i, path := range paths {
		names := folderNames(path)
		name := names[max(0, slices.IndexFunc(names, func(n string) bool { return len(owners[strings.ToLower(n)]) == 1 }))]
		folders[i] = name
		for n := 2; taken[strings.ToLower(folders[i])]; n++ {
			folders[i] = fmt.Sprintf("%s-%d", name, n)
		}
		taken[strings.ToLower(folders[i])] = true
	}
	return folders
}

// folderNames returns ever longer names for a path.
func folderNames(path string) []string {
	if path == "-" {
		return []string{"stdin"}
	}
	parts := strings.Split(filepath.ToSlash(filepath.Clean(path)), "/")
	base := parts[len(parts)-1]
	stem := strings.TrimSuffix(base, filepath.Ext(base))
	names := []string{Slug(stem), Slug(base)}
	for _, dir := range slices.Backward(parts[:len(parts)-1]) {
		stem, base = dir+"-"+stem, dir+"-"+base
		names = append(names, Slug(stem), Slug(base))
	}
	return names
}

// Slug returns s as part of a file's name: its letters, digits and underscores,
// with a hyphen for whatever lies between them.
func Slug(s string) string {
	const longest = 50 // characters, of up to four bytes each
	words := strings.FieldsFunc(s, func(r rune) bool { return r != '_' && !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) })
	if len(words) == 0 {
		return "trace"
	}
	runes := []rune(strings.Join(words, "-"))
	return string(runes[:min(len(runes), longest)])
}

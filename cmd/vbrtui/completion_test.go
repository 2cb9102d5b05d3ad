package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"

	"github.com/vbrtui/vbrtui/internal/testing/testenv"
)

// Each line is typed into the real shell and then a tab. There, vbrtui is a
// function that prints its arguments.
func TestCompletionInRealShells(t *testing.T) {
	completed := [][2]string{
		{"analy", "analyze"},
		{"my", "my film.mp4"},
		{"help comple", "help|completion"},
		{"analyze my", "analyze|my film.mp4"},
		{"analyze --form", "analyze|--format"},
		{"analyze --format j", "analyze|--format|json"},
		{"analyze --format=j", "analyze|--format=json"},
		{"analyze --fps my", "analyze|--fps|my"},
		{"analyze -o my", "analyze|-o|my film.mp4"},
		{"compare --algo norm", "compare|--algo|normalized"},
		{"compare --algo scq,lat", "compare|--algo|scq,latest"},
		{"--algo stag", "--algo|staging"},
		{"proxy --policy lru,s3", "proxy|--policy|lru,s3fifo"},
		{"proxy stre", "proxy|streaming"},
		{"completion z", "completion|zsh"},
	}
	for shell, c := range map[string]struct{ flags, setUp string }{
		"bash": {"--norc", `vbrtui() { local IFS='|'; echo "<$*>"; }; source ./script`},
		"zsh":  {"-f", `vbrtui() { local IFS='|'; echo "<$*>"; }; autoload compinit; compinit -uD; source ./script`},
		"fish": {"--no-config", `function vbrtui; echo "<"(string join '|' -- $argv)">"; end; source ./script`},
	} {
		t.Run(shell, func(t *testing.T) {
			dir := t.TempDir()
			for name, content := range map[string]string{"script": vbrtui(t, "", "completion", shell).stdout, "my film.mp4": ""} {
				if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
					t.Fatal(err)
				}
			}
			cmd := exec.CommandContext(t.Context(), testenv.Program(t, shell), c.flags)
			cmd.Dir, cmd.Env = dir, []string{"HOME=" + t.TempDir(), "TERM=xterm", "PATH=" + os.Getenv("PATH")}
			terminal, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: 24, Cols: 200})
			if err != nil {
				t.Skipf("no terminal: %v", err)
			}
			t.Cleanup(func() { terminal.Close(); _ = cmd.Wait() })
			if got := ask(t, terminal, c.setUp+"; vbrtui ready"); got != "ready" {
				t.Fatalf("the shell says %q", got)
			}
			for _, line := range completed {
				// zsh ends a flag with =, and an item of a list with a comma.
				if got := ask(t, terminal, "vbrtui "+line[0]+"\t"); strings.TrimRight(got, "=,") != line[1] {
					t.Errorf("%q completes to %q, want %q", line[0], got, line[1])
				}
			}
		})
	}
}

var printedArguments = regexp.MustCompile(`<([\w |=,.-]*)>\r\n`)

// ask enters a line, and returns the arguments that it prints.
func ask(t *testing.T, terminal *os.File, line string) string {
	t.Helper()
	stuck := time.AfterFunc(time.Minute, func() { _, _ = terminal.WriteString("\x03\rexit\r") })
	defer stuck.Stop()
	_, err := terminal.WriteString(line + "\r")
	var seen []byte
	for block := make([]byte, 4096); err == nil; {
		var n int
		n, err = terminal.Read(block)
		seen = append(seen, block[:n]...)
		if found := printedArguments.FindSubmatch(seen); found != nil {
			return string(found[1])
		}
	}
	t.Fatalf("%q: %v after %q", line, err, seen)
	return ""
}

func TestTheManualPageHasEveryCommandAndFlag(t *testing.T) {
	man := exec.Command(testenv.Program(t, "groff"), "-man", "-ww", "-Tascii", "-P-cbou", "-rLL=200n")
	var warnings strings.Builder
	man.Stdin, man.Stderr = strings.NewReader(vbrtui(t, "", "man").stdout), &warnings
	page, err := man.Output()
	if err != nil || warnings.Len() > 0 {
		t.Fatalf("groff: %v: %s", err, &warnings)
	}
	words := strings.Join(strings.Fields(string(page)), " ")
	for _, name := range append(commandNames(), "") {
		help := vbrtui(t, "", strings.Fields(name+" --help")...).stdout
		_, flags, _ := strings.Cut(help, "\nFlags:\n")
		for _, flag := range append(regexp.MustCompile(`\n  -`).Split("\n"+flags, -1)[1:], "vbrtui "+name) {
			if want := strings.Join(strings.Fields(flag), " "); !strings.Contains(words, want) {
				t.Errorf("%s: the page lacks %q", name, want)
			}
		}
	}
}

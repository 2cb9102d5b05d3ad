package main

import (
	"context"
	"embed"
	"io"
	"strings"
	"text/template"

	"github.com/spf13/pflag"
)

var shells = []string{"bash", "zsh", "fish"}

func init() {
	register(command{
		name: "completion", rank: 150, operands: "SHELL", operandChoices: shells,
		summary: "print tab completion for bash, zsh or fish",
		about: `It completes commands, flags, their values and files. The .deb and the .rpm
install it; otherwise put one of these lines in the shell's start-up file.`,
		examples: []string{
			"vbrtui completion fish | source",
			"source <(vbrtui completion zsh)   # after compinit",
			`eval "$(vbrtui completion bash)"`,
		},
		setup: func(*pflag.FlagSet) action {
			return func(_ context.Context, con *console, operands []string) error {
				shell, err := parseChoice("shell", shells)(operands[0])
				if err != nil {
					return err
				}
				return generate(con.stdout, "completion."+shell)
			}
		},
	})
}

//go:embed templates
var templates embed.FS

// generate fills one of the templates from the table of commands.
func generate(w io.Writer, name string) error {
	t, err := template.New(name+".tmpl").Funcs(template.FuncMap{
		"join": strings.Join,
		"roff": roff,
		// What goes within single quotes, in each shell.
		"zsh":  strings.NewReplacer(`'`, `'\''`, `\`, `\\`, `[`, `\[`, `]`, `\]`, `:`, `\:`).Replace,
		"fish": strings.NewReplacer(`'`, `\'`, `\`, `\\`).Replace,
	}).ParseFS(templates, "templates/"+name+".tmpl")
	if err != nil {
		return err
	}
	return t.Execute(w, newReference())
}

package main

import (
	"net/http"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/internal/media/fetch"
)

// A remote is the flags that say what may be fetched, and with which headers.
type remote struct {
	allowed *bool
	header  headers
}

func remoteFlags(fs *pflag.FlagSet) remote {
	r := remote{allowed: fs.Bool("remote", false, "let a manifest on disk fetch the URLs that it names"), header: headers{}}
	fs.Var(r.header, "header", "send 'Name: value' to the host of the URL that you name, and to no other; may be repeated")
	return r
}

func (r remote) options() fetch.Options {
	return fetch.Options{Remote: *r.allowed, Header: http.Header(r.header)}
}

// headers is a flag that never gives its text back, since that is often a secret.
type headers http.Header

func (h headers) Set(text string) error {
	name, value, err := fetch.ParseHeader(text)
	if err == nil {
		http.Header(h).Add(name, value)
	}
	return err
}

func (headers) String() string { return "" }
func (headers) Type() string   { return "TEXT" }

package record

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"golang.org/x/text/encoding/unicode"

	"github.com/vbrtui/vbrtui/internal/text"
)

var startsXML = text.Pattern(`^\s*<(\?xml|!--|[A-Za-z][\w:]*[\s>/])`)

// The hex dump that -show_data writes of a large frame is one token.
const maxToken = 16 << 20

// readXML yields the attributes of each packet, frame and stream element.
func readXML(lines *text.Lines, emit func(*Record) error) error {
	// Lines has undone UTF-16, and only tags could hold a legacy code page.
	in := &io.LimitedReader{R: unicode.UTF8.NewDecoder().Reader(lines)}
	decoder := xml.NewDecoder(in)
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	var r Record
	for depth := 0; ; {
		in.N = maxToken
		line, _ := decoder.InputPos()
		token, err := decoder.RawToken()
		if in.N <= 0 {
			return text.ErrorAt(line, "the XML has a tag or text longer than the limit of %d MiB", maxToken>>20)
		}
		if err != nil {
			return xmlEnd(err, depth)
		}
		switch element := token.(type) {
		case xml.EndElement:
			depth--
		case xml.StartElement:
			if depth++; depth > maxDepth {
				return text.ErrorAt(line, "the XML is nested deeper than the limit of %d", maxDepth)
			}
			if tag := element.Name.Local; tag != "packet" && tag != "frame" && tag != "stream" {
				continue
			}
			r.Start(element.Name.Local, line)
			for _, a := range element.Attr {
				r.Add([]byte(a.Name.Local), []byte(a.Value))
			}
			if err := emit(&r); err != nil {
				return err
			}
		}
	}
}

func xmlEnd(err error, depth int) error {
	syntax, isSyntax := errors.AsType[*xml.SyntaxError](err)
	switch {
	case errors.Is(err, io.EOF) && depth == 0:
		return nil
	case errors.Is(err, io.EOF), isSyntax && strings.Contains(syntax.Msg, "unexpected EOF"):
		return ErrCutOff
	case isSyntax:
		return text.ErrorAt(syntax.Line, "the XML is broken: %s", text.Quote([]byte(syntax.Msg)))
	}
	return err
}

package playlist

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/vbrtui/vbrtui/internal/text"
)

// A node is an element of an MPD. The methods of a nil node find nothing.
type node struct {
	name       string
	attributes []xml.Attr
	children   []*node
	text       string // of a BaseURL
	line       int
	from, to   int // its start tag
}

// knownElements are those that are kept.
var knownElements = strings.Fields(`S SegmentURL MPD Period AdaptationSet Representation BaseURL SegmentBase SegmentList
	SegmentTemplate SegmentTimeline Initialization Initialisation ContentComponent ContentProtection EssentialProperty`)

// readXML returns the root of a document. Namespaces are ignored.
func readXML(text []byte) (*node, error) {
	d := xml.NewDecoder(bytes.NewReader(asUTF8(text)))
	d.Strict = false // a bare "&" in a URL is common
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	var open []*node
	for {
		from := int(d.InputOffset())
		line, _ := d.InputPos()
		token, err := d.RawToken()
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok && syntax.Msg != "unexpected EOF" {
			// The decoder's own words may quote part of a URL.
			return nil, errorAt(syntax.Line, "this is not well-formed XML")
		} else if err != nil {
			return nil, errorAt(line, "the MPD is cut off")
		}
		switch t := token.(type) {
		case xml.StartElement:
			if len(open) == maxDepth {
				return nil, errorAt(line, "%w", limitf("elements are nested deeper than the limit of %d", maxDepth))
			}
			n := &node{name: t.Name.Local, attributes: t.Attr, line: line, from: from, to: int(d.InputOffset())}
			if last := len(open) - 1; last >= 0 && slices.Contains(knownElements, n.name) {
				open[last].children = append(open[last].children, n)
			}
			open = append(open, n)
		case xml.EndElement:
			last := len(open) - 1
			if last < 0 || open[last].name != t.Name.Local {
				return nil, errorAt(line, "</%s> does not close the element that is open", t.Name.Local)
			}
			if last == 0 {
				return open[0], nil
			}
			open = open[:last]
		case xml.CharData:
			if last := len(open) - 1; last >= 0 && open[last].name == "BaseURL" && len(open[last].text) <= maxReference {
				open[last].text += string(t)
			}
		}
	}
}

// asUTF8 returns text with each byte that is not UTF-8, as in a title in
// Latin-1, replaced by one that is. Offsets stay as they were.
func asUTF8(text []byte) []byte {
	if utf8.Valid(text) {
		return text
	}
	text = bytes.Clone(text)
	for rest := text; len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		if r == utf8.RuneError && size == 1 {
			rest[0] = '_'
		}
		rest = rest[size:]
	}
	return text
}

func (n *node) get(name string) string {
	if n != nil {
		for _, a := range n.attributes {
			if a.Name.Local == name && a.Name.Space != "xmlns" {
				return strings.TrimSpace(a.Value)
			}
		}
	}
	return ""
}

func (n *node) all(name string) (found []*node) {
	if n != nil {
		for _, c := range n.children {
			if c.name == name {
				found = append(found, c)
			}
		}
	}
	return found
}

func (n *node) first(name string) *node {
	if n != nil {
		for _, c := range n.children {
			if c.name == name {
				return c
			}
		}
	}
	return nil
}

var xmlAttribute = text.Pattern(`([^\s=<]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([\w:-]+))`)

// place returns where the value of an attribute stands in text, or would stand.
func (n *node) place(text []byte, name string) place {
	tag := text[n.from:n.to]
	for _, m := range xmlAttribute().FindAllSubmatchIndex(tag, -1) {
		if string(tag[m[2]:m[3]]) == name {
			return place{from: n.from + max(m[4], m[6], m[8]), to: n.from + max(m[5], m[7], m[9])}
		}
	}
	end := n.from + bytes.IndexAny(tag, "/> \t\r\n")
	return place{from: end, to: end, before: " " + name + `="`, after: `"`}
}

// A lineage is elements that inherit from one another, the innermost first.
type lineage []*node

// holder returns the innermost element that has an attribute.
func (l lineage) holder(name string) *node {
	for _, n := range l {
		if n.get(name) != "" {
			return n
		}
	}
	return nil
}

func (l lineage) get(name string) string { return l.holder(name).get(name) }

// children returns each element's first child of a name.
func (l lineage) children(name string) (found lineage) {
	for _, n := range l {
		if c := n.first(name); c != nil {
			found = append(found, c)
		}
	}
	return found
}

// all returns the children of a name, from the innermost element that has any.
func (l lineage) all(name string) []*node {
	for _, n := range l {
		if found := n.all(name); found != nil {
			return found
		}
	}
	return nil
}

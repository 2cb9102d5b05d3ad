package screen

import (
	"cmp"
	"fmt"

	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/tui/internal/keymap"
	"github.com/vbrtui/vbrtui/tui/internal/picture"
)

func (c Context) switchPicture() {
	if err := cmp.Or(c.HasPictures(), picture.Available()); err != nil && !c.ShowsPicture {
		c.Say("%s", Explain(err))
		return
	}
	c.ShowsPicture = !c.ShowsPicture
}

// pictureHint offers the picture where there can be one.
func (c Context) pictureHint() keymap.Binding {
	if c.HasPictures() != nil {
		return keymap.Binding{}
	}
	return keymap.Press("I", "I", "", c.switchPicture).Hinted("picture")
}

// drawPicture takes the right of an area for the picture at the cursor, if that
// is switched on, and reports whether it did.
func (c Context) drawPicture(area *canvas.Area) bool {
	if !c.ShowsPicture || c.HasPictures() != nil {
		return false
	}
	// The pane's width does not depend on the picture, so the chart stays still.
	pane := area.Right(area.W * 9 / 20)
	area.Right(1)
	shown, err := c.Picture()
	if shown.Picture == nil {
		DrawTrouble(pane, err)
		return true
	}
	caption := fmt.Sprint("frame ", shown.Frame)
	if shown.Frame != c.Trace.Number(c.View.Cursor) {
		caption += ", until the cursor's is decoded"
	}
	width, height := shown.Size(pane.W, pane.H-1)
	pane = pane.Sub((pane.W-width)/2, (pane.H-1-height)/2, pane.W, height+1)
	pane.Top(1).Text(0, 0, caption, canvas.Faint)
	shown.Draw(pane.Left(width))
	return true
}

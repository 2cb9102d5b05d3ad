package playlist

import "context"

type openedKey struct{}

// WithOpened has a load of p's manifest use p, which may be nil. So all its
// renditions come from one fetch of each playlist, and see a live one at the same
// moment. It goes by the context since the loader's options are public, and p is not.
func WithOpened(ctx context.Context, p *Package) context.Context {
	return context.WithValue(ctx, openedKey{}, p)
}

// Opened returns what [WithOpened] was given, or nil.
func Opened(ctx context.Context) *Package {
	p, _ := ctx.Value(openedKey{}).(*Package)
	return p
}

package caching

// prefixOrder takes the first uncached frame.
func prefixOrder(p *Planner) func() int {
	next := 0
	return func() int {
		for p.size(next) == 0 {
			next++
		}
		next++
		return next - 1
	}
}

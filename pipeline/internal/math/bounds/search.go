package bounds

import (
	"iter"

	"realdim/flint"
	"realdim/pipeline/internal/math/guide"
	"realdim/pipeline/internal/math/random"
)

// A search looks for approximate real zeros, as far as it is asked to, and remembers them.
// Its system may have further variables, after those of the node.
type search struct {
	system guide.System
	n      int
	stream random.Stream
	starts int
	found  [][]float64
}

func (V *node) newSearch(n int, F []*flint.Poly) *search {
	return &search{system: guide.NewSystem(F), n: n, stream: V.Random("search", n, len(F))}
}

// approximateZeros yields the zeros found so far, then those from a number of new starts, and `most` at most.
// It aims at a set of dimension k: some starts keep about k coordinates fixed, since Newton's method is drawn to the
// most singular points.
func (V *node) approximateZeros(k, starts, most int) iter.Seq[[]float64] {
	if V.zeros == nil {
		V.zeros = V.newSearch(V.n, V.F)
	}
	s := V.zeros
	return func(yield func([]float64) bool) {
		for i, last := 0, s.starts+starts; i < most; i++ {
			for ; i == len(s.found) && s.starts < last; s.starts++ {
				frozen := s.stream.Perm(V.n)[:[]int{0, max(k-1, 0), k}[s.starts%3]]
				if x, ok := s.system.Polish(guide.Start(s.stream, s.n, s.starts), frozen...); ok {
					s.found = append(s.found, x[:V.n])
				}
			}
			if i == len(s.found) || !yield(s.found[i]) {
				return
			}
		}
	}
}

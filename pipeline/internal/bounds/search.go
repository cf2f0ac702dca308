package bounds

import (
	"iter"

	"realdim/flint"
	"realdim/pipeline/internal/guide"
	"realdim/pipeline/internal/random"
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

// The search gives up after mostStarts, or once it has enough zeros to choose from.
const mostStarts, enoughZeros = 32, 8

func (V *node) newSearch(n int, F []*flint.Poly) *search {
	return &search{system: guide.NewSystem(F), n: n, stream: V.Random("search", n, len(F))}
}

// approximateZeros yields the same points at every call.
func (V *node) approximateZeros() iter.Seq[[]float64] {
	if V.zeros == nil {
		V.zeros = V.newSearch(V.n, V.F)
	}
	s := V.zeros
	return func(yield func([]float64) bool) {
		for k := 0; k < enoughZeros; k++ {
			for ; k == len(s.found) && s.starts < mostStarts; s.starts++ {
				if x, ok := s.system.Polish(guide.Start(s.stream, s.n, s.starts)); ok {
					s.found = append(s.found, x[:V.n])
				}
			}
			if k == len(s.found) || !yield(s.found[k]) {
				return
			}
		}
	}
}

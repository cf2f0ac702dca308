package fibers

import (
	"math/big"
	"slices"

	"realdim/flint"
)

// A stratum of S_{re} = {|f_i| ≤ r·|e_i|} is where f_i = σ_i·r·e_i for i in a subset I. It holds those f_i and σ_i·e_i.
type stratum struct {
	F []*flint.Poly
	e []*big.Int
}

// strata lists the strata of at most `most` equations, by size. Since −r is as good as r, the first σ_i is always 1.
// Without signs, all are: that is enough for a generic e.
func (V variety) strata(e []*big.Int, most int, signs bool) []stratum {
	all, next := []stratum{{}}, []int{0}
	for k := 0; k < len(all) && len(all[k].F) < most; k++ {
		for i := next[k]; i < len(V.F); i++ {
			choices := []*big.Int{e[i]}
			if signs && k > 0 {
				choices = append(choices, new(big.Int).Neg(e[i]))
			}
			for _, σe := range choices {
				all = append(all, stratum{append(slices.Clip(all[k].F), V.F[i]), append(slices.Clip(all[k].e), σe)})
				next = append(next, i+1)
			}
		}
	}
	return all
}

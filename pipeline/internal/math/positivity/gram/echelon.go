package gram

import (
	"math/big"

	"realdim/flint"
)

// An echelon holds rows modulo a prime. Row j is nil, or starts with a 1 in column j and omits the zeros before it.
// Rows come in one at a time and are reduced lazily, which beats a reduced echelon form on tall matrices.
type echelon struct {
	field flint.Field
	rows  [][]uint32
	sum   []uint64
}

func newEchelon(field flint.Field, columns int) *echelon {
	return &echelon{field, make([][]uint32, columns), make([]uint64, columns)}
}

// add reports whether the row is independent of the earlier ones.
func (e *echelon) add(row []uint32) bool {
	p := uint64(e.field)
	for j, c := range row {
		e.sum[j] = uint64(c)
	}
	for j := range e.sum {
		c := e.sum[j] % p
		if c == 0 {
			continue
		}
		if e.rows[j] != nil {
			e.field.AddMultiple(e.sum[j:], uint32(p-c), e.rows[j])
			continue
		}
		scale := e.field.Inverse(big.NewInt(int64(c)))
		for _, a := range e.sum[j:] {
			e.rows[j] = append(e.rows[j], e.field.Times(scale, uint32(a%p)))
		}
		return true
	}
	return false
}

func (e *echelon) kernel() image {
	im := image{Prime: uint32(e.field)}
	for j, row := range e.rows {
		if row != nil {
			im.Pivots = append(im.Pivots, j)
		} else {
			im.Free = append(im.Free, j)
		}
	}
	for _, j := range im.Free {
		im.Vectors = append(im.Vectors, pick(e.solution(j), im.Pivots))
	}
	return im
}

// solution returns the vector of the kernel that is 1 in one free column and 0 in the others.
func (e *echelon) solution(free int) []uint32 {
	v, product := make([]uint32, len(e.rows)), []uint32{0}
	v[free] = 1
	for j := free - 1; j >= 0; j-- {
		if e.rows[j] != nil {
			e.field.Apply(product, e.rows[j], v[j:])
			v[j] = e.field.Neg(product[0])
		}
	}
	return v
}

package syntax

import (
	"math/big"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/source"
)

// A Point gives each variable of some tree a constant value. The values are terms of a tree of their own, with no variables.
type Point struct {
	*Tree
	Values []Term
	Places []source.Place
}

// RationalPoint returns the point with the given coordinates.
func RationalPoint(values []*big.Rat) (p Point, err error) {
	p = Point{Tree: &Tree{}, Places: make([]source.Place, len(values))}
	defer source.Catch(&err, &p.Where)
	for _, v := range values {
		p.Values = append(p.Values, expand.Rational(v))
	}
	return p, nil
}

// Rationals returns the coordinates, which must be written as rational numbers.
func (p Point) Rationals() (values []*big.Rat, err error) {
	var where source.Place
	defer source.Catch(&err, &where)
	const cause = "this is not a rational number: write one like -3, 1/2 or 0.25"
	if len(p.Parts) > 0 {
		p.Parts[0].At.Fail(cause)
	}
	for i, v := range p.Values {
		if v.Degree() > 0 {
			p.Places[i].Fail(cause)
		}
		values = append(values, v.Rat())
	}
	return values, nil
}

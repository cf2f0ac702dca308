package certificate

import (
	"crypto/sha256"
	"fmt"
	"math/big"
	"slices"

	"realdim/pipeline/internal/wire/system"
)

// Allowed returns the signs that satisfy a relation.
func Allowed(r system.Relation) Signs {
	return map[system.Relation]Signs{system.Zero: Zero, system.NonNegative: Zero | Positive, system.Positive: Positive, system.NonZero: Negative | Positive}[r]
}

// About returns nil if the certificate's system is sys, up to the order of variables with distinct names, the order
// and repetition of conditions and alternatives, and constant factors. Its error is an *Error.
func (c *Certificate) About(sys system.System) (err error) {
	if stored := sys.Stored(); len(sys.StoredNames) > 0 {
		// An earlier release may have written the certificate under these names.
		if stored.StoredNames = nil; c.About(stored) == nil {
			return nil
		}
	}
	k := newChecker(c.Polynomials, MostWork)
	defer catch(&err, func() string { return "input" })
	need(!sys.Quantified(), "it has a quantifier, and no certificate is about such a system")
	need(!sys.Enclosed(), "it has a constant that is not algebraic, and no certificate is about such a system")
	s, names := k.space(len(c.System.Variables)), c.System.Variables
	need(len(names) == len(sys.Variables), "it has %d variables, and the certificate %d", len(sys.Variables), len(names))
	place := s.counted
	if !slices.Equal(names, sys.Variables) {
		index := map[string]int{}
		for v, name := range names {
			index[name] = v
		}
		place = nil
		for _, name := range sys.Variables {
			v, found := index[name]
			need(found, "the certificate lacks its variable %.40q", name)
			place = append(place, v)
			delete(index, name)
		}
	}
	need(s.digest(c.System.Clause) == s.digest(s.adopt(sys.Clause(), place)), "the certificate is about another system")
	return nil
}

// adopt enters the polynomials of a clause in the table, past those of the file.
func (s *state) adopt(C system.Clause, place []int) (D Clause) {
	for _, c := range C.Constraints {
		var f sum
		for _, t := range c.Polynomial {
			var x []byte
			for _, p := range t.Powers {
				if p.Exponent > mostDegree {
					refuse("a degree is above %d", mostDegree)
				}
				x, _ = merge(nil, monomial(x), power(place[p.Variable], int(p.Exponent)), 1)
			}
			f.add(&s.meter, x, t.Coefficient)
		}
		r := Ref(len(s.texts) + len(s.table))
		s.table[r] = f.poly(&s.meter)
		D.Conditions = append(D.Conditions, Condition{r, Allowed(c.Relation)})
	}
	for _, choice := range C.Choices {
		var alternatives []Clause
		for _, alternative := range choice {
			alternatives = append(alternatives, s.adopt(alternative, place))
		}
		D.Choices = append(D.Choices, Choice{alternatives})
	}
	return D
}

// digest identifies a clause, with each polynomial divided by its first coefficient.
func (s *state) digest(C Clause) string {
	set := func(kind string, parts []string) string {
		slices.Sort(parts)
		return fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, kind, slices.Compact(parts))))
	}
	var parts []string
	for _, c := range C.Conditions {
		f, signs := s.poly(c.Polynomial), c.Signs
		var text []byte
		for _, t := range f {
			ratio := s.quotient(new(big.Rat).SetInt(t.c), new(big.Rat).SetInt(f[0].c))
			text = fmt.Appendf(text, "%x:%x/%x,", string(t.x), ratio.Num(), ratio.Denom())
			fits(len(text))
			signs = c.Signs.Times(Only(f[0].c.Sign()))
		}
		parts = append(parts, set(signNames[signs], []string{string(text)}))
	}
	for _, choice := range C.Choices {
		var alternatives []string
		for _, alternative := range choice.Alternatives {
			alternatives = append(alternatives, s.digest(alternative))
		}
		parts = append(parts, set("or", alternatives))
	}
	return set("and", parts)
}

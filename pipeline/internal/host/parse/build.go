package parse

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"realdim/pipeline/internal/wire/system"
)

// A Relation compares a polynomial with zero.
type Relation uint8

// The relations.
const (
	Equal Relation = iota
	GreaterEqual
	LessEqual
	Greater
	Less
	NotEqual
)

// relations says how a system states each relation: as that of sign·f.
var relations = [...]struct {
	relation system.Relation
	sign     int64
}{
	Equal:        {system.Zero, 1},
	GreaterEqual: {system.NonNegative, 1},
	LessEqual:    {system.NonNegative, -1},
	Greater:      {system.Positive, 1},
	Less:         {system.Positive, -1},
	NotEqual:     {system.NonZero, 1},
}

// A Term is Coefficient · ∏ x_i^Exponents[i], with one exponent for each variable.
type Term struct {
	Coefficient *big.Rat
	Exponents   []uint32
}

// A Constraint compares a sum of terms with zero. Monomials may repeat and coefficients may be zero.
type Constraint struct {
	Terms    []Term
	Relation Relation
}

// Build makes a system from terms, under the limits of Read. The names are any distinct non-empty strings.
// The result shares no memory with the arguments. Every error is an *Error.
func Build(variables []string, constraints []Constraint) (_ system.System, err error) {
	var nowhere place
	defer catch(&err, &nowhere)
	if len(variables) > maxVariables {
		panic(tooManyNames)
	}
	seen := map[string]bool{}
	for i, v := range variables {
		if v == "" {
			nowhere.fail("variable %d has no name", i+1)
		} else if seen[v] {
			nowhere.fail("the variable %s is declared twice", quote(v))
		}
		seen[v] = true
	}
	var b builder
	for i, c := range constraints {
		if int(c.Relation) >= len(relations) {
			nowhere.fail("constraint %d has an unknown relation", i+1)
		}
		s := newSum()
		for j, t := range c.Terms {
			if t.Coefficient == nil {
				nowhere.fail("term %d of constraint %d has no coefficient", j+1, i+1)
			} else if len(t.Exponents) != len(variables) {
				nowhere.fail("term %d of constraint %d has %d exponents for %d variables", j+1, i+1, len(t.Exponents), len(variables))
			}
			b.add(&s, 1, t.polynomial())
		}
		b.append(s.total(), c.Relation, i+1, 0)
	}
	return b.system(slices.Clone(variables)), nil
}

func (t Term) polynomial() polynomial {
	f := constant(fromBig(new(big.Int).Set(t.Coefficient.Num())), fromBig(new(big.Int).Set(t.Coefficient.Denom())))
	var x []byte
	for i, e := range t.Exponents {
		if f.degree += int(min(e, maxDegree+1)); f.degree > maxDegree {
			panic(tooHighDegree)
		} else if e > 0 {
			x = appendFactor(x, i, int(e))
		}
	}
	if len(f.terms) > 0 {
		f.terms[0].monomial = monomial(x)
	}
	return f
}

// A builder keeps constraints in sparse form until the variables are known and every limit is checked.
type builder struct {
	arithmetic
	rows  []row
	terms int
}

type row struct {
	terms        []term
	relation     Relation
	number, line int32
}

// append adds the constraint of the given number, which is on no line if line is 0.
func (b *builder) append(f polynomial, r Relation, number, line int) {
	if b.held++; b.held > maxTerms {
		panic(tooManyTerms)
	}
	b.terms += len(f.terms)
	b.rows = append(b.rows, row{b.numerator(f), r, int32(number), int32(line)})
}

func (b *builder) system(variables []string) system.System {
	n := len(variables)
	if b.terms*n > maxExponents {
		panic(tooWide)
	}
	s := system.System{Variables: variables, Constraints: make([]system.Constraint, len(b.rows))}
	exponents, coefficients := make([]uint32, b.terms*n), make([]big.Int, b.terms)
	for i, row := range b.rows {
		f := make(system.Polynomial, len(row.terms))
		for j, t := range row.terms {
			f[j].Coefficient, coefficients = &coefficients[0], coefficients[1:]
			f[j].Coefficient.Set(t.coefficient.mul(integer{small: relations[row.relation].sign}).big())
			f[j].Exponents, exponents = exponents[:n:n], exponents[n:]
			for x := t.monomial; x != ""; x = x[factorSize:] {
				v, e := x.first()
				f[j].Exponents[v] = uint32(e)
			}
		}
		s.Constraints[i] = system.Constraint{Polynomial: f, Relation: relations[row.relation].relation, Label: row.label()}
	}
	return s
}

func (r row) label() string {
	label := "inequality "
	if r.relation == Equal {
		label = "equation "
	}
	if r.line == 0 {
		return label + strconv.Itoa(int(r.number))
	}
	return fmt.Sprintf("%s%d (line %d)", label, r.number, r.line)
}

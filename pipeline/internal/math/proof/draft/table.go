package draft

import (
	"fmt"
	"reflect"
	"strings"
	"sync"

	"realdim/flint"
	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// A Table holds the polynomials that steps refer to, those of abandoned steps too. The zero table is empty.
type Table struct {
	// mu guards the rest, since a writer that has outlasted the time limit may still be running.
	mu    sync.Mutex
	polys []*flint.Poly
	refs  map[string]certificate.Ref
}

func (t *Table) enter(f *flint.Poly) certificate.Ref {
	key := f.Key()
	t.mu.Lock()
	defer t.mu.Unlock()
	r, entered := t.refs[key]
	if !entered {
		if r = certificate.Ref(len(t.polys)); r == 0 {
			t.refs = map[string]certificate.Ref{}
		}
		t.polys, t.refs[key] = append(t.polys, f), r
	}
	return r
}

func (t *Table) poly(r certificate.Ref) *flint.Poly {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.polys[r]
}

// Clause enters a clause.
func (D *Draft) Clause(C semialgebraic.Clause) (entered certificate.Clause) {
	for f, relation := range Plain(C).Atoms() {
		entered.Conditions = append(entered.Conditions, D.condition(f, certificate.Allowed(relation)))
	}
	for _, choice := range C.Choices {
		var alternatives []certificate.Clause
		for _, alternative := range choice {
			alternatives = append(alternatives, D.Clause(alternative))
		}
		entered.Choices = append(entered.Choices, certificate.Choice{Alternatives: alternatives})
	}
	return entered
}

// Map enters a map in the draft's variables.
func (D *Draft) Map(φ flint.Map) certificate.Map {
	m := certificate.Map{Denominator: φ.Denominator.String()}
	for _, f := range φ.Images {
		m.Images = append(m.Images, D.Exactly(f))
	}
	return m
}

// Compact returns a copy of c with a table of just the polynomials that it refers to.
func (t *Table) Compact(c certificate.Certificate) certificate.Certificate {
	var texts []string
	places := map[int64]int64{}
	var renumber func(v reflect.Value)
	renumber = func(v reflect.Value) {
		switch {
		case v.Type() == reflect.TypeFor[certificate.Ref]():
			if _, placed := places[v.Int()]; !placed {
				places[v.Int()], texts = int64(len(texts)), append(texts, text(t.poly(certificate.Ref(v.Int()))))
			}
			v.SetInt(places[v.Int()])
		case v.Kind() == reflect.Struct:
			for i := range v.NumField() {
				renumber(v.Field(i))
			}
		case v.Kind() == reflect.Pointer && !v.IsNil():
			clone := reflect.New(v.Type().Elem())
			clone.Elem().Set(v.Elem())
			v.Set(clone)
			renumber(v.Elem())
		case v.Kind() == reflect.Slice && !v.IsNil():
			v.Set(reflect.AppendSlice(reflect.Zero(v.Type()), v))
			for i := range v.Len() {
				renumber(v.Index(i))
			}
		}
	}
	renumber(reflect.ValueOf(&c).Elem())
	c.Polynomials = texts
	return c
}

func text(f *flint.Poly) string {
	var terms []string
	for _, t := range f.SparseTerms() {
		term := t.Coefficient.Append(nil, 10)
		for _, p := range t.Monomial {
			if term = fmt.Appendf(term, "*x%d", p.Variable); p.Exponent > 1 {
				term = fmt.Appendf(term, "^%d", p.Exponent)
			}
		}
		terms = append(terms, string(term))
	}
	return strings.Join(terms, " ")
}

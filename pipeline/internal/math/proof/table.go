package proof

import (
	"fmt"
	"reflect"
	"strings"
	"sync"

	"realdim/flint"
	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// A writer holds the polynomials that steps refer to, those of abandoned steps too.
type writer struct {
	solve.Solver
	// mu guards the rest, since an abandoned search for evidence may still be running.
	mu    sync.Mutex
	table []*flint.Poly
	refs  map[string]certificate.Ref
}

// exactly enters f in the table.
func (w *writer) exactly(f *flint.Poly) certificate.Ref {
	key := f.Key()
	w.mu.Lock()
	defer w.mu.Unlock()
	r, entered := w.refs[key]
	if !entered {
		r = certificate.Ref(len(w.table))
		w.table, w.refs[key] = append(w.table, f), r
	}
	return r
}

func (w *writer) poly(r certificate.Ref) *flint.Poly {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.table[r]
}

// ref enters the normal multiple of f, under which the signs of all its multiples are kept.
func (w *writer) ref(f *flint.Poly) certificate.Ref { return w.exactly(f.Normal()) }

func (w *writer) refsOf(F []*flint.Poly) (refs []certificate.Ref) {
	for _, f := range F {
		refs = append(refs, w.ref(f))
	}
	return refs
}

// oriented turns the signs of f into those of its normal multiple, or back.
func oriented(f *flint.Poly, signs certificate.Signs) certificate.Signs {
	if f.LeadingSign() < 0 {
		return signs.Times(negative)
	}
	return signs
}

func (w *writer) condition(f *flint.Poly, signs certificate.Signs) certificate.Condition {
	return certificate.Condition{Polynomial: w.ref(f), Signs: oriented(f, signs)}
}

func (w *writer) clause(C semialgebraic.Clause) (D certificate.Clause) {
	for f, relation := range plain(C).Atoms() {
		D.Conditions = append(D.Conditions, w.condition(f, certificate.Allowed(relation)))
	}
	for _, choice := range C.Choices {
		var alternatives []certificate.Clause
		for _, alternative := range choice {
			alternatives = append(alternatives, w.clause(alternative))
		}
		D.Choices = append(D.Choices, certificate.Choice{Alternatives: alternatives})
	}
	return D
}

// plain is a clause without its choices.
func plain(C semialgebraic.Clause) semialgebraic.Clause {
	return semialgebraic.Clause{Equations: C.Equations, Inequalities: C.Inequalities}
}

func (w *writer) mapOf(φ flint.Map) certificate.Map {
	m := certificate.Map{Denominator: φ.Denominator.String()}
	for _, f := range φ.Images {
		m.Images = append(m.Images, w.exactly(f))
	}
	return m
}

// compact returns a copy of c with a table of just the polynomials that it refers to.
func (w *writer) compact(c certificate.Certificate) certificate.Certificate {
	var texts []string
	places := map[int64]int64{}
	var renumber func(v reflect.Value)
	renumber = func(v reflect.Value) {
		switch {
		case v.Type() == reflect.TypeFor[certificate.Ref]():
			if _, placed := places[v.Int()]; !placed {
				places[v.Int()], texts = int64(len(texts)), append(texts, text(w.poly(certificate.Ref(v.Int()))))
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

package expand

import (
	"hash/maphash"
	"slices"

	"realdim/pipeline/internal/host/parse/source"
)

// A Sum is a polynomial being added up. Its coefficients may be zero.
type Sum struct {
	Polynomial
	// slots is a hash table of the terms, at most half full, once there are many.
	// A map would take twice the time and memory to refuse a large expansion.
	slots []slot
}

type slot struct {
	hash, term uint32 // term counts from 1
}

var hashSeed = maphash.MakeSeed()

// NewSum returns the empty sum.
func NewSum() Sum { return Sum{Polynomial: Polynomial{denominator: one}} }

// collect adds c·x to the numerator of s.
func (m *meter) collect(s *Sum, x []byte, c integer) {
	count := len(s.terms)
	if count == cap(s.terms) && count > 1<<10 {
		m.Watch.Reserve(96 * count)
	}
	t := s.find(x)
	m.spend(1 + len(x)/32)
	if len(s.terms) > count {
		m.spend(2 + len(x)/16)
		t.coefficient = c
		m.hold(s, t.weight())
		return
	}
	weight := t.weight()
	if t.coefficient = t.coefficient.add(c); t.coefficient.large != nil {
		m.spend(2 + t.coefficient.words()/8)
	}
	m.hold(s, t.weight()-weight)
}

// find returns the term in x, which it appends if there is none.
func (s *Sum) find(x []byte) *term {
	const few = 8
	if len(s.terms) < few {
		if i := slices.IndexFunc(s.terms, func(t term) bool { return t.monomial == Monomial(x) }); i >= 0 {
			return &s.terms[i]
		}
		return s.extend(x)
	}
	if s.slots == nil {
		s.slots = make([]slot, 4*few)
		for i, t := range s.terms {
			s.insert(slot{uint32(maphash.String(hashSeed, string(t.monomial))), uint32(i + 1)})
		}
	} else if old := s.slots; 2*len(s.terms) >= len(old) {
		s.slots = make([]slot, 2*len(old))
		for _, e := range old {
			if e.term != 0 {
				s.insert(e)
			}
		}
	}
	hash, mask := uint32(maphash.Bytes(hashSeed, x)), uint32(len(s.slots)-1)
	i := hash & mask
	for ; s.slots[i].term != 0; i = (i + 1) & mask {
		if e := s.slots[i]; e.hash == hash && s.terms[e.term-1].monomial == Monomial(x) {
			return &s.terms[e.term-1]
		}
	}
	s.slots[i] = slot{hash, uint32(len(s.terms) + 1)}
	return s.extend(x)
}

func (s *Sum) insert(e slot) {
	mask := uint32(len(s.slots) - 1)
	i := e.hash & mask
	for s.slots[i].term != 0 {
		i = (i + 1) & mask
	}
	s.slots[i] = e
}

func (s *Sum) extend(x []byte) *term {
	if len(s.terms) == cap(s.terms) {
		s.terms = append(make([]term, 0, max(4, 2*len(s.terms))), s.terms...)
	}
	s.terms = append(s.terms, term{monomial: Monomial(x)})
	return &s.terms[len(s.terms)-1]
}

func (a *Arithmetic) hold(s *Sum, weight int) {
	s.weight += weight
	if a.held += weight; a.held > source.MaxTerms {
		panic(source.TooManyTerms)
	}
}

// Total ends the sum.
func (s *Sum) Total() Polynomial {
	s.terms = slices.DeleteFunc(s.terms, func(t term) bool { return t.coefficient.isZero() })
	if cap(s.terms) > 4*(len(s.terms)+1) {
		s.terms = append([]term(nil), s.terms...)
	}
	for _, t := range s.terms {
		s.degree = max(s.degree, t.monomial.degree())
	}
	return s.Polynomial
}

package cells

import (
	"slices"

	"realdim/pipeline/internal/math/sets/logic"
)

// A quantifier says that its body holds somewhere on a line, or if negated nowhere. The line's level is the first after
// those of its free variables, so quantifiers that stand side by side may share it.
type quantifier struct {
	*table
	level   int
	body    formula // a conjunction
	negated bool
}

// A verdict is a quantifier's value at a sample.
type verdict struct {
	value truth
	reason
}

// quantifierOf is formulaOf for a quantifier. The equations that an existential one implies stand beside it.
func (t *table) quantifierOf(φ *logic.Formula, levels []int, width int) formula {
	q, body := &quantifier{table: t, negated: φ.Kind == logic.IsForAll}, φ.Parts[0]
	for _, x := range φ.Free {
		q.level = max(q.level, levels[x]+1)
	}
	if levels[φ.Bound[0]] = q.level; q.negated {
		body = body.Not()
	}
	q.body = conjunction(t.formulaOf(body, levels, width))
	// A contradiction among the equations is found before any line is built.
	implied := t.resultants(q.body, q.level)
	for _, part := range q.body.parts {
		if p := part.hardest(); part.implied && (p == nil || p.level < q.level) {
			implied = append(implied, part)
		}
	}
	if q.negated {
		q.body = conjunction(append(implied, q.body)...)
		return formula{quantifier: q}
	}
	return conjunction(append(implied, formula{quantifier: q})...)
}

// nesting is the most quantifiers on a path.
func nesting(φ *logic.Formula) (most int) {
	for _, part := range φ.Parts {
		most = max(most, nesting(part))
	}
	return most + len(φ.Bound)
}

// depth is the same for a formula that has been read.
func (φ formula) depth() (most int) {
	if φ.quantifier != nil {
		return 1 + φ.quantifier.body.depth()
	}
	for _, part := range φ.parts {
		most = max(most, part.depth())
	}
	return most
}

func (q *quantifier) at(s *sample) (truth, reason) {
	if s.level < q.level-1 {
		return unknown, reason{}
	}
	s = s.below(q.level - 1)
	v, known := s.verdicts[q]
	if !known {
		if v = q.decide(s); s.verdicts == nil {
			s.verdicts = map[*quantifier]verdict{}
		}
		if v.polys = slices.Clip(v.polys); q.negated {
			v.value = -v.value
		}
		s.verdicts[q] = v
	}
	return v.value, v.reason
}

// decide looks for a point above s at which the body holds. One interval shows that there is one above a whole cell, as
// long as it does not close up, and a cover of the line shows that there is none.
func (q *quantifier) decide(s *sample) verdict {
	if value, why := q.body.at(s); value != unknown {
		return verdict{value, why}
	}
	v := &cover{line: q.lineAbove(s.point)}
	for {
		var next *sample
		if from, to, open := v.gap(); open {
			next = v.sampleSector(s, from, to)
		} else if chain, missed := v.chain(); missed != nil {
			next = v.sampleSection(s, missed)
		} else {
			return verdict{isFalse, v.conclude(chain, true, s.sectors > 0)}
		}
		q.spend(3 + len(q.body.parts)/2)
		value, why := q.body.at(next)
		if value == isFalse {
			v.intervals = append(v.intervals, next.around(why, next.section != nil))
			continue
		}
		found := verdict{isTrue, reason{projected: true, claim: empty}}
		if s.sectors > 0 {
			I := next.around(why, false)
			I.projected = I.projected || !I.isSection()
			found.polys = distinct(v.project(I))
		}
		return found
	}
}

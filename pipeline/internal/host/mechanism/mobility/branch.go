package mobility

import (
	"maps"
	"math"
	"math/big"
	"slices"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/field"
	"realdim/pipeline/internal/host/mechanism/linkage"
	"realdim/pipeline/internal/host/mechanism/screw"
)

// equal is the difference below which two values of a sample are taken for equal. A wrong guess costs only the proof.
const equal = 1e-10

// branch returns a chart that seems to hold the branch on which a sample lies: joints that have not moved stay, a ball
// that has turned about one axis is a hinge, and simple relations between angles are kept, if it is to relate them.
// Any chart gives a true lower bound, and on a small one more of the equations vanish.
func branch(whole chart, sample []float64, relate bool) (c chart, ok bool) {
	const mostFactors = 64
	p, l := whole.prover, whole.Linkage
	c = chart{prover: p, Linkage: l, factors: make([][]factor[residue], len(l.Joints)), views: whole.views}
	solved, shares := relations(l, sample, relate).Solved(), map[int]map[int]field.Rational{}
	for j, row := range solved {
		for leader, share := range row {
			if shares[leader] == nil {
				shares[leader] = map[int]field.Rational{}
			}
			shares[leader][j] = share
		}
	}
	tangent := whole.tangent()
	u, v := tangent.Solution(l.Freedoms(), p.any), tangent.Solution(l.Freedoms(), p.any)
	for j, joint := range l.Joints {
		if _, follows := solved[j]; follows {
			continue
		}
		screws := p.screws(joint)
		if f := l.First[j]; joint.Kind == mechanism.Ball {
			if axis := screw.Vec[residue](u[f:]); len(rowOf(screw.Screw[residue]{W: axis.Cross(screw.Vec[residue](v[f:]))})) == 0 {
				screws = []screw.Screw[residue]{screw.Turn(screw.Map(joint.Exact.Point, p.p.Of), axis)}
			}
		}
		multiple := denominator(slices.Collect(maps.Values(shares[j])))
		turn := func(joint int, S screw.Screw[residue], share field.Rational) bool {
			power := float64(share.Mul(multiple).Real())
			if math.Abs(power) > mostFactors {
				return false
			}
			c.factors[joint] = append(c.factors[joint], slices.Repeat([]factor[residue]{{c.parameters, int(math.Copysign(1, power)), S}}, int(math.Abs(power)))...)
			return true
		}
		for _, S := range screws {
			ok = turn(j, S, field.Whole(1))
			for follower, share := range shares[j] {
				ok = ok && turn(follower, whole.factors[follower][0].screw, share)
			}
			if c.parameters++; !ok {
				return c, false
			}
		}
	}
	return c, true
}

// alike is equal for two joints that one value of a variable moves equally: their axes have one length.
func alike(j linkage.Joint) string {
	return j.Kind.String() + j.Exact.Axis.Dot(j.Exact.Axis).Rat().String()
}

// relations returns linear equations that the sample meets, with a column for each joint. They relate only joints that
// are alike.
func relations(l *linkage.Linkage, sample []float64, relate bool) *field.Echelon[field.Rational] {
	const largestRatio = 12
	e := new(field.Echelon[field.Rational])
	classes := map[string][]int{}
	for j, joint := range l.Joints {
		if !slices.ContainsFunc(sample[l.First[j]:l.First[j+1]], func(q float64) bool { return math.Abs(q) > equal }) {
			e.Insert(field.Row[field.Rational]{j: field.Whole(1)})
			continue
		} else if !relate || joint.Kind.Freedoms() != 1 {
			continue
		}
		class := alike(joint)
		if !slices.ContainsFunc(classes[class], func(i int) bool {
			ratio, ok := field.Simple(sample[l.First[j]]/sample[l.First[i]], equal, largestRatio)
			if ok = ok && ratio.Weight() > 0 && ratio.Real().Weight() <= largestRatio; ok {
				e.Insert(field.Row[field.Rational]{j: field.Whole(-1), i: ratio})
			}
			return ok
		}) {
			classes[class] = append(classes[class], j)
		}
	}
	for k := 0; k < len(l.Loops) && relate; k++ {
		parallelSums(e, l, l.Loops[k], sample)
	}
	return e
}

// parallelSums adds that a run of the parallel hinges of a loop, whatever is between them, turns by nothing in all.
func parallelSums(e *field.Echelon[field.Rational], l *linkage.Linkage, loop linkage.Loop, sample []float64) {
	const longest = 40
	for start, step := range loop {
		first := l.Joints[step.Joint]
		row, sum := field.Row[field.Rational]{}, 0.0
		for k := 0; k < min(len(loop), longest) && first.Kind == mechanism.Hinge; k++ {
			step := loop[(start+k)%len(loop)]
			joint := l.Joints[step.Joint]
			if joint.Kind != mechanism.Hinge || !slices.ContainsFunc([]screw.Vec[field.Rational]{first.Exact.Axis, first.Exact.Axis.Neg()}, func(d screw.Vec[field.Rational]) bool {
				return slices.EqualFunc(d[:], joint.Exact.Axis[:], field.Rational.Equal)
			}) {
				continue
			}
			sign := 1
			if step.Back != (joint.Axis.Dot(first.Axis) < 0) {
				sign = -1
			}
			row[step.Joint], sum = field.Whole(sign), sum+float64(sign)*sample[l.First[step.Joint]]
			if math.Abs(sum) < equal {
				e.Insert(row)
				break
			}
		}
	}
}

// denominator returns the least common one.
func denominator(numbers []field.Rational) field.Rational {
	common := field.Whole(1)
	for _, a := range numbers {
		common = common.Mul(field.Exactly(new(big.Rat).SetInt(a.Mul(common).Rat().Denom())))
	}
	return common
}

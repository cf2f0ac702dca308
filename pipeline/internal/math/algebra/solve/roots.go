package solve

import (
	"context"
	"math/big"

	"realdim/flint"
	"realdim/msolveglue"
	"realdim/pipeline/internal/math/run/budget"
)

// A Root is the only root of the squarefree W in [Low, High]. Either Low = High, or W has opposite signs there.
type Root struct {
	W         *flint.UPoly
	Low, High *big.Rat
}

// dyadic is Mantissa·2^Exponent. Both isolators give such ends.
type dyadic struct {
	Mantissa *big.Int
	Exponent int
}

func ends(low, high *big.Rat) [2]dyadic {
	return [2]dyadic{{low.Num(), 1 - low.Denom().BitLen()}, {high.Num(), 1 - high.Denom().BitLen()}}
}

var (
	descartesTask = budget.Define("real roots", func(ctx context.Context, w *flint.UPoly) (intervals [][2]dyadic, err error) {
		if err := budget.Spend(ctx, isolationWork(w)); err != nil {
			return nil, err
		}
		roots, err := msolveglue.RealRoots(w)
		for _, r := range roots {
			intervals = append(intervals, ends(r.Low, r.High))
		}
		return intervals, err
	}).Apart()
	complexRootsTask = budget.Define("real roots among the complex", amongComplexRoots)
)

func isolationWork(w *flint.UPoly) int {
	return 20 + w.Degree()*w.Degree()*(w.Degree()+w.Bits())/(2000*discount)
}

func amongComplexRoots(ctx context.Context, w *flint.UPoly) (intervals [][2]dyadic, _ error) {
	if err := budget.Spend(ctx, 10*isolationWork(w)+w.Bits()); err != nil {
		return nil, err
	}
	for _, ball := range w.RealRoots() {
		low, high, _ := ball.Bounds()
		intervals = append(intervals, ends(low, high))
	}
	return intervals, nil
}

// RealRoots returns the real roots of a squarefree w, in increasing order.
func (s Solver) RealRoots(ctx context.Context, w *flint.UPoly) ([]Root, error) {
	if w.Degree() < 1 {
		return nil, nil
	}
	if w.Degree() == 1 {
		c := w.Coefficients()
		t := new(big.Rat).SetFrac(c[0].Neg(c[0]), c[1])
		return []Root{{w, t, t}}, nil
	}
	defer s.Meter.Phase("root isolation")()
	// msolve is the faster in high degree, but it can crash or fail its check.
	const lowDegree = 8
	var intervals [][2]dyadic
	var err error
	if w.Degree() > lowDegree {
		intervals, err = descartesTask.Run(ctx, s.Runner, w)
	}
	if w.Degree() <= lowDegree || err != nil {
		intervals, err = complexRootsTask.Run(ctx, s.Runner, w)
	}
	roots := make([]Root, len(intervals))
	for i, e := range intervals {
		roots[i] = Root{w, flint.Dyadic(e[0].Mantissa, e[0].Exponent), flint.Dyadic(e[1].Mantissa, e[1].Exponent)}
		for _, end := range []*big.Rat{roots[i].Low, roots[i].High} {
			if w.SignAt(end) == 0 {
				roots[i] = Root{w, end, end}
			}
		}
	}
	return roots, err
}

func sub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }

// Log2 is within 1 of the logarithm of |x|, for x ≠ 0.
func Log2(x *big.Rat) int { return x.Num().BitLen() - x.Denom().BitLen() }

// between returns low + (high − low)·k/2^m.
func between(low, high *big.Rat, k *big.Int, m int) *big.Rat {
	step := flint.Dyadic(k, -m)
	return step.Add(step.Mul(step, sub(high, low)), low)
}

// Refined returns the root in an interval no wider than 2^−bits, by Abbott's quadratic interval refinement: the secant
// picks one of 2^m cells, signs confirm it, and m doubles while they do.
func (r Root) Refined(bits int) Root {
	lowSign := r.W.SignAt(r.Low)
	for m := 1; lowSign != 0; {
		missing := Log2(sub(r.High, r.Low)) + 1 + bits
		if missing <= 0 {
			break
		}
		m = min(m, missing)
		cell := big.NewInt(0)
		if m > 1 {
			cell = r.secantCell(m)
		}
		low, high := between(r.Low, r.High, cell, m), between(r.Low, r.High, new(big.Int).Add(cell, big.NewInt(1)), m)
		switch left, right := r.W.SignAt(low), r.W.SignAt(high); {
		case left == 0:
			return Root{r.W, low, low}
		case right == 0:
			return Root{r.W, high, high}
		case left != right:
			r.Low, r.High, m = low, high, 2*m
		case left != lowSign:
			r.High, m = low, max(1, m/2)
		case m == 1:
			r.Low, m = high, 2
		default:
			r.Low, m = high, m/2
		}
	}
	return r
}

// secantCell returns about 2^m·W(Low)/(W(Low) − W(High)), in [0, 2^m).
func (r Root) secantCell(m int) *big.Int {
	for prec := 64 + 2*m + r.Low.Num().BitLen(); ; prec *= 2 {
		a, b := r.W.Ball(flint.NewBall(r.Low, r.Low, prec), prec), r.W.Ball(flint.NewBall(r.High, r.High, prec), prec)
		low, high, finite := a.Div(a.Sub(b, prec), prec).Bounds()
		if finite && low.Sign() > 0 && (low.Cmp(high) == 0 || Log2(sub(high, low)) < -m-2) {
			cell := new(big.Int).Lsh(low.Num(), uint(m))
			return cell.Quo(cell, low.Denom())
		}
	}
}

// Separators returns a simple rational strictly between each root and the next.
func Separators(roots []Root) []*big.Rat {
	var separators []*big.Rat
	for i := 1; i < len(roots); i++ {
		a, b := roots[i-1], roots[i]
		// The gap that is known should be most of the true one.
		for sub(b.High, a.Low).Cmp(new(big.Rat).Mul(sub(b.Low, a.High), big.NewRat(5, 4))) > 0 {
			bits := 5 - Log2(sub(b.High, a.Low))
			a, b = a.Refined(bits), b.Refined(bits)
		}
		separators = append(separators, Interval{a.High, b.Low}.Inner())
	}
	return separators
}

// An Interval is [Low, High].
type Interval struct{ Low, High *big.Rat }

// Inner returns a simple rational that keeps away from the ends.
func (i Interval) Inner() *big.Rat {
	return flint.Simplest(between(i.Low, i.High, big.NewInt(1), 5), between(i.Low, i.High, big.NewInt(31), 5))
}

// Above returns the least integer above the interval.
func (i Interval) Above() *big.Rat { return sub(floor(i.High), big.NewRat(-1, 1)) }

// Beyond returns an integer near the root, and above it for side = 1 or below it for side = −1.
func (r Root) Beyond(side int) *big.Rat {
	r = r.Refined(0)
	if side < 0 {
		return sub(floor(r.Low), big.NewRat(1, 1))
	}
	return Interval{r.Low, r.High}.Above()
}

func floor(x *big.Rat) *big.Rat { return new(big.Rat).SetInt(new(big.Int).Div(x.Num(), x.Denom())) }

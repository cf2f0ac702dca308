package linear

import (
	"context"
	"math"
	"math/big"
	"slices"

	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/wire/system"
)

// A Condition compares a linear form with zero.
type Condition struct {
	Form     Vector
	Relation system.Relation
}

// An Alternative shows which of the inequalities a_j·x ≥ 0 of a cone are equations on it, and that the others are not
// (Goldman and Tucker, 1956).
type Alternative struct {
	// Σ Multipliers_j·a_j = 0, and those of the inequalities are not negative. So a_j·x = 0 where one is positive.
	Multipliers Vector
	// Point lies in the cone, and a_j·Point > 0 for the inequalities with no multiplier.
	// It is empty when a strict inequality has a multiplier: then there is no solution.
	Point []*big.Rat
}

// Decide returns the alternative of homogeneous conditions on Q^n, of which none is system.NonZero.
//
// It asks the dual simplex method for a_j·x ≥ 1. Where that is impossible, a row of the tableau is a positive relation
// among the a_j. Those are then held at 0, and the method goes on with the others.
func Decide(ctx context.Context, n int, conditions []Condition) (Alternative, error) {
	return simplexTask.Do(ctx, cone{n, conditions})
}

type cone struct {
	N          int
	Conditions []Condition
}

var simplexTask = budget.Define("linear/simplex", simplex)

func simplex(ctx context.Context, in cone) (Alternative, error) {
	T := tableau{n: in.N, conditions: in.Conditions, loose: make([]bool, in.N+len(in.Conditions)+1)}
	solved, err := T.eliminate(ctx)
	if err != nil {
		return Alternative{}, err
	}
	var y Vector
	for stalled := false; ; {
		i := T.leaving(stalled)
		if i < 0 {
			return Alternative{y, T.point(solved)}, nil
		}
		if j := T.entering(T.rows[i]); j >= 0 {
			stalled = T.cost.At(j).Sign() == 0
			if err := T.pivot(ctx, i, j); err != nil {
				return Alternative{}, err
			}
			continue
		}
		y = T.tighten(i, y)
		if slices.ContainsFunc(y, func(e Entry) bool { return T.conditions[e.Index].Relation == system.Positive }) {
			return Alternative{Multipliers: y}, nil
		}
	}
}

// A row is a linear relation among x_0, …, x_{n−1} and the slacks s_j = a_j·x, whose index is n + j.
// It is solved for one of them, its basic variable.
type row struct {
	Vector
	basic int
	// violation is the distance from the current vertex to the half-space where the basic slack is at least 1.
	violation float64
}

// A tableau holds the relations among the slacks. A basic slack occurs in one row, with a positive coefficient. At the
// current vertex, any other slack is 1 if it is loose, and 0 if not.
type tableau struct {
	n          int
	conditions []Condition
	rows       []row
	loose      []bool // the slack is not known to vanish on the cone
	cost       Vector // the reduced costs, not negative on the loose slacks
}

// eliminate solves conditions for the x_i, equations and short ones first. The others become the rows.
func (T *tableau) eliminate(ctx context.Context) (solved []row, err error) {
	var equations, inequalities []row
	for j, c := range T.conditions {
		r := row{Vector: append(c.Form.Neg(), Entry{T.n + j, one}), basic: T.n + j}
		if T.loose[r.basic] = c.Relation != system.Zero; T.loose[r.basic] {
			inequalities = append(inequalities, r)
		} else {
			equations = append(equations, r)
		}
	}
	slices.SortStableFunc(inequalities, func(r, s row) int { return len(r.Vector) - len(s.Vector) })
	todo := append(equations, inequalities...)
	for k := range todo {
		r := todo[k]
		if i := r.Vector[0].Index; i < T.n {
			if T.loose[r.basic] {
				// Unequal costs make ties rare.
				T.cost = append(T.cost, Entry{r.basic, big.NewInt(int64(1000 + r.basic*619%997))})
			}
			solved = append(solved, row{Vector: r.Vector, basic: i})
			if err := substitute(ctx, todo[k+1:], r.Vector, i); err != nil {
				return nil, err
			}
		} else if T.loose[r.basic] {
			r.violation = math.NaN()
			T.rows = append(T.rows, r)
		}
	}
	T.cost = Sum(T.cost)
	return solved, nil
}

// substitute removes the variable i from the rows, by the relation v.
func substitute(ctx context.Context, rows []row, v Vector, i int) error {
	for k := range rows {
		if r := &rows[k]; r.At(i).Sign() != 0 {
			r.Vector, r.violation = r.Eliminate(v, i), math.NaN()
			if err := budget.Spend(ctx, r.Work()); err != nil {
				return err
			}
		}
	}
	return nil
}

// leaving returns the most violated row, or −1. After a step that gained nothing it takes the least basic slack
// instead, which is Bland's rule against cycles.
func (T *tableau) leaving(stalled bool) int {
	best := -1
	for i := range T.rows {
		r := &T.rows[i]
		if math.IsNaN(r.violation) {
			r.violation = T.violation(r.Vector)
		}
		if r.violation > 0 && (best < 0 || stalled && r.basic < T.rows[best].basic || !stalled && r.violation > T.rows[best].violation) {
			best = i
		}
	}
	return best
}

// violation is positive exactly when the basic slack of v is below 1. Its size is only a guide.
func (T *tableau) violation(v Vector) float64 {
	sum, bits := new(big.Int), 0
	for _, e := range v {
		if T.loose[e.Index] {
			sum.Add(sum, e.Value)
			bits = max(bits, e.Value.BitLen())
		}
	}
	if sum.Sign() <= 0 {
		return 0
	}
	norm := 0.0
	for _, e := range v {
		if T.loose[e.Index] {
			c := Float(e.Value, bits)
			norm += c * c
		}
	}
	return max(Float(sum, bits)/math.Sqrt(norm), math.SmallestNonzeroFloat64)
}

// Float returns about c/2^shift.
func Float(c *big.Int, shift int) float64 {
	if excess := c.BitLen() - 62; excess > 0 {
		c, shift = new(big.Int).Rsh(c, uint(excess)), shift-excess
	}
	return math.Ldexp(float64(c.Int64()), -shift)
}

// entering returns the slack that raises the basic one of r at the least cost, or −1 if none raises it.
func (T *tableau) entering(r row) int {
	best := Entry{Index: -1}
	var left, right big.Int
	for _, e := range r.Vector {
		if T.loose[e.Index] && e.Value.Sign() < 0 &&
			(best.Index < 0 || left.Mul(T.cost.At(e.Index), best.Value).Cmp(right.Mul(T.cost.At(best.Index), e.Value)) > 0) {
			best = e
		}
	}
	return best.Index
}

// pivot makes the slack j the basic variable of row i.
func (T *tableau) pivot(ctx context.Context, i, j int) error {
	v := T.rows[i].Neg()
	T.rows[i].Vector, T.cost = nil, T.cost.Eliminate(v, j)
	err := substitute(ctx, T.rows, v, j)
	T.rows[i] = row{v, j, math.NaN()}
	return err
}

// tighten holds at 0 the slacks of row i, which is positive on the loose ones, and adds it to the multipliers y.
func (T *tableau) tighten(i int, y Vector) Vector {
	r := T.rows[i].Shift(-T.n)
	T.rows = slices.Delete(T.rows, i, i+1)
	for k := range T.rows {
		T.rows[k].violation = math.NaN()
	}
	// The row may be negative on slacks that were tight before, where y is positive.
	weight := one
	for _, e := range r {
		T.loose[T.n+e.Index] = false
		if e.Value.Sign() < 0 && T.conditions[e.Index].Relation != system.Zero {
			needed := new(big.Int).Quo(e.Value, y.At(e.Index))
			if needed.Sub(one, needed).Cmp(weight) > 0 {
				weight = needed
			}
		}
	}
	return Combine(weight, y, one, r).Primitive()
}

// point returns the current vertex.
func (T *tableau) point(solved []row) []*big.Rat {
	x := make([]*big.Rat, len(T.loose))
	for i, loose := range T.loose {
		if x[i] = new(big.Rat); loose {
			x[i].SetInt64(1)
		}
	}
	for _, r := range slices.Backward(append(solved, T.rows...)) {
		r.solve(x, r.basic)
	}
	return x[:T.n:T.n]
}

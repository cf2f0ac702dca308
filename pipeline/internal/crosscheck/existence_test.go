package crosscheck

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"
	"time"

	"realdim/pipeline/internal/host/parse"
)

// Each function here tries to prove that equations have a zero in a box, none of whose sides is exact.
// A guess is a narrower box inside it.

// byKrawczyk needs independent gradients. With the spare coordinates fixed and Y the inverse of the Jacobian J at the
// guess m, there is a zero if m − Y·f(m) + (1 − Y·J(box))·(box − m) lies inside the box.
func byKrawczyk(fs []polynomial, box, guess []interval) bool {
	k, n := len(fs), len(box)
	m := make([]interval, n)
	for j := range m {
		m[j] = guess[j].middle()
	}
	// Gauss–Jordan on (J(m) | 1) chooses the coordinates, and leaves Y on the right.
	rows, pivots := make([][]interval, k), make([]int, k)
	for i, f := range fs {
		for j := range n {
			rows[i] = append(rows[i], f.derivative(j).on(m))
		}
		rows[i] = append(rows[i], slices.Repeat([]interval{integer(0)}, k)...)
		rows[i][n+i] = integer(1)
	}
	for i, row := range rows {
		for j := range n {
			if new(big.Rat).Abs(row[j].Low).Cmp(new(big.Rat).Abs(row[pivots[i]].Low)) > 0 {
				pivots[i] = j
			}
		}
		if row[pivots[i]].hasZero() {
			return false
		}
		inverse := exactly(new(big.Rat).Inv(row[pivots[i]].Low))
		for j := range row {
			row[j] = row[j].mul(inverse)
		}
		for _, other := range slices.Concat(rows[:i], rows[i+1:]) {
			factor := other[pivots[i]]
			for j := range other {
				other[j] = other[j].sub(factor.mul(row[j]))
			}
		}
	}
	X := slices.Clone(m)
	for _, j := range pivots {
		X[j] = box[j]
	}
	// enclosure[l] holds f_l(m), and then the row of J(X).
	enclosure := make([][]interval, k)
	for l, f := range fs {
		enclosure[l] = []interval{f.on(m)}
		for _, j := range pivots {
			enclosure[l] = append(enclosure[l], f.derivative(j).on(X))
		}
	}
	for i, row := range rows {
		timesY := func(column int) interval {
			sum := integer(0)
			for l := range k {
				sum = sum.add(row[n+l].mul(enclosure[l][column]))
			}
			return sum
		}
		K := m[pivots[i]].sub(timesY(0))
		for c, j := range pivots {
			entry := timesY(1 + c)
			if c == i {
				entry = entry.sub(integer(1))
			}
			K = K.sub(entry.mul(X[j].sub(m[j])))
		}
		if !K.inside(box[pivots[i]]) {
			return false
		}
	}
	return true
}

// finiteSubset is a script that cuts the zeros of I down to a finite set, by fixing coordinates at those of a point m,
// and prints a lexicographic basis. T is free until then. A bad choice can only make the proof fail.
const finiteSubset = `LIB "primdec.lib"; option(redSB);
	ring R = 0, (%[1]s), dp; ideal I = %[2]s; ideal m = %[3]s;
	%[5]s
	ring P = 2147483629, (%[1]s), dp; ideal I = std(imap(R, I)); ideal m = imap(R, m); ideal cut; intvec fixed = 0:nvars(R);
	for (int i = 1; dim(I) > 1 && i < nvars(R); i++) {
		cut = std(I + (var(i) - m[i]));
		if (dim(cut) == dim(I) - 1) { I = cut; fixed[i] = 1; }
	}
	setring R;
	for (i = 1; i < nvars(R); i++) { if (fixed[i]) { I = subst(I, var(i), m[i]), var(i) - m[i]; } }
	I = std(I);
	if (dim(I) != 1) { quit; }
	I = std(radical(std(I + (T - (%[4]s)))));
	ring L = 0, (%[1]s), lp; short = 0; print(string(fglm(R, I)));`

// nearestComponent is a costly first step for finiteSubset, which it needs if m is not on a largest component.
const nearestComponent = `list components = minAssGTZ(I); map at = R, m; ideal J; ideal values; number miss; number least; int j;
	for (int k = 1; k <= size(components); k++) {
		J = simplify(components[k], 1); values = at(J); miss = 0;
		for (j = 1; j <= ncols(values); j++) { miss = miss + leadcoef(values[j])^2; }
		if (k == 1 || miss < least) { least = miss; I = J; }
	}`

// bySingular has Singular write finitely many zeros near a guess as w(T) = 0, x_i = v_i(T), for a linear form T.
// A sign change of w is then bisected until its image lies in the box.
func bySingular(t *testing.T, fs []polynomial, box, guess []interval, firstStep string, limit time.Duration) bool {
	needPeer(t, "Singular")
	n := len(box)
	form, m, T := "0", "", integer(0)
	for i, side := range box {
		c := 1 + 7*i*i*i + 10*i
		form, T = fmt.Sprintf("%s + %d*x%d", form, c, i+1), T.add(integer(c).mul(side))
		m += guess[i].middle().Low.RatString() + ", "
	}
	variables := strings.Join(append(namesOf(n), "T"), ",")
	out, err := askSingular(limit, fmt.Sprintf(finiteSubset, variables, strings.Join(texts(fs, ""), ", "), m+"0", form, firstStep))
	if err != nil {
		return false
	}
	basis, _, err := parse.Read([]parse.Source{{Data: []byte(strings.ReplaceAll(out, ",", ",\n"))}}, []string{variables})
	if err != nil || len(basis.Constraints) != n+1 {
		return false
	}
	// The basis is w, and then c_i·x_i + r_i(T) from the last variable to the first.
	at := func(k int, T interval) interval {
		return polynomialOf(len(basis.Variables), basis.Constraints[k].Polynomial).on(append(slices.Repeat([]interval{integer(0)}, n), T))
	}
	sign := func(T *big.Rat) int { return at(0, exactly(T)).Low.Sign() }
	inBox := func() bool {
		for i := range box {
			c := polynomialOf(len(basis.Variables), basis.Constraints[n-i].Polynomial).derivative(i)
			if len(c) != 1 || slices.Max(c[0].exponents) > 0 ||
				!integer(0).sub(at(n-i, T)).inside(box[i].mul(exactly(c[0].c))) {
				return false
			}
		}
		return true
	}
	left := sign(T.Low)
	if left*sign(T.High) >= 0 {
		return false
	}
	for steps := 16; steps <= 1024; steps *= 2 {
		for range steps {
			if m := T.middle().Low; sign(m) == left {
				T.Low = m
			} else {
				T.High = m
			}
		}
		if inBox() {
			return true
		}
	}
	return false
}

// byDecomposition needs few variables.
func byDecomposition(t *testing.T, fs []polynomial, box []interval, limit time.Duration) bool {
	constraints := texts(fs, " = 0")
	for i, side := range box {
		constraints = append(constraints,
			fmt.Sprintf("%v x%d >= %v", side.Low.Denom(), i+1, side.Low.Num()), fmt.Sprintf("%v x%d <= %v", side.High.Denom(), i+1, side.High.Num()))
	}
	dimension, ok := decompose(t, len(box), strings.Join(constraints, " and "), limit)
	return ok && dimension >= 0
}

func texts(fs []polynomial, suffix string) (list []string) {
	for _, f := range fs {
		list = append(list, f.String()+suffix)
	}
	return list
}

func namesOf(n int) []string { return set{n: n}.names() }

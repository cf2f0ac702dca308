package flint

/*
#include <flint/acb_mat.h>

static void set_matrix(acb_mat_t m, acb_srcptr entries, slong n)
{
    for (slong i = 0; i < n * n; i++)
        acb_set(acb_mat_entry(m, i / n, i % n), entries + i);
}

static void max_norm(mag_t norm, acb_srcptr v, slong n)
{
    mag_t size;
    mag_init(size);
    mag_zero(norm);
    for (slong i = 0; i < n; i++) {
        acb_get_mag(size, v + i);
        mag_max(norm, norm, size);
    }
    mag_clear(size);
}

// Given values = (f(c), J(c)), sets y to an exact matrix near 1/J(c), and next to an enclosure of c − y·f(c).
// The radius is 2^−bits·|c|, or 4|y·f(c)| if that is more. Returns 1 if it is not, 0 if it is, −1 if J(c) is singular.
static int newton(acb_ptr next, acb_mat_t y, mag_t radius, acb_srcptr c, acb_srcptr values, slong n, slong bits,
                  slong prec)
{
    acb_mat_t jacobian;
    acb_mat_init(jacobian, n, n);
    set_matrix(jacobian, values + n, n);
    int invertible = acb_mat_approx_inv(y, jacobian, prec);
    acb_mat_clear(jacobian);
    if (!invertible)
        return -1;
    acb_mat_get_mid(y, y);
    for (slong i = 0; i < n; i++)
        acb_dot(next + i, NULL, 0, acb_mat_entry(y, i, 0), 1, values, 1, n, prec);

    mag_t step;
    mag_init(step);
    max_norm(step, next, n);
    mag_mul_2exp_si(step, step, 2);
    max_norm(radius, c, n);
    if (mag_is_zero(radius))
        mag_one(radius);
    mag_mul_2exp_si(radius, radius, -bits);
    int converged = mag_cmp(step, radius) <= 0;
    mag_max(radius, radius, step);
    mag_clear(step);
    _acb_vec_sub(next, c, next, n, prec);
    return converged;
}

// Given k = c − y·f(c) and the Jacobian on the box, adds (1 − y·J(box))·(box − c) to k,
// and reports whether the result lies in the interior of the box.
static int contracts(acb_ptr k, const acb_mat_t y, acb_srcptr jacobian, acb_srcptr box, const mag_t radius, slong n,
                     slong prec)
{
    acb_mat_t m;
    acb_t offset, entry;
    acb_mat_init(m, n, n);
    acb_init(offset);
    acb_init(entry);
    acb_add_error_mag(offset, radius);
    set_matrix(m, jacobian, n);
    acb_mat_mul(m, y, m, prec);
    int inside = 1;
    for (slong i = 0; i < n; i++) {
        for (slong j = 0; j < n; j++) {
            acb_sub_ui(entry, acb_mat_entry(m, i, j), i == j, prec);
            acb_submul(k + i, entry, offset, prec);
        }
        inside = inside && acb_is_finite(k + i) && acb_is_finite(box + i) && acb_contains_interior(box + i, k + i);
    }
    acb_mat_clear(m);
    acb_clear(offset);
    acb_clear(entry);
    return inside;
}
*/
import "C"

import (
	"math"
	"math/bits"
	"math/cmplx"
	"slices"
)

// Krawczyk refines a guess at a solution of n equations in n ≥ 1 variables by Newton's method. If ok, the box holds
// exactly one real solution, the Jacobian is invertible there, and the radii are at most about 2^−prec times the
// largest coordinate. A failure proves nothing; an ill-conditioned solution needs a larger prec.
func Krawczyk(fs []*Poly, guess []float64, prec int) (box []*Ball, ok bool) {
	start := make([]complex128, len(guess))
	for i, a := range guess {
		start[i] = complex(a, 0)
	}
	x := newAcbs(len(fs))
	defer x.free()
	if !newSquare(fs).isolate(x, start, prec) {
		return nil, false
	}
	box, _ = x.parts()
	return box, true
}

// A CriticalPoint is a box in C^n that holds exactly one solution of ∇f = 0. It is simple, and f ≠ 0 there.
type CriticalPoint struct {
	Re, Im []*Ball
	Sign   int // of f, if the solution is real; 0 if it is not
}

// CriticalPoints refines each guess and applies Krawczyk's test, at 40, 160, 640, … bits up to maxPrec.
// The entry for a guess that fails is nil. Where Sign ≠ 0, f has that sign on all of Re.
func (f *Poly) CriticalPoints(guesses [][]complex128, maxPrec int) []*CriticalPoint {
	gradient, function := newSquare(f.Gradient()), newCircuit(f.n, []*Poly{f})
	x, value := newAcbs(f.n), newAcbs(1)
	defer x.free()
	defer value.free()
	points := make([]*CriticalPoint, len(guesses))
	for i, guess := range guesses {
		for prec := 40; prec <= maxPrec && points[i] == nil; prec *= 4 {
			if !gradient.isolate(x, guess, prec) {
				continue
			}
			function.evaluate(value, x, C.slong(2*prec))
			re, im := x.parts()
			switch {
			case C.acb_contains_zero(&value[0]) != 0:
			case x.isReal():
				points[i] = &CriticalPoint{re, im, int(C.arb_sgn_nonzero(&value[0].real))}
			case slices.ContainsFunc(im, func(b *Ball) bool { return b.Sign() != 0 }):
				points[i] = &CriticalPoint{re, im, 0}
			}
		}
	}
	return points
}

// A square system is the circuit of n polynomials in n variables, followed by the rows of their Jacobian J.
type square struct{ *circuit }

func newSquare(fs []*Poly) square {
	n, polys := len(fs), slices.Clone(fs)
	for i, f := range fs {
		if f.n != n {
			panic("flint: the system is not square")
		}
		for j, d := range f.Gradient() {
			if j < i && d.Equal(polys[n+j*n+i]) {
				d = polys[n+j*n+i] // as in a Hessian; the circuit evaluates it once
			}
			polys = append(polys, d)
		}
	}
	return square{newCircuit(n, polys)}
}

// isolate tries to set k to a box that holds exactly one complex solution, which is simple.
//
// Theorem (Krawczyk). Let X be a box with centre c, and Y any matrix. If K = c − Y·f(c) + (1 − Y·J(X))·(X − c) lies in
// the interior of X, then J is invertible on X, and f has exactly one zero in X, which lies in K.
// If c is real, X holds the conjugate of that zero too. So the zero is real, and k is then made exactly real.
func (s square) isolate(k acbs, guess []complex128, prec int) bool {
	if len(guess) != s.n {
		panic("flint: a guess of the wrong length")
	}
	if slices.ContainsFunc(guess, func(z complex128) bool { return !(cmplx.Abs(z) <= math.MaxFloat64) }) {
		return false
	}
	n, working := C.slong(s.n), C.slong(prec+max(prec, 64))
	c, values := newAcbs(s.n), newAcbs(len(s.polys))
	defer c.free()
	defer values.free()
	var y C.acb_mat_struct
	C.acb_mat_init(&y, n, n)
	defer C.acb_mat_clear(&y)
	var radius C.mag_struct
	defer C.mag_clear(&radius)

	for i, z := range guess {
		C.acb_set_d_d(&k[i], C.double(real(z)), C.double(imag(z)))
	}
	converged, previous := false, 0.0
	for step := range 8 + bits.Len(uint(prec)) {
		drop := converged && !c.isReal() && k.nearlyReal(&radius)
		if converged && !drop {
			break
		}
		c.centre(k, drop)
		s.evaluate(values, c, working)
		status := C.newton(&k[0], &y, &radius, &c[0], &values[0], n, C.slong(prec), working)
		if status < 0 {
			return false
		}
		size := float64(C.mag_get_d_log2_approx(&radius))
		if converged = status > 0; !converged && step >= 3 && size > previous-2 {
			break // at the level of noise, or near a multiple solution
		}
		previous = size
	}

	isReal, box := c.isReal(), c
	for i := range box {
		C.acb_add_error_mag(&box[i], &radius)
	}
	s.evaluate(values, box, working)
	if C.contracts(&k[0], &y, &values[s.n], &box[0], &radius, n, working) == 0 {
		return false
	}
	for i := 0; isReal && i < s.n; i++ {
		C.arb_zero(&k[i].imag)
	}
	return true
}

// centre sets c to the midpoint of x, and drops the imaginary part if asked.
func (c acbs) centre(x acbs, drop bool) {
	for i := range c {
		C.acb_get_mid(&c[i], &x[i])
		if drop {
			C.arb_zero(&c[i].imag)
		}
	}
}

func (v acbs) isReal() bool { return C._acb_vec_is_real(&v[0], C.slong(len(v))) != 0 }

func (v acbs) nearlyReal(radius *C.mag_struct) bool {
	for i := range v {
		if C.arf_cmpabs_mag(&v[i].imag.mid, radius) > 0 {
			return false
		}
	}
	return true
}

func (v acbs) parts() (re, im []*Ball) {
	for i := range v {
		re = append(re, makeBall(func(r *C.arb_struct) { C.arb_set(r, &v[i].real) }))
		im = append(im, makeBall(func(r *C.arb_struct) { C.arb_set(r, &v[i].imag) }))
	}
	return re, im
}

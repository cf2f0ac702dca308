package critical

import (
	"math"
	"math/cmplx"
)

// A vector is a point of C^m, often taken up to a factor.
type vector []complex128

// A plain vector is a vector in a form that tasks can carry.
type plain [][2]float64

func (v vector) plain() plain {
	p := make(plain, len(v))
	for i, a := range v {
		p[i] = [2]float64{real(a), imag(a)}
	}
	return p
}

func (p plain) vector() vector {
	v := make(vector, len(p))
	for i, a := range p {
		v[i] = complex(a[0], a[1])
	}
	return v
}

func square(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func times(a float64, z complex128) complex128 { return complex(a*real(z), a*imag(z)) }

func inverse(z complex128) complex128 { return times(1/square(z), cmplx.Conj(z)) }

// dot is the Hermitian product, linear in w.
func (v vector) dot(w vector) (sum complex128) {
	for i, a := range v {
		sum += cmplx.Conj(a) * w[i]
	}
	return sum
}

func (v vector) norm() float64 { return math.Sqrt(real(v.dot(v))) }

// add adds c·w to v.
func (v vector) add(c complex128, w vector) vector {
	for i, a := range w[:len(v)] {
		v[i] += c * a
	}
	return v
}

func (v vector) scale(c complex128) vector {
	for i := range v {
		v[i] *= c
	}
	return v
}

func (v vector) normalise() vector { return v.scale(complex(1/v.norm(), 0)) }

func (v vector) conjugate() vector {
	w := make(vector, len(v))
	for i, a := range v {
		w[i] = cmplx.Conj(a)
	}
	return w
}

// distance is the sine of the angle between two unit vectors.
func (v vector) distance(w vector) float64 {
	c, sum := w.dot(v), 0.0
	for i, a := range v {
		sum += square(a - c*w[i])
	}
	return math.Sqrt(sum)
}

// solve replaces each b by a⁻¹·b, and destroys a, which is given by rows. A singular a gives NaNs.
func solve(a vector, bs ...vector) {
	m := len(bs[0])
	for j := range m {
		p := j
		for i := j + 1; i < m; i++ {
			if square(a[i*m+j]) > square(a[p*m+j]) {
				p = i
			}
		}
		for c := j; c < m; c++ {
			a[j*m+c], a[p*m+c] = a[p*m+c], a[j*m+c]
		}
		for _, b := range bs {
			b[j], b[p] = b[p], b[j]
		}
		a[j*m+j] = inverse(a[j*m+j])
		for i := j + 1; i < m; i++ {
			c := -a[i*m+j] * a[j*m+j]
			a[i*m+j+1:(i+1)*m].add(c, a[j*m+j+1:])
			for _, b := range bs {
				b[i] += c * b[j]
			}
		}
	}
	for _, b := range bs {
		for i := m - 1; i >= 0; i-- {
			sum := b[i]
			for j := i + 1; j < m; j++ {
				sum -= a[i*m+j] * b[j]
			}
			b[i] = sum * a[i*m+i]
		}
	}
}

package paths

import (
	"encoding/binary"
	"math"
	"math/cmplx"
)

// A Vector is a point of C^m, often taken up to a factor.
type Vector []complex128

// MarshalBinary lets a task carry the vector.
func (v Vector) MarshalBinary() ([]byte, error) { return binary.Append(nil, binary.BigEndian, v) }

// UnmarshalBinary is the inverse of MarshalBinary.
func (v *Vector) UnmarshalBinary(data []byte) error {
	*v = make(Vector, len(data)/16)
	_, err := binary.Decode(data, binary.BigEndian, *v)
	return err
}

func square(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// Times is a·z.
func Times(a float64, z complex128) complex128 { return complex(a*real(z), a*imag(z)) }

// Inverse is 1/z, for a z of moderate size.
func Inverse(z complex128) complex128 { return Times(1/square(z), cmplx.Conj(z)) }

// Dot is the Hermitian product, linear in w.
func (v Vector) Dot(w Vector) (sum complex128) {
	for i, a := range v {
		sum += cmplx.Conj(a) * w[i]
	}
	return sum
}

// Norm is the length of v.
func (v Vector) Norm() float64 { return math.Sqrt(real(v.Dot(v))) }

// Add adds c·w to v.
func (v Vector) Add(c complex128, w Vector) Vector {
	for i, a := range w[:len(v)] {
		v[i] += c * a
	}
	return v
}

// Scale multiplies v by c.
func (v Vector) Scale(c complex128) Vector {
	for i := range v {
		v[i] *= c
	}
	return v
}

// Norm is the length of v.
// Normalise gives v the length 1.
func (v Vector) Normalise() Vector { return v.Scale(complex(1/v.Norm(), 0)) }

// Conjugate returns the conjugate of v.
func (v Vector) Conjugate() Vector {
	w := make(Vector, len(v))
	for i, a := range v {
		w[i] = cmplx.Conj(a)
	}
	return w
}

// Distance is the sine of the angle between two unit vectors.
func (v Vector) Distance(w Vector) float64 {
	c, sum := w.Dot(v), 0.0
	for i, a := range v {
		sum += square(a - c*w[i])
	}
	return math.Sqrt(sum)
}

// Solve replaces each b by a⁻¹·b, and destroys a, which is given by rows. A singular a gives NaNs.
func Solve(a Vector, bs ...Vector) {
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
		a[j*m+j] = Inverse(a[j*m+j])
		for i := j + 1; i < m; i++ {
			c := -a[i*m+j] * a[j*m+j]
			if c == 0 {
				continue
			}
			a[i*m+j+1:(i+1)*m].Add(c, a[j*m+j+1:])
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

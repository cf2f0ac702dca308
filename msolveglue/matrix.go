package msolveglue

// #include "reduce.h"
import "C"

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
	"unsafe"

	"realdim/flint"
)

const lanes = C.RD_LANES

// A kernel is one of the versions of the inner loop, which give the same numbers.
type kernel int

const (
	scalarKernel kernel = iota
	vectorKernel
	wideKernel
)

var fastestKernel = min(kernel(C.rd_has_vectors()), wideKernel)

// A row is rd_row: where its columns start in the matrix, and its coefficients in the elimination.
type row struct{ columns, coefficients, length int32 }

// A matrix is one round of F4 without its numbers. The columns are monomials, in decreasing order.
type matrix struct {
	// columns starts with the free ones, which have no pivot. The columns of each row follow.
	columns []int32
	free    int
	pivots  []row // by leading column
	targets []row
	// Once the targets have become pivots, the rows with these leading columns are the new elements.
	// Their other terms lie at the given places among the free columns.
	leading  []int32
	supports [][]int32
}

// An elimination holds the numbers of a replay modulo one prime.
type elimination struct {
	p      flint.Field
	kernel kernel
	// coefficients holds the elements, one after another. Each is monic.
	coefficients []uint32
	// block holds some dense rows, column by column. It is zero between two uses.
	block [][lanes]int64
}

// appendMonic adds a row that starts with a nonzero number.
func (e *elimination) appendMonic(values []uint32) {
	p, scale, start := modulusOf(e.p), uint64(e.p.Inverse(big.NewInt(int64(values[0])))), len(e.coefficients)
	e.coefficients = append(e.coefficients, values...)
	for k, row := 0, e.coefficients[start:]; k < len(row); k++ {
		row[k] = p.reduce(uint64(row[k]) * scale)
	}
}

// A modulus takes remainders without dividing, by Barrett's method.
type modulus struct{ p, inverse uint64 }

func modulusOf(p flint.Field) modulus { return modulus{uint64(p), math.MaxUint64 / uint64(p)} }

// reduce needs a < 2^63, so that the quotient is at most 1 too small.
func (m modulus) reduce(a uint64) uint32 {
	quotient, _ := bits.Mul64(a, m.inverse)
	a -= quotient * m.p
	return uint32(min(a, a-m.p))
}

// reduced returns, for each leading column, its row's reduced tail on the free columns.
// It fails if the targets give other leading columns at this prime.
func (e *elimination) reduced(m *matrix) (tails [][]uint32, ok bool) {
	if len(e.block) < len(m.pivots) {
		e.block = make([][lanes]int64, len(m.pivots))
	}
	pivots, elements, width := slices.Clone(m.pivots), len(e.coefficients), int32(len(m.pivots))
	for targets := range slices.Chunk(m.targets, lanes) {
		e.clear(m, pivots, e.load(m, targets, 0), width)
		for l := range targets {
			values := e.take(m, l)
			k := slices.IndexFunc(values, func(a uint32) bool { return a != 0 })
			if k < 0 || !slices.Contains(m.leading, m.columns[k]) {
				return nil, false
			}
			c := m.columns[k]
			pivots[c] = row{int32(k), int32(len(e.coefficients)), int32(m.free - k)}
			e.appendMonic(values[k:])
			e.clear(m, pivots, c, c+1)
		}
	}
	for leading := range slices.Chunk(m.leading, lanes) {
		rows := make([]row, len(leading))
		for l, c := range leading {
			if rows[l] = pivots[c]; rows[l].length == 0 {
				return nil, false
			}
		}
		e.clear(m, pivots, e.load(m, rows, 1), width)
		for l := range rows {
			tails = append(tails, e.take(m, l))
		}
	}
	e.coefficients = e.coefficients[:elements]
	return tails, true
}

// load puts rows in the block, without their first few terms. It returns the first column of any.
func (e *elimination) load(m *matrix, rows []row, skip int32) int32 {
	from := int32(len(m.pivots))
	for l, r := range rows {
		from = min(from, m.columns[r.columns])
		block, coefficients := e.block, e.coefficients[r.coefficients+skip:r.coefficients+r.length]
		for k, c := range m.columns[r.columns+skip:][:len(coefficients)] {
			block[c][l] = int64(coefficients[k])
		}
	}
	return from
}

// clear reduces the block by the pivots of some columns.
func (e *elimination) clear(m *matrix, pivots []row, from, to int32) {
	C.rd_reduce((*C.int64_t)(&e.block[0][0]), C.int32_t(from), C.int32_t(to), (*C.rd_row)(unsafe.Pointer(&pivots[0])),
		(*C.int32_t)(&m.columns[0]), (*C.uint32_t)(&e.coefficients[0]), C.uint32_t(e.p), C.int(e.kernel))
}

// take removes a reduced row from the block, and returns it on the free columns.
func (e *elimination) take(m *matrix, lane int) []uint32 {
	values, p, block := make([]uint32, m.free), modulusOf(e.p), e.block
	for k, c := range m.columns[:len(values)] {
		a := &block[c][lane%lanes]
		values[k], *a = p.reduce(uint64(*a)), 0
	}
	return values
}

// store adds the new elements. It fails if one has a term outside its support. It overwrites the tails.
func (e *elimination) store(m *matrix, tails [][]uint32) bool {
	for i, tail := range tails {
		coefficients, left := append(e.coefficients, 1), uint32(0)
		for _, k := range m.supports[i] {
			coefficients, tail[k] = append(coefficients, tail[k]), 0
		}
		for _, a := range tail {
			left |= a
		}
		if e.coefficients = coefficients; left != 0 {
			return false
		}
	}
	return true
}

package main

// #include "private.h"
import "C"

import (
	"fmt"
	"io"
	"os"
	"unsafe"

	"realdim/pipeline"
)

var systems = table[pipeline.System]{name: "system"}

// Sizes past these are refused before any array is read. The limits of pipeline.NewSystem apply after them.
const (
	maxVariables = 1 << 16
	maxTerms     = 1 << 22
	maxExponents = 1 << 28
)

//export parseSystem
func parseSystem(name *C.char, data unsafe.Pointer, size C.size_t, variables *C.char, handle *C.uintptr_t) C.realdim_status {
	return guarded(func() error {
		if data == nil {
			return badArgument("the text is NULL")
		}
		if size > pipeline.MaxInputBytes {
			return badArgumentf("the text has %d bytes, and the limit is %d", size, pipeline.MaxInputBytes)
		}
		return addSystem(pipeline.Input{Name: C.GoString(name), Text: append([]byte{}, unsafe.Slice((*byte)(data), size)...)}, variables, handle)
	})
}

//export readSystem
func readSystem(path, constraints, variables *C.char, freeTotals C.int, handle *C.uintptr_t) C.realdim_status {
	return guarded(func() error {
		if path == nil {
			return badArgument("the path is NULL")
		}
		in := pipeline.Input{Name: C.GoString(path), Path: C.GoString(path), FreeTotals: freeTotals != 0}
		file, err := os.Open(in.Path)
		if err == nil {
			in.Text, err = io.ReadAll(io.LimitReader(file, pipeline.MaxInputBytes+1))
			_ = file.Close()
		}
		if err != nil {
			return badArgument(err.Error())
		}
		if constraints != nil {
			in.Expressions = []string{C.GoString(constraints)}
		}
		return addSystem(in, variables, handle)
	})
}

func addSystem(in pipeline.Input, variables *C.char, handle *C.uintptr_t) error {
	if list := C.GoString(variables); list != "" {
		in.Variables = []string{list}
	}
	s, err := pipeline.Parse(in)
	if err == nil {
		*handle = systems.add(s)
	}
	return err
}

//export buildSystem
func buildSystem(nvariables C.size_t, names **C.char, npolynomials C.size_t, lengths *C.size_t, relations *C.int,
	coefficients *unsafe.Pointer, rational C.bool, exponents *C.uint32_t, handle *C.uintptr_t,
) C.realdim_status {
	return guarded(func() error {
		variables, err := variableNames(nvariables, names)
		if err != nil {
			return err
		}
		sizes, err := array("lengths", lengths, npolynomials, maxTerms)
		if err != nil {
			return err
		}
		var nterms C.size_t
		for i, size := range sizes {
			if nterms += size; size > maxTerms || nterms > maxTerms {
				return badArgumentf("lengths[%d] is %d, and the limit is %d terms in all", i, size, maxTerms)
			}
		}
		terms, err := readTerms(nterms, nvariables, coefficients, bool(rational), (*uint32)(exponents))
		if err != nil {
			return err
		}

		constraints := make([]pipeline.Constraint, len(sizes))
		for i, size := range sizes {
			constraints[i].Terms, terms = terms[:size], terms[size:]
			if relations != nil { // realdim_relation has pipeline's numbers
				constraints[i].Relation = pipeline.Relation(unsafe.Slice(relations, npolynomials)[i])
			}
		}
		s, err := pipeline.NewSystem(variables, constraints...)
		if err == nil {
			*handle = systems.add(s)
		}
		return err
	})
}

//export freeSystem
func freeSystem(handle C.uintptr_t) C.realdim_status {
	return systems.free(handle, func(*pipeline.System) {})
}

func variableNames(n C.size_t, names **C.char) ([]string, error) {
	if n > maxVariables {
		return nil, badArgumentf("%d variables are too many", n)
	}
	variables := make([]string, n)
	for i := range variables {
		if names == nil {
			variables[i] = fmt.Sprint("x", i+1)
		} else if name := unsafe.Slice(names, n)[i]; name != nil {
			variables[i] = C.GoString(name)
		} else {
			return nil, badArgumentf("names[%d] is NULL", i)
		}
	}
	return variables, nil
}

// readTerms leaves the terms' exponents in the host's memory.
func readTerms(nterms, n C.size_t, coefficients *unsafe.Pointer, rational bool, exponents *uint32) ([]pipeline.Term, error) {
	powers, err := array("exponents", exponents, nterms*n, maxExponents)
	if err != nil {
		return nil, err
	}
	values, err := numbers("coefficients", coefficients, nterms, rational)
	if err != nil {
		return nil, err
	}
	terms := make([]pipeline.Term, nterms)
	for i := range terms {
		terms[i], powers = pipeline.Term{Coefficient: values[i], Exponents: powers[:n:n]}, powers[n:]
	}
	return terms, nil
}

// array views the host's array of n elements.
func array[T any](name string, first *T, n, limit C.size_t) ([]T, error) {
	if n > limit {
		return nil, badArgumentf("%s would have %d elements, and the limit is %d", name, n, limit)
	}
	if n > 0 && first == nil {
		return nil, badArgumentf("%s is NULL", name)
	}
	return unsafe.Slice(first, n), nil
}

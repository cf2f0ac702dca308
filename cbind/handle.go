package main

// #include "private.h"
import "C"

import (
	"sync"
	"sync/atomic"
)

// A table holds the Go values of one type that the host has handles for. No two values ever get the same handle,
// so one that was freed, or is of another type, is an error and not a crash.
type table[T any] struct {
	name   string
	values sync.Map
}

var lastHandle atomic.Uintptr

func (t *table[T]) add(value *T) C.uintptr_t {
	handle := C.uintptr_t(lastHandle.Add(16)) // aligned like the pointer that it poses as
	t.values.Store(handle, value)
	return handle
}

func (t *table[T]) get(handle C.uintptr_t) (*T, error) {
	if handle == 0 {
		return nil, badArgumentf("the %s handle is NULL", t.name)
	}
	value, ok := t.values.Load(handle)
	if !ok {
		return nil, badArgumentf("the %s handle is invalid, or was freed", t.name)
	}
	return value.(*T), nil
}

// free forgets a handle, and releases its value if it had one.
func (t *table[T]) free(handle C.uintptr_t, release func(*T)) C.realdim_status {
	return guarded(func() error {
		if value, ok := t.values.LoadAndDelete(handle); ok {
			release(value.(*T))
		}
		return nil
	})
}

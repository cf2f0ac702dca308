package worker

import (
	"crypto/sha256"

	"realdim/pipeline/internal/wire/task"
)

// A Key is the SHA-256 of a task.
type Key = [sha256.Size]byte

// keysOf returns the key of a task, under which a lack of fuel is stored, and that of the bare task, for its result.
func keysOf(body []byte) (key, bare Key) {
	drained, _ := task.Drain(body)
	if bare = sha256.Sum256(drained); len(drained) == len(body) {
		return bare, bare
	}
	return sha256.Sum256(append(bare[:], body[:len(body)-len(drained)]...)), bare
}

// A Store remembers results. A run calls it from one goroutine at a time.
type Store interface {
	Get(Key) (result []byte, ok bool)
	Put(Key, []byte)
	// Resident estimates the bytes that it holds in memory.
	Resident() int64
}

// A memo is a Store in memory. Once full it takes no more: a new driver starts from the first task.
type memo struct {
	results     map[Key][]byte
	size, limit int64
}

func newMemo(memoryLimit int64) *memo {
	m := &memo{results: map[Key][]byte{}, limit: 64 << 20}
	if memoryLimit > 0 {
		m.limit = min(m.limit, memoryLimit/32)
	}
	return m
}

func (m *memo) Get(key Key) ([]byte, bool) {
	result, ok := m.results[key]
	return result, ok
}

func (m *memo) Put(key Key, result []byte) {
	const entryOverhead = 96
	if size := m.size + entryOverhead + int64(len(result)); size <= m.limit {
		m.results[key], m.size = result, size
	}
}

func (m *memo) Resident() int64 { return m.size }

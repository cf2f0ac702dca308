// Package checkpoint keeps the results of a run's tasks on disk, so that a later run need not repeat them.
//
// A checkpoint is a folder with one bbolt file, which has one bucket. That maps the SHA-256 of each task to its result,
// and the key "header" to a description of the run. Every value starts with a checksum of its key and the rest.
package checkpoint

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"os"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"go.etcd.io/bbolt"
)

// A Store is an open checkpoint, which no other process can open.
type Store struct {
	dir     string
	seed    uint64
	onError func(error)
	urgent  chan struct{}
	stop    context.CancelFunc
	saver   sync.WaitGroup
	spent   time.Duration // by the saver

	mu              sync.Mutex          // guards the next two lines
	known           map[prefix]struct{} // so that a new task need not wait for the disk
	pending, saving batch

	disk   sync.Mutex // guards the rest
	file   *os.File
	db     *bbolt.DB // nil after a panic, which may have left it locked
	header header
	err    error
}

// A prefix is the start of a key.
type prefix [8]byte

type batch struct {
	results map[[sha256.Size]byte][]byte
	size    int64
}

// Results are saved in the background. The pause after a save is pauseFactor times as long as the save, within bounds,
// so that saving costs little on a slow disk too. It ends early once saveSize bytes wait.
const (
	pauseFactor        = 50
	minPause, maxPause = 250 * time.Millisecond, 10 * time.Second
	saveSize           = 8 << 20
)

// Seed returns the seed of the run.
func (s *Store) Seed() uint64 { return s.seed }

// Get returns the result of the task with the given hash, if it has been put.
func (s *Store) Get(key [sha256.Size]byte) (result []byte, ok bool) {
	s.mu.Lock()
	if result, ok = s.pending.results[key]; !ok {
		result, ok = s.saving.results[key]
	}
	_, known := s.known[prefix(key[:])]
	s.mu.Unlock()
	if ok || !known {
		return result, ok
	}
	s.transact("read", (*bbolt.DB).View, func(b *bbolt.Bucket) error {
		value := b.Get(key[:])
		if value == nil {
			return nil
		}
		body, err := unseal(key[:], value)
		result, ok = append(result, body...), err == nil
		return err
	})
	return result, ok
}

// Put returns at once, and the result is saved soon after.
func (s *Store) Put(key [sha256.Size]byte, result []byte) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.pending.results == nil {
		s.pending.results = map[[sha256.Size]byte][]byte{}
	}
	s.pending.results[key], s.known[prefix(key[:])] = result, struct{}{}
	if s.pending.size += int64(len(result)); s.pending.size >= saveSize {
		select {
		case s.urgent <- struct{}{}:
		default:
		}
	}
}

// Resident estimates the bytes held in memory. A batch being saved is copied into values, and those into pages.
func (s *Store) Resident() int64 {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.pending.size + 3*s.saving.size + 20*int64(len(s.known))
}

// Close saves what remains. It returns the first error that the store met.
func (s *Store) Close() error {
	s.stop()
	s.saver.Wait()
	if s.db == nil {
		return cmp.Or(s.err, s.file.Close())
	}
	return cmp.Or(s.err, s.db.Close())
}

// TimeSaving returns how long a closed store spent on saves, waiting for the disk included.
func (s *Store) TimeSaving() time.Duration { return s.spent }

func (s *Store) saveUntil(ctx context.Context) {
	for pause, last := minPause, false; !last; {
		select {
		case <-time.After(pause):
		case <-s.urgent:
		case <-ctx.Done():
			last = true
		}
		start := time.Now()
		s.save()
		took := time.Since(start)
		s.spent += took
		pause = min(max(pauseFactor*took, minPause), maxPause)
	}
}

func (s *Store) save() {
	s.mu.Lock()
	s.saving, s.pending = s.pending, batch{}
	results := s.saving.results
	s.mu.Unlock()
	if len(results) > 0 {
		s.transact("save", (*bbolt.DB).Update, func(b *bbolt.Bucket) error {
			// bbolt splits nodes only on commit, so keys in random order would take quadratic time.
			for _, key := range sortedKeys(results) {
				if b.Get(key[:]) == nil {
					s.header.Results++
				}
				if err := b.Put(key[:], seal(key[:], results[key])); err != nil {
					return err
				}
			}
			return s.header.put(b)
		})
	}
	s.mu.Lock()
	s.saving = batch{}
	s.mu.Unlock()
}

// transact runs f in a transaction. bbolt maps its file, so a file cut short under us is a fault, here made an error.
func (s *Store) transact(verb string, in func(*bbolt.DB, func(*bbolt.Tx) error) error, f func(*bbolt.Bucket) error) {
	s.disk.Lock()
	defer s.disk.Unlock()
	if s.err != nil {
		return
	}
	var err error
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if recover() != nil {
			s.db, err = nil, errors.New("it was damaged while in use")
		}
		if err != nil {
			s.err = fmt.Errorf("cannot %s the checkpoint %s: %w", verb, s.dir, err)
			s.onError(s.err)
		}
	}()
	err = in(s.db, func(tx *bbolt.Tx) error { return f(tx.Bucket([]byte(bucketName))) })
}

func sortedKeys(results map[[sha256.Size]byte][]byte) [][sha256.Size]byte {
	return slices.SortedFunc(maps.Keys(results), func(a, b [sha256.Size]byte) int { return bytes.Compare(a[:], b[:]) })
}

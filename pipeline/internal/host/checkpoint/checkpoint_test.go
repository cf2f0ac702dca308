package checkpoint

import (
	"context"
	"crypto/sha256"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.etcd.io/bbolt"

	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

// circle is x² + y² − r = 0.
func circle(r int64) job.Request {
	f := system.Polynomial{
		{Coefficient: big.NewInt(1), Powers: []system.Power{{Variable: 0, Exponent: 2}}},
		{Coefficient: big.NewInt(1), Powers: []system.Power{{Variable: 1, Exponent: 2}}},
		{Coefficient: big.NewInt(-r)},
	}
	s := system.System{Variables: []string{"x", "y"}, Constraints: []system.Constraint{{Polynomial: f}}}
	return job.Request{System: s, Method: job.Auto, Seed: 7}
}

func open(t *testing.T, dir string, req job.Request, anySeed bool) (*Store, error) {
	return Open(t.Context(), dir, req, anySeed, func(err error) { t.Error(err) })
}

func record(i int) ([sha256.Size]byte, []byte) {
	return sha256.Sum256(fmt.Append(nil, i)), []byte(strings.Repeat(fmt.Sprint(i, " "), []int{0, 3, 40, 7, 11, 2500}[i%6]))
}

// fill saves n records over several transactions, and returns the folder.
func fill(t *testing.T, n int) string {
	dir := filepath.Join(t.TempDir(), "new", "folder")
	for part := range 3 {
		s, err := open(t, dir, circle(1), false)
		require.NoError(t, err)
		for i := part; i < n; i += 3 {
			s.Put(record(i))
		}
		require.NoError(t, s.Close())
	}
	return dir
}

func requireRecords(t *testing.T, s *Store, n int) {
	t.Helper()
	for i := range n {
		key, want := record(i)
		got, ok := s.Get(key)
		require.True(t, ok)
		require.Equal(t, string(want), string(got))
	}
	key, _ := record(n)
	_, ok := s.Get(key)
	require.False(t, ok)
}

func contents(t *testing.T, dir string) []byte {
	data, err := os.ReadFile(filepath.Join(dir, fileName))
	require.NoError(t, err)
	return data
}

func requireRefused(t *testing.T, dir string, req job.Request, reason string) {
	t.Helper()
	before := contents(t, dir)
	_, err := open(t, dir, req, false)
	require.IsType(t, &Refusal{}, err)
	require.ErrorContains(t, err, dir+" "+reason)
	require.True(t, slices.Equal(before, contents(t, dir)), "the file is left as it is")
}

func TestResume(t *testing.T) {
	for _, n := range []int{0, 2, 3000} {
		dir := fill(t, n)
		req := circle(1)
		req.Seed, req.Point, req.System.Constraints[0].Label = 8, true, "moved to another line"
		slices.Reverse(req.System.Constraints[0].Polynomial)
		s, err := open(t, dir, req, true)
		require.NoError(t, err)
		assert.Equal(t, uint64(7), s.Seed())
		requireRecords(t, s, n)
		s.Put(record(n))
		requireRecords(t, s, n+1)
		require.NoError(t, s.Close())
	}
}

func TestResultsAreSavedWithoutClose(t *testing.T) {
	dir := t.TempDir()
	s, err := open(t, dir, circle(1), false)
	require.NoError(t, err)
	s.Put(record(0))
	require.Eventually(t, func() bool {
		return s.db.View(func(tx *bbolt.Tx) error {
			key, _ := record(0)
			_, err := unseal(key[:], tx.Bucket([]byte(bucketName)).Get(key[:]))
			return err
		}) == nil
	}, 30*time.Second, 50*time.Millisecond)
	require.NoError(t, s.Close())
}

func TestAnotherRunIsRefused(t *testing.T) {
	dir := fill(t, 5)
	for reason, change := range map[string]func(*job.Request){
		"belongs to another system":               func(r *job.Request) { *r = circle(2) },
		"belongs to another":                      func(r *job.Request) { r.System.Constraints[0].Relation = system.Positive },
		"belongs to a run with the seed 7":        func(r *job.Request) { r.Seed = 8 },
		`belongs to a run with the method "auto"`: func(r *job.Request) { r.Method = job.Fibers },
		"belongs to a run for the dimension":      func(r *job.Request) { r.Local, r.At = true, []*big.Rat{{}, {}} },
	} {
		req := circle(1)
		change(&req)
		requireRefused(t, dir, req, reason)
	}
}

func TestCheckpointInUseIsRefused(t *testing.T) {
	dir := fill(t, 5)
	s, err := open(t, dir, circle(1), false)
	require.NoError(t, err)
	requireRefused(t, dir, circle(1), "is in use")
	require.NoError(t, s.Close())
}

func TestEditedStoreIsRefused(t *testing.T) {
	for reason, edit := range map[string]func(*bbolt.Bucket) error{
		"has format 2": func(b *bbolt.Bucket) error { return header{Format: 2}.put(b) },
		"is damaged":   func(b *bbolt.Bucket) error { key, _ := record(1); return b.Delete(key[:]) },
	} {
		dir := fill(t, 5)
		db, err := bbolt.Open(filepath.Join(dir, fileName), 0, nil)
		require.NoError(t, err)
		require.NoError(t, db.Update(func(tx *bbolt.Tx) error { return edit(tx.Bucket([]byte(bucketName))) }))
		require.NoError(t, db.Close())
		requireRefused(t, dir, circle(1), reason)
	}
}

func TestFileInPlaceOfFolderIsRefused(t *testing.T) {
	_, err := open(t, filepath.Join(fill(t, 0), fileName), circle(1), false)
	assert.IsType(t, &Refusal{}, err)
}

func TestTruncatedFileIsRefused(t *testing.T) {
	dir := fill(t, 60)
	size := len(contents(t, dir))
	for _, size := range []int{size - pageSize - 1, size / 2, 3 * pageSize, pageSize, 100, 0} {
		require.NoError(t, os.Truncate(filepath.Join(dir, fileName), int64(size)))
		requireRefused(t, dir, circle(1), "is damaged")
	}
}

// A flipped bit may lie in unused space. So the checkpoint is either refused, or whole and fit for writing.
func TestFlippedBitsNeverGiveAWrongResult(t *testing.T) {
	const records = 24
	dir := fill(t, records)
	sound := contents(t, dir)
	random := rand.New(rand.NewPCG(1, 2))
	refused := 0
	for range 600 {
		data := slices.Clone(sound)
		within := []int{pageHeaderSize, 100, pageSize}[random.IntN(3)] // the structure lies at the start of pages
		data[random.IntN(len(data)/pageSize)*pageSize+random.IntN(within)] ^= 1 << random.IntN(8)
		require.NoError(t, os.WriteFile(filepath.Join(dir, fileName), data, 0o600))
		s, err := open(t, dir, circle(1), false)
		if err != nil {
			refused++
			requireRefused(t, dir, circle(1), "is damaged")
			continue
		}
		requireRecords(t, s, records)
		s.db.NoSync, s.db.NoGrowSync = true, true
		s.Put(record(records))
		require.NoError(t, s.Close())
	}
	assert.Greater(t, refused, 200)
}

func TestDamageWhileInUseIsAnError(t *testing.T) {
	for _, size := range []int64{2 * pageSize, 0} {
		dir := fill(t, 60)
		ctx, fail := context.WithCancelCause(t.Context())
		s, err := Open(ctx, dir, circle(1), false, fail)
		require.NoError(t, err)
		require.NoError(t, os.Truncate(filepath.Join(dir, fileName), size))
		key, _ := record(1)
		_, ok := s.Get(key)
		assert.False(t, ok)
		s.Put(record(60))
		assert.ErrorContains(t, context.Cause(ctx), "damaged while in use")
		assert.Error(t, s.Close())
	}
}

// A limit on the size of files stands in for a full disk.
func TestFullDiskIsAnErrorAndLosesNothingSaved(t *testing.T) {
	dir := fill(t, 60)
	var limit syscall.Rlimit
	require.NoError(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit))
	require.NoError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: saveSize, Max: limit.Max}))
	defer func() { require.NoError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit)) }()

	failures := make(chan error, 1)
	s, err := Open(t.Context(), dir, circle(1), false, func(err error) { failures <- err })
	require.NoError(t, err)
	key, _ := record(60)
	s.Put(key, make([]byte, saveSize))
	assert.ErrorContains(t, <-failures, "cannot save the checkpoint "+dir)
	assert.ErrorContains(t, s.Close(), "file too large")

	s, err = open(t, dir, circle(1), false)
	require.NoError(t, err)
	requireRecords(t, s, 60)
	require.NoError(t, s.Close())
}

func TestDraftsOfKilledRunsAreCleared(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, draftPrefix+"X"), []byte("half"), 0o600))
	s, err := open(t, dir, circle(1), false)
	require.NoError(t, err)
	require.NoError(t, s.Close())
	entries, err := os.ReadDir(dir)
	require.NoError(t, err)
	assert.Len(t, entries, 1)
}

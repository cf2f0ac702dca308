package checkpoint

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"go.etcd.io/bbolt"
	"golang.org/x/sys/unix"

	"realdim/pipeline/internal/wire/job"
)

// A Refusal says why a folder cannot serve as this run's checkpoint. Nothing in the folder has been changed.
type Refusal struct{ Dir, Reason string }

func (r *Refusal) Error() string { return "the checkpoint " + r.Dir + " " + r.Reason }

// Open resumes the checkpoint in dir, or starts one. With anySeed, a saved seed replaces that of the request.
// If the store later cannot be read or saved, it calls onError, on any goroutine.
func Open(ctx context.Context, dir string, req job.Request, anySeed bool, onError func(error)) (*Store, error) {
	s := &Store{dir: dir, onError: onError, urgent: make(chan struct{}, 1), known: map[prefix]struct{}{}}
	if err := s.open(ctx, newHeader(req), anySeed); err != nil {
		return nil, explain(ctx, dir, err)
	}
	ctx, s.stop = context.WithCancel(context.Background())
	s.saver.Go(func() { s.saveUntil(ctx) })
	return s, nil
}

// explain tells the faults of the folder that the user named from those of the machine.
func explain(ctx context.Context, dir string, err error) error {
	if d, ok := errors.AsType[damage](err); ok {
		return &Refusal{dir, "is damaged: " + string(d)}
	}
	if _, ok := errors.AsType[*Refusal](err); ok {
		return err
	}
	for _, fault := range []error{fs.ErrPermission, fs.ErrNotExist, fs.ErrExist, unix.ENOTDIR, unix.EISDIR, unix.EROFS, unix.ENAMETOOLONG} {
		if errors.Is(err, fault) {
			return &Refusal{dir, "cannot be used: " + err.Error()}
		}
	}
	return cmp.Or(context.Cause(ctx), fmt.Errorf("cannot open the checkpoint %s: %w", dir, err))
}

func (s *Store) open(ctx context.Context, wanted header, anySeed bool) error {
	path := filepath.Join(s.dir, fileName)
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		if err := create(path, wanted); err != nil {
			return err
		}
	}
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	if err := s.admit(ctx, file, wanted, anySeed); err != nil {
		_ = file.Close()
		return err
	}
	// bbolt takes over the file, and with it the lock.
	s.db, err = bbolt.Open(path, 0, &bbolt.Options{
		OpenFile:     func(string, int, fs.FileMode) (*os.File, error) { return file, nil },
		FreelistType: bbolt.FreelistMapType,
	})
	if err != nil {
		return err
	}
	s.file, s.seed = file, s.header.Seed
	s.db.AllocSize = 0 // no slack at the end of the file, so that cutting it is noticed
	removeDrafts(s.dir)
	return nil
}

func (s *Store) admit(ctx context.Context, file *os.File, wanted header, anySeed bool) (err error) {
	if err := lock(file); errors.Is(err, unix.EWOULDBLOCK) {
		return &Refusal{s.dir, "is in use by another run"}
	} else if err != nil {
		return os.NewSyscallError("flock", err)
	}
	results := 0
	err = verify(file, func(key, value []byte) error {
		body, err := unseal(key, value)
		if err != nil {
			return err
		}
		if len(key) == sha256.Size {
			results++
			s.known[prefix(key)] = struct{}{}
		}
		if string(key) != headerKey {
			return ctx.Err()
		}
		// A later format may give the other fields other types, which leaves this one readable.
		_ = json.Unmarshal(body, &s.header)
		if s.header.Format > format {
			return &Refusal{s.dir, fmt.Sprintf("has format %d, and needs a later release of realdim", s.header.Format)}
		}
		return nil
	})
	if err != nil {
		return err
	}
	if s.header.Format != format || s.header.Results != results {
		return damage("records are missing")
	}
	if err := s.header.admits(wanted, anySeed); err != nil {
		return &Refusal{s.dir, err.Error()}
	}
	return nil
}

// lock waits a moment, since a run that was just killed may not have let go yet.
func lock(file *os.File) (err error) {
	for range 30 {
		if err = unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB); err != unix.EWOULDBLOCK {
			break
		}
		time.Sleep(10 * time.Millisecond)
	}
	return err
}

const draftPrefix = fileName + ".draft-"

// create makes the file appear whole, so that a kill at any moment leaves a sound checkpoint or none.
// If another run gets there first, its file stands.
func create(path string, h header) error {
	dir := filepath.Dir(path)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	draft := filepath.Join(dir, draftPrefix+rand.Text())
	defer func() { _ = os.Remove(draft) }()
	db, err := bbolt.Open(draft, 0o666, &bbolt.Options{PageSize: pageSize})
	if err != nil {
		return err
	}
	db.AllocSize = 0
	err = db.Update(func(tx *bbolt.Tx) error {
		b, err := tx.CreateBucket([]byte(bucketName))
		if err != nil {
			return err
		}
		return h.put(b)
	})
	if err := cmp.Or(err, db.Close()); err != nil {
		return err
	}
	if os.Link(draft, path) == nil {
		return nil
	}
	if _, err := os.Lstat(path); err == nil {
		return nil
	}
	return os.Rename(draft, path) // for file systems without hard links
}

// removeDrafts clears up after runs that were killed inside create.
func removeDrafts(dir string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), draftPrefix) {
			_ = os.Remove(filepath.Join(dir, entry.Name()))
		}
	}
}

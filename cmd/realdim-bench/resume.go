package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// A ledger lies beside a row's checkpoint, and adds up what has been spent on it.
type ledger struct {
	// Run is what must not change from one sitting to the next.
	Run   string      `json:"run"`
	Total measurement `json:"total"`
}

const ledgerFile = "time.json"

// resume gives a row one more sitting, unless it has its answer, and returns the sum of all sittings.
func resume(ctx context.Context, o options, c contender, in instance) (measurement, error) {
	folder := filepath.Join(o.checkpoint, c.name+"-"+in.digest())
	l := ledger{Run: fmt.Sprintf("commit %s, --seed %d, --jobs %d", o.commit, o.seed, o.jobs)}
	wanted := l.Run
	data, err := os.ReadFile(filepath.Join(folder, ledgerFile))
	if err == nil {
		err = json.Unmarshal(data, &l)
	}
	switch {
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return measurement{}, fmt.Errorf("cannot read the time spent in %s: %w", folder, err)
	case l.Run != wanted:
		return measurement{}, fmt.Errorf("%s was begun with %s, not %s: remove it to start again", folder, l.Run, wanted)
	case l.Total.Dimension != nil:
		return l.Total, nil
	}

	// If this program is killed, the sitting counts in full.
	earlier := l.Total
	l.Total = earlier.then(measurement{Verdict: late, Seconds: o.limit.Seconds(), LimitSeconds: o.limit.Seconds()})
	if err := l.save(folder); err != nil {
		return measurement{}, err
	}
	o.checkpoint = filepath.Join(folder, "checkpoint")
	l.Total = earlier.then(measureOnce(ctx, o, c, in))
	if err := l.save(folder); err != nil || l.Total.Dimension == nil {
		return l.Total, err
	}
	return l.Total, os.RemoveAll(o.checkpoint)
}

func (l ledger) save(folder string) error {
	data, err := json.MarshalIndent(l, "", " ")
	if err != nil {
		return err
	}
	return writeFiles(folder, map[string]string{ledgerFile: string(data) + "\n"})
}

// then adds a sitting. That replays the earlier ones, so its statistics include theirs, unless it ends too soon.
func (m measurement) then(next measurement) measurement {
	next.Seconds, next.LimitSeconds = m.Seconds+next.Seconds, m.Seconds+next.LimitSeconds
	next.PeakBytes, next.Sittings = max(m.PeakBytes, next.PeakBytes), m.Sittings+1
	if m.Stats != nil && (next.Stats == nil || next.Dimension == nil && next.Stats.Primes < m.Stats.Primes) {
		next.Stats = m.Stats
	}
	return next
}

package solve

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"slices"

	"realdim/msolveglue"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/random"
	"realdim/pipeline/internal/wire/task"
)

// A batch asks for the images of an encoded question at several primes. A ballot has no Shape, and is computed in full
// with every check. The other batches may replay a trace that gave Shape.
type batch struct {
	Question []byte
	Primes   []uint32
	Shape    uint64
}

var imagesTask = budget.Define("images", func(ctx context.Context, b batch) ([]image, error) {
	w, err := workOn(b.Question)
	if err != nil {
		return nil, err
	}
	if b.Shape != 0 {
		ctx = context.Background() // The work of a replay depends on what the worker has kept, so the driver estimates it.
	}
	images := make([]image, len(b.Primes))
	for i, p := range b.Primes {
		confirming := w.question.Want == wantUnit && i > 0 && images[0].Dimension < 0
		if !confirming && (b.Shape == 0 || w.shape != b.Shape) {
			w.forget()
		}
		c := chain{ctx: ctx, prime: p, tracers: w.tracers, reductions: w.reductions}
		im, err := w.question.answer(&c, b.Shape == 0)
		if err == nil {
			digest := random.Digest(c.shape, im.Dimension, im.Points, im.Supports)
			im.Shape = binary.LittleEndian.Uint64(digest[:]) | 1
		} else if !errors.Is(err, errUnlucky) {
			w.forget()
			return nil, err
		}
		im.Prime, im.Work = p, c.work
		images[i], w.shape = im, im.Shape
	}
	return images, nil
}).Apart()

// A work is a question that a worker has seen, with its traces and the shape that they last gave.
type work struct {
	encoded    []byte
	question   question
	tracers    []msolveglue.Tracer
	shape      uint64
	reductions reductions
}

// recent holds the last few questions, the latest last.
var recent []*work

func workOn(encoded []byte) (*work, error) {
	const kept = 6
	if i := slices.IndexFunc(recent, func(w *work) bool { return bytes.Equal(w.encoded, encoded) }); i >= 0 {
		w := recent[i]
		recent = append(slices.Delete(recent, i, i+1), w)
		return w, nil
	}
	w := &work{encoded: encoded, reductions: reductions{}}
	q := &w.question
	if err := task.Unmarshal(encoded, q); err != nil {
		return nil, err
	}
	if q.Want == wantDimension {
		return w, nil
	}
	if q.Form != nil {
		q.graph = q.Ideal.withValue(q.Form)
	} else if q.Want == wantEquations && len(q.Samples) == 0 {
		q.graph = q.Ideal.widened(1)
	}
	if len(recent) == kept {
		recent[0].forget()
		recent = slices.Delete(recent, 0, 1)
	}
	w.tracers, recent = make([]msolveglue.Tracer, len(q.Ideal.Steps)), append(recent, w)
	return w, nil
}

func (w *work) forget() {
	for i := range w.tracers {
		w.tracers[i].Close()
	}
}

package solve

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/random"
	"realdim/pipeline/internal/wire/task"
)

// A poll puts one question to distinct random primes.
type poll struct {
	Solver
	question []byte
	tiny     bool
	stream   random.Stream
	drawn    map[uint32]bool
	// replay estimates the work for each prime of a lift.
	replay int64
}

func (s Solver) poll(q question) (*poll, error) {
	encoded, err := task.Marshal(q)
	return &poll{s, encoded, q.Ideal.IsTiny(), s.Random("primes", encoded), map[uint32]bool{}, 0}, err
}

func (p *poll) draw(count int) []uint32 {
	var primes []uint32
	for len(primes) < count {
		if prime := p.stream.Prime(); !p.drawn[prime] {
			p.drawn[prime], primes = true, append(primes, prime)
		}
	}
	return primes
}

var errNoMajority = errors.New("the primes do not agree")

// vote returns the images of the first shape to lead every other by two ballots.
func (p *poll) vote(ctx context.Context) ([]image, error) {
	const mostBallots = 24
	type opinion struct {
		shape uint64
		sound bool
	}
	votes := map[opinion][]image{}
	for range mostBallots / 2 {
		primes := p.draw(2)
		batches := []batch{{Question: p.question, Primes: primes[:1]}, {Question: p.question, Primes: primes[1:]}}
		if p.tiny {
			batches = []batch{{Question: p.question, Primes: primes}}
		}
		ballots, err := imagesTask.RunAll(ctx, p.Runner, batches)
		if err != nil {
			return nil, err
		}
		p.Meter.Primes(2)
		for _, im := range slices.Concat(ballots...) {
			if o := (opinion{im.Shape, im.Sound}); im.Shape != 0 {
				votes[o] = append(votes[o], im)
			}
		}
		var leader, second []image
		for _, images := range votes {
			if len(images) > len(leader) {
				leader, second = images, leader
			} else if len(images) > len(second) {
				second = images
			}
		}
		if len(leader) >= len(second)+2 {
			return leader, nil
		}
	}
	return nil, errNoMajority
}

// lift returns positive integer multiples of the rows over Q, given the winning ballots. The first of these takes no
// part in the reconstruction, and confirms it.
func (p *poll) lift(ctx context.Context, ballots []image) ([][]*big.Int, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	witness, images := ballots[0], ballots[1:]
	// A batch is paid for when it arrives, and none is under way between turns.
	type flight struct {
		work int64
		wait func() ([]image, error)
	}
	var pending []flight
	dissent, tried, asked, owed := 0, 0, len(images), int64(0)
	send := func() {
		size := batchSize(asked, witness.Work)
		f := flight{int64(size) * p.replay, imagesTask.Start(ctx, p.Runner, batch{p.question, p.draw(size), witness.Shape})}
		pending, asked, owed = append(pending, f), asked+size, owed+f.work
	}
	for {
		// Workers go on with the next primes while this process reconstructs.
		for len(pending) < lookahead(len(images), witness.Work) && owed < budget.Left(ctx) {
			send()
		}
		if len(images) > tried+tried/16 {
			tried = len(images)
			if rows := p.reconstruct(images, witness); rows != nil {
				return rows, nil
			}
		}
		if limit := primeLimit(ctx); limit > 0 && len(images) >= limit {
			return nil, errBudget
		}
		if len(pending) == 0 {
			if err := budget.Spend(ctx, 0); err != nil {
				return nil, err
			}
			send()
		}
		arrived, err := pending[0].wait()
		budget.Charge(ctx, pending[0].work)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		pending, owed = pending[1:], owed-pending[0].work
		p.Meter.Primes(len(arrived))
		for _, im := range arrived {
			if im.Shape == witness.Shape {
				images = append(images, im)
			} else if dissent++; dissent > len(images)+2 {
				return nil, errNoMajority
			}
		}
	}
}

// batchSize makes a batch long enough to pay for its trip, yet a small share of the lift, and short enough to end
// before its worker would be killed for a cancellation. It ignores the number of workers, so that a checkpoint's
// batches fit any other.
func batchSize(primes, work int) int {
	return max(1, min(max(primes/8, 2000/(work+100)), 80_000/(work+1), 64))
}

// lookahead is the number of batches to keep under way: none while the lift is cheap, then twice as many primes
// again. They run in order, so only those that idle workers take are wasted.
func lookahead(primes, work int) int {
	if primes*work < 10_000 {
		return 0
	}
	return max(4, 2*primes/batchSize(primes, work))
}

// reconstruct returns nil unless every row lifts to one that reduces to the witness's.
func (p *poll) reconstruct(images []image, witness image) [][]*big.Int {
	defer p.Meter.Phase("reconstruction")()
	// A sample of each row fails early while the primes are too few.
	const sample = 24
	rows := make([][]*big.Int, len(witness.Rows))
	for _, most := range []int{sample, 1 << 30} {
		for r := len(rows) - 1; r >= 0; r-- {
			length := len(witness.Rows[r]) / 4
			if len(rows[r]) == length {
				continue
			}
			var entries []int
			for i := range length {
				if i < sample || i == length-1 || i%(length/most+1) == 0 {
					entries = append(entries, i)
				}
			}
			if rows[r] = reconstructEntries(images, witness, r, entries); rows[r] == nil {
				return nil
			}
		}
	}
	return rows
}

func reconstructEntries(images []image, witness image, r int, entries []int) []*big.Int {
	residues, primes := make([][]uint32, len(images)), make([]uint32, len(images))
	for k, im := range images {
		primes[k], residues[k] = im.Prime, make([]uint32, len(entries))
		for j, i := range entries {
			residues[k][j] = residue(im.Rows[r], i)
		}
	}
	// A lattice saves up to 40% of the primes. Its cost grows as the square of their number.
	together := 1
	if witness.Work > 100*len(primes) && witness.Work > 5000 {
		together = 4
	}
	nums, den, ok := flint.Reconstruct(residues, primes, together)
	if !ok {
		return nil
	}
	field := flint.Field(witness.Prime)
	scale := field.Reduce([]*big.Int{den})[0]
	for j, num := range field.Reduce(nums) {
		if scale == 0 || num != field.Times(scale, residue(witness.Rows[r], entries[j])) {
			return nil
		}
	}
	return nums
}

// replaysPerVote is how many replays cost as much as a vote.
const replaysPerVote = 16

// ask takes a vote and, if the winning image is worth it, lifts its rows.
func (s Solver) ask(ctx context.Context, phase string, q question, worth func(image) bool) (image, [][]*big.Int, error) {
	defer s.Meter.Phase(phase)()
	p, err := s.poll(q)
	if err != nil {
		return image{}, nil, err
	}
	// When later primes outvote the ballots, start again with new ones.
	for attempts := 3; ; attempts-- {
		ballots, work, err := budget.Within(ctx, budget.Unlimited, p.vote)
		if err != nil {
			return image{}, nil, err
		}
		if len(ballots[0].Rows) == 0 || !worth(ballots[0]) {
			return ballots[0], nil, nil
		}
		s.Meter.Degree(ballots[0].Points)
		p.replay = 10 + work/replaysPerVote
		rows, err := p.lift(ctx, ballots)
		if !errors.Is(err, errNoMajority) || attempts == 1 {
			return ballots[0], rows, err
		}
	}
}

func always(image) bool { return true }

func ifSound(im image) bool { return im.Sound }

package solve

import (
	"context"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
)

func (q question) dimension(c *chain) (image, error) {
	b, err := c.basis(q.Ideal, everything)
	if err != nil {
		return image{}, err
	}
	im := image{Dimension: b.dimension()}
	if im.Dimension == 0 {
		var staircase [][]int32
		staircase, err = c.staircase(b)
		im.Points = len(staircase)
	}
	return im, err
}

// Measure returns the dimension of the complex zeros of I, from a Gröbner basis, and if it is 0 their number with
// multiplicity. The auxiliary variables of I's last step count as coordinates.
func (s Solver) Measure(ctx context.Context, I Ideal) (dimension, length int, err error) {
	if err := I.payToSend(ctx); err != nil {
		return 0, 0, err
	}
	im, _, err := s.ask(ctx, "complex dimension", question{Want: wantDimension, Ideal: I}, always)
	return im.Dimension, im.Points, err
}

// payToSend makes a wide question wait until it has had turns to match, since it holds every exponent of every term.
func (I Ideal) payToSend(ctx context.Context) error {
	work := 0
	for _, step := range I.Steps {
		for _, g := range step.Generators {
			work += g.Len() * (I.N + step.Auxiliary)
		}
	}
	return budget.Spend(ctx, work/4)
}

// isEmpty reports whether I has no complex zero. If one prime says so, a second may only replay its computation: that
// makes nothing but members of the ideal, so to arrive at 1 is as good as a ballot.
func (s Solver) isEmpty(ctx context.Context, I Ideal, replay bool) (bool, error) {
	if replay && len(I.Steps) == 1 {
		if err := I.payToSend(ctx); err != nil {
			return false, err
		}
		p, err := s.poll(question{Want: wantUnit, Ideal: I})
		if err != nil {
			return false, err
		}
		defer s.Meter.Phase("complex dimension")()
		images, err := imagesTask.Run(ctx, s.Runner, batch{Question: p.question, Primes: p.draw(2)})
		if err != nil {
			return false, err
		}
		if s.Meter.Primes(2); images[0].Shape != 0 && images[0].Shape == images[1].Shape {
			return images[0].Dimension < 0, nil
		}
	}
	d, _, err := s.Measure(ctx, I)
	return d < 0, err
}

// IsSmooth reports whether the gradients of F are independent at all of its complex zeros.
func (s Solver) IsSmooth(ctx context.Context, n int, F []*flint.Poly) (bool, error) {
	// If they are dependent, one is a combination of the later ones.
	for i := len(F) - 1; i >= 0; i-- {
		if d, _, err := s.Measure(ctx, Of(n, F...).Eliminate(len(F)-i-1, Lagrange(F[i+1:], F[i])...)); d >= 0 || err != nil {
			return false, err
		}
	}
	return true, nil
}

package budget

import (
	"context"
	"slices"
)

// A Player takes turns.
type Player interface {
	Cost() Cost
	// Live reports whether it has work that could matter.
	Live() bool
	// Play works for about the turn. passed means that it wants no more of this round.
	Play(ctx context.Context, turn int64) (used int64, passed bool, err error)
}

// Run plays p while it is live, in the turns of ctx's routine.
func Run(ctx context.Context, p Player) error {
	for p.Live() {
		if err := Spend(ctx, 0); err != nil {
			return err
		}
		used, _, err := p.Play(ctx, Left(ctx))
		if Charge(ctx, used); err != nil {
			return err
		}
	}
	return nil
}

// A Rota is the scheduler. It gives players their turns in order, round after round. It is itself played in turns, and
// remembers its place, so however far a tree of rotas branches, each takes no more than its share.
type Rota[P Player] struct {
	Players []P
	// Extra lengthens every turn by so many times its usual length.
	Extra int

	round, next int
	// spent is what each player has had of its turn. An overdraft is carried into the next round.
	spent   []int64
	renewed bool
}

// Renew gives the player at work a whole turn again, less what it has overdrawn.
func (r *Rota[P]) Renew() { r.renewed = true }

// Live reports whether a player is.
func (r *Rota[P]) Live() bool { return slices.ContainsFunc(r.Players, P.Live) }

// Play goes on while the turn lasts, open holds and a player is live. One that is alone gets all of the turn.
func (r *Rota[P]) Play(ctx context.Context, turn int64, open func() bool) (used int64, err error) {
	r.spent = append(r.spent, make([]int64, len(r.Players)-len(r.spent))...)
	for used < turn && open() {
		if err := ctx.Err(); err != nil {
			return used, err
		}
		first := slices.IndexFunc(r.Players, P.Live)
		if first < 0 {
			break
		}
		share, alone := turn-used, !slices.ContainsFunc(r.Players[first+1:], P.Live)
		if alone {
			r.next = first
		} else {
			share = min(share, r.seek())
		}
		work, passed, err := r.Players[r.next].Play(ctx, share)
		if used += work; err != nil {
			return used, err
		}
		if r.spent[r.next] += work; alone {
			r.spent[r.next] = 0
		} else if r.renewed {
			r.spent[r.next] = max(0, r.spent[r.next]-r.turn())
		}
		if r.renewed = false; passed {
			r.advance()
		}
	}
	return used, nil
}

// seek moves to the next live player that has some of a turn left, and returns that. There is a live player.
func (r *Rota[P]) seek() int64 {
	for ; ; r.advance() {
		if left := r.turn() - r.spent[r.next]; left > 0 && r.Players[r.next].Live() {
			return left
		}
	}
}

func (r *Rota[P]) turn() int64 {
	return min(r.Players[r.next].Cost().Turn(r.round), Unlimited/int64(1+r.Extra)) * int64(1+r.Extra)
}

func (r *Rota[P]) advance() {
	r.spent[r.next] = max(0, r.spent[r.next]-r.turn())
	if r.next++; r.next == len(r.Players) {
		r.round, r.next = r.round+1, 0
	}
}

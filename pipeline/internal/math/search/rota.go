package search

import (
	"context"
	"slices"

	"realdim/pipeline/internal/math/run/budget"
)

// A player takes turns: a rule on a set, or a piece of a step.
type player interface {
	cost() budget.Cost
	// live reports whether it has work that could matter.
	live() bool
	// play works for at most the turn. passed means that it wants no more of this round.
	play(context.Context, budget.Turn) (used budget.Turn, passed bool, err error)
}

// A rota gives players their turns in order, round after round. It is itself played in turns, and remembers its place.
// So however far a subtree branches, it takes no more than the share of the rule that it came from.
type rota struct {
	round, next int
	// extra lengthens every turn by so many times its usual length.
	extra int
	// spent is what the next player has had in this round.
	spent budget.Turn
	// renewed means that the player at work gets a whole turn again.
	renewed bool
}

// playRota goes on while the turn lasts, open holds and a player is live.
func playRota[P player](ctx context.Context, r *rota, turn budget.Turn, open func() bool, players []P) (used budget.Turn, err error) {
	for !turn.Less(used).Over() && open() {
		if err := ctx.Err(); err != nil {
			return used, err
		}
		first := slices.IndexFunc(players, P.live)
		if first < 0 {
			break
		}
		share := turn.Less(used)
		if slices.ContainsFunc(players[first+1:], P.live) {
			share = share.Within(seek(r, players))
		} else {
			r.next = first
		}
		spent, passed, err := players[r.next].play(ctx, share)
		if err != nil {
			return used, err
		}
		if used, r.spent = used.Plus(spent), r.spent.Plus(spent); passed {
			r.next, r.spent = r.next+1, budget.Turn{}
		} else if r.renewed {
			r.spent, r.renewed = budget.Turn{}, false
		}
	}
	return used, nil
}

// seek moves to the next live player that has some of a turn left, and returns that. There is a live player.
func seek[P player](r *rota, players []P) budget.Turn {
	for ; ; r.next, r.spent = r.next+1, (budget.Turn{}) {
		if r.next >= len(players) {
			r.round, r.next = r.round+1, 0
		}
		if p := players[r.next]; p.live() {
			if left := p.cost().Turn(r.round).Times(1 + r.extra).Less(r.spent); !left.Over() {
				return left
			}
		}
	}
}

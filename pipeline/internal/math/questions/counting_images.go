package questions

import (
	"context"
	"fmt"
	"slices"

	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/questions/count"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/logic"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

// hides reports whether the set in question is an image of the system's. A count asks for that if there are truth values,
// since several may go with one solution.
func hides(req job.Request) bool {
	return projects(req) || req.Count && req.System.Lift != nil && len(req.System.Lift.Booleans) > 0
}

// keptVariables lists the author's variables that a request's set is in.
func keptVariables(req job.Request) []int {
	if len(req.Onto) > 0 {
		return req.Onto
	}
	return semialgebraic.Indices(len(req.System.Names()))
}

// checkUnwound refuses to count an image on an angle whose cosine and sine do not determine it.
func checkUnwound(req job.Request, variables []int) error {
	for _, v := range variables {
		if a, _ := angleOf(req.System.Lift, v); a != nil && (len(a.Spans) > 1 || isWound(*a) || a.Moved != nil) {
			return refusal(fmt.Sprintf("the solutions of a projection, or with quantifiers, are counted only if the angle %s keeps to less than one period, and has no offset", req.System.Names()[v]))
		}
	}
	return nil
}

// family returns a request's set as a formula, and the places in it of some of the author's variables. With Count it has
// one point for each of the author's.
func family(ctx context.Context, req job.Request, parameters []int) (_ logic.Set, places []int, err error) {
	for _, t := range parameters {
		angle, place := angleOf(req.System.Lift, t)
		if places = append(places, place); angle != nil {
			return logic.Set{}, nil, refusal(fmt.Sprintf("the angle %s cannot be the parameter of a projection, or of a set with quantifiers", req.System.Names()[t]))
		}
	}
	if !hides(req) {
		S := semialgebraic.Of(req.System)
		if req.Count {
			S, _, err = unwound(S, req.System.Lift, -1)
		}
		return logic.Of(S), places, err
	}
	others := slices.DeleteFunc(slices.Clone(keptVariables(req)), func(v int) bool { return slices.Contains(parameters, v) })
	if err := checkUnwound(req, others); err != nil && req.Count {
		return logic.Set{}, nil, err
	}
	S, _ := image(req, slices.Concat(parameters, others))
	S, err = S.Simplified(ctx)
	return S, semialgebraic.Indices(len(parameters)), err
}

// projectedSolutions counts the set of a request that hides some variables. Its points have the layout of a system's.
func projectedSolutions(ctx context.Context, s solve.Solver, req job.Request) (*finite, error) {
	kept := keptVariables(req)
	if err := checkUnwound(req, kept); err != nil {
		return nil, err
	} else if req.Inner != nil {
		return nil, refusal("the solutions of a projection are not counted within limits that are known only approximately")
	}
	lift := &system.Lift{Names: rule.Pick(req.System.Names(), kept)}
	var plain, angles []int
	for k, v := range kept {
		a, _ := angleOf(req.System.Lift, v)
		if a == nil {
			plain = append(plain, v)
			continue
		}
		own := *a
		own.Name, own.Multiples = k, []system.Multiple{{Circle: len(angles), Times: 1}}
		lift.Angles, angles = append(lift.Angles, own), append(angles, v)
	}
	S, _ := image(req, slices.Concat(plain, angles))
	S, err := S.Simplified(ctx)
	if err != nil {
		return nil, err
	}
	X, err := imagePoints(ctx, s, S)
	return &finite{X, semialgebraic.Set{Names: S.Names[:S.N]}, reading{Lift: lift}}, err
}

// imagePoints returns the points of a finite set. If it is the image of a finite set, they are the images of its points.
func imagePoints(ctx context.Context, s solve.Solver, S logic.Set) (count.Solutions, error) {
	M, exact := S.Matrix()
	if !exact {
		return count.ByCells(ctx, s, S, nil)
	}
	found, err := search.Dimension(ctx, s, M, nil)
	if err != nil {
		return count.Solutions{}, err
	} else if found.Dimension > 0 {
		return count.ByCells(ctx, s, S, nil)
	}
	X, err := count.Of(ctx, s, M, found.Tree, nil)
	if M.N() == S.N || err != nil {
		return X, err
	}
	points, err := X.List()
	for k := range points {
		points[k] = points[k].First(S.N)
	}
	if err == nil {
		points, err = count.Distinct(ctx, points)
	}
	return count.Listed(points, X.Proof.Then(progress.Say(0, "their images are %s", rule.Count(len(points), "distinct point")))), err
}

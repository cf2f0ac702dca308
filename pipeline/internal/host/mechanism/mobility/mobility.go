// Package mobility finds the degrees of freedom of a mechanism: the dimension of its closed poses, at one of them, for
// the most special exact model within a tolerance.
//
// Floats assemble the mechanism and choose the model. Its bounds are exact, and what they leave open goes to a search.
package mobility

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/field"
	"realdim/pipeline/internal/host/mechanism/linkage"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/wire/job"
)

// The tolerances. Floats could not guide the choice of a model to less than the least.
const DefaultTolerance, LeastTolerance, GreatestTolerance = 1e-5, 1e-12, 1e-2

// A Question is asked of a model.
type Question struct {
	// Tolerance is how far an axis may move, as an angle and as a fraction of the size.
	Tolerance float64
	// Onto, unless empty, names the bodies, sites and joints whose freedom is wanted.
	Onto []string
	Seed uint64
	// Search may give up without an error. It returns its bounds in any case.
	Search func(context.Context, Germ) (Finding, error)
}

// A Report is the answer.
type Report struct {
	Bounds
	// Assembly is nil if the run was stopped before it. Unless Closed is set, nothing below it is.
	Assembly *linkage.Assembly
	Closed   bool
	// Exact is the model, and Mobility bounds its dimension, whatever is projected.
	Exact    *linkage.Linkage
	Mobility Bounds
	// Estimate is the answer as floats suggest it. Doubt is set if they see a more special model that was not built.
	Estimate int
	Doubt    bool
	// States has, by ID, those of the joints of which it is known.
	States map[int]State
	Loops  []Loop

	Adjustments, Notes, Explanation, RestsOn []string
}

type analysis struct {
	Question
	prover
	guide  *rand.Rand // for floats
	blocks []*block
	// blur is the factor by which the axes may be farther from a special model than the file's lengths and angles are.
	blur    float64
	restsOn []string
}

func (a *analysis) projecting() bool { return len(a.Onto) > 0 }

// Analyse answers a question. With an error, which may be a linkage.Refusal, the report still has true bounds.
func Analyse(ctx context.Context, m *mechanism.Model, q Question) (r Report, err error) {
	r.Bounds, r.Estimate = Bounds{-1, 0}, -1
	for _, j := range m.Joints {
		r.Upper += j.Kind.Freedoms()
	}
	bodies, joints, err := resolve(m, q.Onto)
	if err != nil {
		return r, err
	}
	// The seed chooses only the prime and the random points, so the pose and the model are the same in every run.
	a := &analysis{Question: q, prover: prover{random: rand.New(rand.NewPCG(q.Seed, 0))}}
	a.p, a.guide = field.RandomPrime(a.random), rand.New(rand.NewPCG(1, 1))
	if r.Assembly, err = linkage.Assemble(ctx, m, q.Tolerance, a.guide); err != nil || !r.Assembly.Closed {
		return r, err
	}
	if r.Lower, r.Closed = 0, true; r.Assembly.Opening > nearMiss*q.Tolerance {
		a.blur = 4 // a pose that was solved for magnifies their errors
	}
	l := watch(m, r.Assembly, bodies, joints)
	for _, part := range l.Blocks() {
		b, err := a.choose(ctx, part)
		if err != nil {
			return r, err
		}
		for _, c := range b.cores {
			a.narrow(c)
			a.idle(ctx, c)
		}
		a.blocks = append(a.blocks, b)
	}
	for _, b := range a.blocks {
		for k := 0; k < len(b.cores) && err == nil; k++ {
			err = a.search(ctx, b.cores[k])
		}
	}
	a.report(ctx, &r, m, l)
	return r, err
}

// resolve finds what each name means: a body, else a site, else joints.
func resolve(m *mechanism.Model, names []string) (bodies map[string]int, joints map[int]bool, err error) {
	bodies, joints = map[string]int{}, map[int]bool{}
	for k, name := range names {
		body := slices.IndexFunc(m.Bodies, func(b mechanism.Body) bool { return b.Name == name })
		if site, ok := m.Sites[name]; ok && body < 0 {
			body = site
		}
		var own []int
		for id, j := range m.Joints {
			if j.Name == name || len(j.Name) == len(name)+len(" (1)") && j.Name[:len(name)+2] == name+" (" {
				own = append(own, id)
			}
		}
		switch {
		case slices.Contains(names[:k], name):
			return nil, nil, linkage.Refusal(fmt.Sprintf("%s is named twice", source.Quote(name)))
		case name == "" || body < 0 && own == nil:
			return nil, nil, linkage.Refusal(fmt.Sprintf("the model has no body, site or joint named %s", source.Quote(name)))
		case body >= 0:
			bodies[name] = body
		default:
			for _, id := range own {
				joints[id] = true
			}
		}
	}
	return bodies, joints, nil
}

// watch marks the joints to project on. A body gets a free joint to the world, which changes no dimension.
func watch(m *mechanism.Model, a *linkage.Assembly, bodies map[string]int, joints map[int]bool) *linkage.Linkage {
	l := a.With(slices.Clone(a.Joints))
	for j, joint := range l.Joints {
		l.Joints[j].Watched = joints[joint.ID]
	}
	for k, name := range slices.Sorted(maps.Keys(bodies)) {
		l = l.Adding(linkage.Joint{ID: len(m.Joints) + k, Name: name, Kind: mechanism.Free, From: mechanism.World, To: a.Body[bodies[name]], Watched: true})
	}
	return l
}

// Equations returns those of the exact model, with a comment on their variables.
func (r Report) Equations() (string, error) {
	if r.Exact.Freedoms() == 0 {
		return "", linkage.Refusal("the model has no joint that can move, so there are no equations to write")
	}
	germ, err := write(r.Exact)
	return fmt.Sprintf(`# The closed poses of the exact model. Every variable is 0 at the pose that the answer is for.
# A hinge's variable is 2*tan(angle/2), and a slide's is its travel in units of %g.
# A ball's three are 2*tan(angle/2) times its axis. A free joint has three for a shift, and then those.
`, r.Assembly.Unit) + germ.Equations, err
}

func (a *analysis) chance() (kinds []string) {
	for _, b := range a.blocks {
		if b.lucky || slices.ContainsFunc(b.cores, func(c *core) bool { return c.lucky }) {
			a.restsOn = append(a.restsOn, job.RandomPrimes)
		}
		if slices.ContainsFunc(b.cores, func(c *core) bool { return c.lucky }) {
			a.restsOn = append(a.restsOn, job.GenericChoices)
		}
	}
	return slices.DeleteFunc([]string{job.RandomPrimes, job.GenericChoices}, func(kind string) bool { return !slices.Contains(a.restsOn, kind) })
}

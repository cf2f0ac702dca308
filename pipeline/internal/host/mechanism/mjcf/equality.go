package mjcf

import (
	"cmp"
	"fmt"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/attribute"
	"realdim/pipeline/internal/host/mechanism/screw"
	"realdim/pipeline/internal/host/parse/source"
)

// constraints reads the equalities, and the tendons whose limits leave them one length.
func (r *reader) constraints(root *element, main *class) {
	for _, section := range root.All("tendon") {
		for _, e := range section.Children {
			r.tendons.Define(e, e.Get("name"), e)
			if low, high, ok := limits(r.filledAs("tendon", e, main)); ok && low == high {
				length, _ := r.length(e, e, 1)
				length[0].Coefficients[0] = -low
				r.Couplings = append(r.Couplings, length)
			}
		}
	}
	for _, option := range root.All("option") {
		if flag := option.Child("flag"); flag.Get("equality") == "disable" || flag.Get("constraint") == "disable" {
			r.Notes = append(r.Notes, "the model's options disable its equalities, so they are left out")
			return
		}
	}
	inactive := 0
	for _, section := range root.All("equality") {
		for _, e := range section.Children {
			if choice(r.filledAs("equality", e, main), "active", true, map[string]bool{"true": true, "false": false}) {
				r.equality(e)
			} else {
				inactive++
			}
		}
	}
	if inactive > 0 {
		r.Notes = append(r.Notes, fmt.Sprintf("equalities that are not active are left out: there are %d", inactive))
	}
}

func (r *reader) equality(e *element) {
	const common = "name class active solref solimp "
	switch e.Tag() {
	case "connect":
		known(e, common+"body1 body2 anchor site1 site2")
		r.closure(e, mechanism.Ball)
	case "weld":
		known(e, common+"body1 body2 anchor site1 site2 relpose torquescale")
		if attribute.Of(e, "torquescale", 1)[0] == 0 { // then it holds only the position
			r.closure(e, mechanism.Ball)
		} else {
			r.closure(e, mechanism.Fixed)
		}
	case "joint":
		known(e, common+"joint1 joint2 polycoef")
		r.coupling(e)
	case "tendon":
		known(e, common+"tendon1 tendon2 polycoef")
		r.tendonCoupling(e)
	default:
		e.Fail("the equality %s is not supported", source.Quote(e.Tag()))
	}
}

// closure reads a connect or a weld.
func (r *reader) closure(e *element, kind mechanism.Kind) {
	j := mechanism.Joint{Kind: kind}
	first, second := e.Get("site1"), e.Get("site2")
	if first != "" || second != "" {
		if e.Get("body1")+e.Get("body2")+e.Get("anchor")+e.Get("relpose") != "" {
			e.Fail("%s takes two sites, or bodies, but not both", e.Name)
		}
		a, b := r.sites.Find(e, attribute.Required(e, "site1")), r.sites.Find(e, attribute.Required(e, "site2"))
		j.Parent, j.Frame, j.Child, j.Mate = a.body, a.pose, b.body, b.pose
	} else {
		first, second = attribute.Required(e, "body1"), cmp.Or(e.Get("body2"), "world")
		j.Parent, j.Child = r.bodies.Find(e, first), r.bodies.Find(e, second)
		a, b, anchor := r.Bodies[j.Parent].Pose, r.Bodies[j.Child].Pose, screw.Shift(attribute.Point(e, "anchor"))
		j.Frame = b.Then(anchor)
		switch relative := attribute.Of(e, "relpose", 0, 0, 0, 0, 0, 0, 0); {
		case e.Name == "connect":
			attribute.Required(e, "anchor")
			j.Frame = a.Then(anchor)
		case [4]float64(relative[3:]) != [4]float64{}: // the pose of the anchor in the first body
			turn := attribute.Quaternion(e, relative[3], screw.PointOf(relative[4:]))
			j.Frame, j.Mate = a.Then(screw.Shift(screw.PointOf(relative))).Then(turn), j.Frame
		}
	}
	j.Name = cmp.Or(e.Get("name"), fmt.Sprintf("%s %s to %s", e.Name, first, second))
	r.AddJoint(e, j)
}

// scalar returns the hinge or slide that an attribute names.
func (r *reader) scalar(e *element, name string) int {
	j := r.joints.Find(e, attribute.Required(e, name))
	if r.Joints[j].Kind.Freedoms() != 1 {
		e.Fail("the joint %s is not a hinge or a slide, so it cannot be coupled", source.Quote(e.Get(name)))
	}
	return j
}

func polynomial(e *element) []float64 {
	a := []float64{0, 1, 0, 0, 0}
	copy(a, attribute.Numbers(e, "polycoef", e.Get("polycoef"), 0, len(a)))
	return a
}

// coupling reads y − y₀ = a(x − x₀), where x₀ and y₀ are the joints' values in the file.
func (r *reader) coupling(e *element) {
	y, a := r.scalar(e, "joint1"), polynomial(e)
	c := mechanism.Coupling{{Joint: y, Coefficients: []float64{r.Joints[y].Value, -1}}}
	if e.Get("joint2") == "" {
		c[0].Coefficients[0] += a[0]
	} else {
		x := r.scalar(e, "joint2")
		c = append(c, mechanism.Term{Joint: x, Coefficients: mechanism.Shifted(a, -r.Joints[x].Value)})
	}
	r.Couplings = append(r.Couplings, c)
}

// tendonCoupling is the same for the lengths of tendons.
func (r *reader) tendonCoupling(e *element) {
	a := polynomial(e)
	c, rest := r.length(e, r.tendons.Find(e, attribute.Required(e, "tendon1")), -1)
	if name := e.Get("tendon2"); name != "" {
		if [3]float64(a[2:]) != [3]float64{} {
			e.Fail("an equality of tendons must be linear")
		}
		second, more := r.length(e, r.tendons.Find(e, name), a[1])
		c, rest = append(c, second...), rest+more
	}
	c[0].Coefficients[0] = a[0] - rest
	r.Couplings = append(r.Couplings, c)
}

// length returns a multiple of the length of a tendon, and its value in the file.
func (r *reader) length(use, tendon *element, multiple float64) (terms mechanism.Coupling, rest float64) {
	if tendon.Name != "fixed" || tendon.Child("joint") == nil {
		use.Fail("only a fixed tendon, which is a sum of joints, can be held at a length")
	}
	for _, e := range tendon.All("joint") {
		attribute.Required(e, "coef")
		j, coefficient := r.scalar(e, "joint"), multiple*attribute.Of(e, "coef", 0)[0]
		terms, rest = append(terms, mechanism.Term{Joint: j, Coefficients: []float64{0, coefficient}}), rest+coefficient*r.Joints[j].Value
	}
	return terms, rest
}

// Package certificate defines certificates of a dimension, and checks them. docs/certificates.md specifies the format
// and proves each kind of step.
//
// It is what a reader has to trust, so it uses only the standard library, and nothing in it is random or rounded.
package certificate

// Format is the version that this package reads. It never changes its meaning.
const Format = 1

// A Certificate argues that the real solutions of a system have some dimension.
type Certificate struct {
	Format      int      `json:"format"`
	Dimension   int      `json:"dimension"`
	System      System   `json:"system"`
	Steps       Steps    `json:"steps"`
	Polynomials []string `json:"polynomials,omitempty"`
}

// A Ref is a place in the list of polynomials.
type Ref int

// A System is a clause in named variables.
type System struct {
	Variables []string `json:"variables,omitempty"`
	Clause
}

// A Clause holds where all of its conditions do, and an alternative of each of its choices.
type Clause struct {
	Conditions []Condition `json:"conditions,omitempty"`
	Choices    []Choice    `json:"choices,omitempty"`
}

// A Choice holds where one of its alternatives does.
type Choice struct {
	Alternatives []Clause `json:"alternatives,omitempty"`
}

// A Condition holds where a polynomial has one of some signs.
type Condition struct {
	Polynomial Ref   `json:"polynomial"`
	Signs      Signs `json:"signs"`
}

// Steps are the arguments for the two bounds. The lower one is the largest that a witness gives.
type Steps struct {
	Lower []Witness `json:"lower,omitempty"`
	Upper Proof     `json:"upper,omitempty"`
}

// A Witness gives a lower bound. It has exactly one field.
type Witness struct {
	Manifold *Manifold  `json:"manifold,omitempty"`
	Assert   *Assertion `json:"assert,omitempty"`
}

// An Assertion is a bound without evidence.
type Assertion struct {
	Dimension int    `json:"dimension"`
	Reason    string `json:"reason"`
}

// A Manifold is a piece of the zeros of some equations, near a regular one, that a map sends into the set.
type Manifold struct {
	// Centre has a value for each variable. The box has the Radius in the Unknowns, and none in the free variables.
	Centre         []string   `json:"centre,omitempty"`
	Radius         string     `json:"radius"`
	Unknowns       []int      `json:"unknowns,omitempty"`
	Equations      []Ref      `json:"equations,omitempty"`
	Preconditioner [][]string `json:"preconditioner,omitempty"`
	// Units have no zero in the box.
	Units      []Ref      `json:"units,omitempty"`
	Identities []Identity `json:"identities,omitempty"`
	Syzygies   *Syzygies  `json:"syzygies,omitempty"`
	Map        Map        `json:"map"`
	Pullbacks  []Pullback `json:"pullbacks,omitempty"`
	// Coordinates pull back to the free variables.
	Coordinates []Ref `json:"coordinates,omitempty"`
}

// Syzygies show that some polynomials vanish on a manifold. The last factor of each product is one of them, or is known
// to vanish, and the matrix of their coefficients is invertible.
type Syzygies struct {
	Polynomials    []Ref      `json:"polynomials,omitempty"`
	Identities     []Identity `json:"identities,omitempty"`
	Preconditioner [][]string `json:"preconditioner,omitempty"`
}

// A Map is a list of polynomials over a positive integer.
type Map struct {
	Images      []Ref  `json:"images,omitempty"`
	Denominator string `json:"denominator"`
}

// A Pullback says that Of, composed with a map, is a nonzero multiple of Is.
type Pullback struct {
	Of Ref `json:"of"`
	Is Ref `json:"is"`
}

// A Proof gives an upper bound.
type Proof []Step

// A Step has exactly one field.
type Step struct {
	Identity Identity   `json:"identity,omitempty"`
	Range    *Range     `json:"range,omitempty"`
	Extremum *Extremum  `json:"extremum,omitempty"`
	Cylinder *Cylinder  `json:"cylinder,omitempty"`
	Split    *Split     `json:"split,omitempty"`
	Cases    *Cases     `json:"cases,omitempty"`
	Leading  *Leading   `json:"leading,omitempty"`
	Rank     *Rank      `json:"rank,omitempty"`
	Cover    *Cover     `json:"cover,omitempty"`
	Tower    []Storey   `json:"tower,omitempty"`
	Assert   *Assertion `json:"assert,omitempty"`
}

// An Identity is a list of products that add up to the zero polynomial.
type Identity []Product

// A Product is an integer times some polynomials, which may repeat.
type Product struct {
	Weight  string `json:"weight"`
	Factors []Ref  `json:"factors,omitempty"`
}

// A Range finds the signs of a polynomial on the box that the signs of some a·x + b define.
type Range struct {
	Polynomial Ref   `json:"polynomial"`
	Bounds     []Ref `json:"bounds,omitempty"`
}

// An Extremum shows that derivatives of an equation vanish, because it never has some sign where some strict
// conditions hold.
type Extremum struct {
	Polynomial  Ref          `json:"polynomial"`
	Never       Signs        `json:"never"`
	Where       []Ref        `json:"where,omitempty"`
	Proof       Proof        `json:"proof,omitempty"`
	Derivatives []Derivative `json:"derivatives,omitempty"`
}

// A Derivative is a nonzero multiple of the partial derivative in a variable.
type Derivative struct {
	Variable   int `json:"variable"`
	Polynomial Ref `json:"polynomial"`
}

// A Cylinder shows that some conditions fail above every open cell of a cylindrical decomposition.
type Cylinder struct {
	Conditions []Ref    `json:"conditions,omitempty"`
	Levels     []Level  `json:"levels,omitempty"`
	Samples    []Sample `json:"samples,omitempty"`
}

// A Level has the polynomials whose last variable is this one.
type Level struct {
	Variable    int   `json:"variable"`
	Polynomials []Ref `json:"polynomials,omitempty"`
}

// A Sample is a value between two roots of a level, with the samples of the next level there.
type Sample struct {
	At    string   `json:"at"`
	Above []Sample `json:"above,omitempty"`
}

// A Split treats the part of the set where a condition holds. The steps after it treat the rest.
type Split struct {
	Condition
	Proof Proof `json:"proof,omitempty"`
}

// Cases treats each alternative of a choice.
type Cases struct {
	Choice int    `json:"choice"`
	Each   []Case `json:"each,omitempty"`
}

// A Case treats one alternative.
type Case struct {
	Proof Proof `json:"proof,omitempty"`
}

// Leading bounds the dimension by the leading monomials of some equations.
type Leading struct {
	Equations []Ref `json:"equations,omitempty"`
	Weights   []int `json:"weights,omitempty"`
	// Units are the leading coefficients that depend on parameters.
	Units     []Ref `json:"units,omitempty"`
	Dimension int   `json:"dimension"`
}

// Rank bounds the part where the gradients of some equations are independent. Its proof treats the rest.
type Rank struct {
	Equations []Ref `json:"equations,omitempty"`
	// Relations are the entries of λᵀJ, and Norm is Σ λ_i², for new variables λ.
	Relations []Ref `json:"relations,omitempty"`
	Norm      Ref   `json:"norm"`
	Proof     Proof `json:"proof,omitempty"`
}

// A Cover bounds the set by its preimage under a map whose image holds it.
type Cover struct {
	Map     Map `json:"map"`
	Section Map `json:"section"`
	// Residuals are the entries of Map∘Section − identity.
	Residuals []Ref      `json:"residuals,omitempty"`
	Pullbacks []Pullback `json:"pullbacks,omitempty"`
	Proof     Proof      `json:"proof,omitempty"`
}

// A Storey bounds the values of some variables, once those of the storeys before it are fixed.
type Storey struct {
	Variables []int `json:"variables,omitempty"`
	Proof     Proof `json:"proof,omitempty"`
}

package parse

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/parse/lower"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
	"realdim/pipeline/internal/wire/system"
)

func readFile(content string, vars ...string) (system.System, Remarks, error) {
	return Read([]Source{{Name: "f", Data: []byte(content)}}, vars)
}

// show writes a system as "x,y: x^2-1; x*y>0", with the terms in lexicographic order.
func show(s system.System) string {
	names := slices.Concat(s.Variables, s.Bound)
	for _, c := range s.Constants {
		names = append(names, "{"+c.Name+"}")
	}
	return strings.Join(s.Variables, ",") + ": " + showClause(s.Clause(), names)
}

func showClause(clause system.Clause, variables []string) string {
	var parts []string
	for _, c := range clause.Constraints {
		parts = append(parts, showPolynomial(c.Polynomial, variables)+[]string{"", ">=0", ">0", "!=0"}[c.Relation])
	}
	for _, choice := range clause.Choices {
		var alternatives []string
		for _, alternative := range choice {
			alternatives = append(alternatives, showClause(alternative, variables))
		}
		parts = append(parts, "["+strings.Join(alternatives, " | ")+"]")
	}
	for _, q := range clause.Quantifiers {
		var bound []string
		for _, i := range q.Variables {
			bound = append(bound, variables[i])
		}
		parts = append(parts, map[bool]string{false: "∃", true: "∀"}[q.Universal]+strings.Join(bound, ",")+"["+showClause(q.Body, variables)+"]")
	}
	return strings.Join(parts, "; ")
}

func showPolynomial(f system.Polynomial, variables []string) string {
	if len(f) == 0 {
		return "0"
	}
	var text strings.Builder
	for _, t := range slices.SortedFunc(slices.Values(f), func(t, u system.Term) int {
		return slices.Compare(u.Exponents(len(variables)), t.Exponents(len(variables)))
	}) {
		var factors []string
		for i, e := range t.Exponents(len(variables)) {
			if e == 1 {
				factors = append(factors, variables[i])
			} else if e > 1 {
				factors = append(factors, fmt.Sprintf("%s^%d", variables[i], e))
			}
		}
		if size := new(big.Int).Abs(t.Coefficient).String(); size != "1" || factors == nil {
			factors = slices.Insert(factors, 0, size)
		}
		text.WriteString(map[int]string{-1: "-", 1: "+"}[t.Coefficient.Sign()] + strings.Join(factors, "*"))
	}
	return strings.TrimPrefix(text.String(), "+")
}

// A reading is an input, the variables given for it if any, and the result expected.
type reading struct{ input, vars, want string }

func (r reading) read() (system.System, error) {
	s, _, err := readFile(r.input, strings.Fields(r.vars)...)
	return s, err
}

var accepted = []reading{
	{"forall t: exists u: u > t*x or x < 0", "", "x: ∀t[∃u[[-x*t+u>0 | -x>0]]]"},
	{"ForAll[{t}, Element[t, Reals], t^2 >= x]", "", "x: ∀t[-x+t^2>=0]"},
	// msolve's format
	{"x,y,z\n0\nx^2+y^2-1,\nx*y\n", "", "x,y,z: x^2+y^2-1; x*y"},
	{"x\n0\nx^2-1", "", "x: x^2-1"},
	{"x,\n0\nx^2-1", "", "x: x^2-1"},
	{"# title\ny, x,\n\n0,\nx^2\n-y,\nx,\n", "", "y,x: -y+x^2; x"},
	{"x y\n0\nx-y", "", "x,y: x-y"},
	{"x,\ny\n0\nx-y", "", "x,y: x-y"},
	{"x,y\n0\nx^2-1,2*y", "", "x,y: x^2-1; 2*y"},
	{"x,y\n0\nx*x+y**2+0.5*x+3x+x/2", "", "x,y: x^2+4*x+y^2"},
	{"x,y\n0\nx", "x,z", "x,z: x"},
	{"x,y\n0\n0", "", "x,y: 0"},
	{"I,pi\n0\nI-pi", "", "I,pi: I-pi"},

	// lists
	{"x-1\ny-2\n", "", "x,y: x-1; y-2"},
	{"x-1, y-2; z;\n", "", "x,y,z: x-1; y-2; z"},
	{"[x-1, y-2,]", "", "x,y: x-1; y-2"},
	{"{\n x-1\n y-2\n}", "", "x,y: x-1; y-2"},
	{"x-1 # one\n\n# two\ny", "", "x,y: x-1; y"},
	{"x,,\n,,\ny", "", "x,y: x; y"},
	{"x, y", "", "x,y: x; y"},
	{"x,\ny,\n0", "", "x,y: x; y; 0"},
	{"x^2\nx^2\ny", "", "x,y: x^2; y"},
	{"[]", "x,y", "x,y: "},
	{"7", "", ": 7"},
	{"x-x+y", "", "x,y: y"},
	{"x=1,2*y=3", "", "x,y: x-1; 2*y-3"},
	{"x^2,3*y", "", "x,y: x^2; 3*y"},
	{"x,y-1,2*z", "", "x,y,z: x; y-1; 2*z"},
	{"[x-1,2*y]", "", "x,y: x-1; 2*y"},
	{"width - height\nwidth^2 - height", "", "width,height: width-height; width^2-height"},
	{"alpha - 1\nx", "", "alpha,x: alpha-1; x"},

	// Julia, MATLAB and Maxima
	{"[x - (2//3), 1//2*y]", "", "x,y: 3*x-2; y"},
	{"[\n  -x + 1\n  -y + x^2\n]", "", "x,y: -x+1; x^2-y"},
	{"[\n  -x + 1\n  -y + x^2,\n  y]", "", "x,y: x^2-x-y+1; y"},
	{"2-element Vector{Polynomial{true, Int64}}:\n x - 1\n -y + x²\n", "", "x,y: x-1; x^2-y"},
	{"Num[x - 1, x*y]", "", "x,y: x-1; x*y"},
	{"x.^2 + 1... % so far\n - y.*x == 0, ...\n y > 0", "", "x,y: x^2-x*y+1; y>0"},
	{"(%i1) first: x^2 - y$\n(%i2) e2: x*y = 2;\neqs: [first, e2];", "", "x,y: x^2-y; x*y-2"},

	// definitions
	{"r := 5\ng := x^2 + y^2\ng = r^2, x*r*y*g > 0", "", "x,y: x^2+y^2-25; 5*x^3*y+5*x*y^3>0"},
	{"g := 1/x; y = 0*g or y = 1", "", "x,y: [y; x!=0 | y-1]"},
	{"r := 5;\nF := [x - r, y];", "", "x,y: x-5; y"},
	{"(ite(x > 0, 1/x, 2) - y)*y", "", "x,y: [x>0; -x*y^2+y | -x>=0; -y^2+2*y]; [x>0; x!=0 | -x>=0]"},
	{"y = sign(x)", "", "y,x: [x>0; y-1 | -x>=0; [-x>0; y+1 | x>=0; y]]"},
	{"r := 2:\neq := x^2 = r;", "x", "x: x^2-2"},

	// constants that are not algebraic
	{"y = pi*x^2 + exp(-2) + log10(1000)", "", "y,x: y*{exp(2)}-x^2*{pi}*{exp(2)}-3*{exp(2)}-1"},
	{"y = sin(x + 1)", "", "y,cos(x + 1),sin(x + 1): y-sin(x + 1); cos(x + 1)^2+sin(x + 1)^2-1"},
	{"0 <= a <= 0.8, a = 2*b, x = cos(b)", "", "x,cos(a/2),sin(a/2): x-cos(a/2); cos(a/2)^2+sin(a/2)^2-1; sin(a/2)>=0; cos(a/2)-{cos(2/5)}>=0"},

	// degrees, and powers of sines
	{"x = cos(60°) + sin^2(a) + cos²(a)", "", "x,cos(a),sin(a): 2*x-2*cos(a)^2-2*sin(a)^2-1; cos(a)^2+sin(a)^2-1"},
	{"sin^2(a)", "sin,a", "sin,a: sin^2*a"},

	// wrapped lines
	{"x^2 +\ny^2 -\n1", "", "x,y: x^2+y^2-1"},
	{"x^2\n+ y^2\n+1\ny", "", "x,y: x^2+y^2+1; y"},
	{"x^2 + y^2\n   - 1", "", "x,y: x^2+y^2-1"},
	{"(x^2\n-1)", "", "x: x^2-1"},
	{"x^2\n-1,\n-y", "", "x,y: x^2-1; -y"},
	{"[x^2\n-1, y]", "", "x,y: x^2-1; y"},
	{"x+y=1\n-x+y=2", "", "x,y: x+y-1; -x+y-2"},
	{"x\n*y\n= 1", "", "x,y: x*y-1"},
	{"12\\\n34*x \\\n-1", "", "x: 1234*x-1"},

	// expressions
	{"3x + 2(x+y) + (x+1)(x-1)", "", "x,y: x^2+5*x+2*y-1"},
	{"x(x+1)", "", "x: x^2+x"},
	{"x(y+1)", "x,y", "x,y: x*y+x"},
	{"-x^2 - -y + 2*-z--3", "", "x,y,z: -x^2+y-2*z+3"},
	{"x/2/3*y - 1/4", "", "x,y: 2*x*y-3"},
	{"x/-2 > 1", "", "x: -x-2>0"},
	{"x^2/4 + x^(1+2) + x^{4} + x^0", "", "x: 4*x^4+4*x^3+x^2+4"},
	{"(x^2)^3 - x^(2^3) + 2^-1", "", "x: -2*x^8+2*x^6+1"},
	{"0.1*x + .5 + 2.*y", "", "x,y: x+20*y+5"},
	{"1e-6*x + 1E+2 + 2.5e1y", "", "x,y: x+25000000*y+100000000"},
	{"x*x^2*y*x**3 + y*x^1e1+x*y ^2-x*y^-0", "", "x,y: x^10*y+x^6*y+x*y^2-x"},
	{"2e + 007", "", "e: 2*e+7"},
	{"4611686018427387904*4*x + 4611686018427387903 + 4611686018427387903", "", "x: 18446744073709551616*x+9223372036854775806"},
	{"x_1 + x[2] + θ + y[1, -2] + a' + x1y", "", "x_1,x[2],θ,y[1,-2],a',x1y: x_1+x[2]+θ+y[1,-2]+a'+x1y"},
	{"x[1]=x[2]^2", "", "x[1],x[2]: x[1]-x[2]^2"},
	{"x[1]=t\nx[2]=t^2", "", "x[1],t,x[2]: x[1]-t; -t^2+x[2]"},
	{"a[1]=0\na[2]=1", "a[1],a[2]", "a[1],a[2]: a[1]; a[2]-1"},
	{"vector[1]", "", "vector[1]: vector[1]"},
	{"x_{1}*t_-1 + x_(2)", "", "x_{1},t_-1,x_(2): x_{1}*t_-1+x_(2)"},
	{"Out[7]: [x**2 - 1]", "", "x: x^2-1"},
	{"x1+x2", "", "x1,x2: x1+x2"},
	{"x2*y2", "", "x2,y2: x2*y2"},
	{"xy-1", "", "xy: xy-1"},
	{"x y - 2 x^2 y", "", "x,y: -2*x^2*y+x*y"},

	// relations
	{"x == y, x >= 1, x <= 2, x > 3, x < 4, x != 5, x <> 6", "", "x,y: x-y; x-1>=0; -x+2>=0; x-3>0; -x+4>0; x-5!=0; x-6!=0"},
	{"0 < x <= 1", "", "x: x>0; -x+1>=0"},
	{"x = 1 && (x > 0 && y > 0)", "", "x,y: x-1; x>0; y>0"},
	{"x > 0 && y > 0 and x = y", "", "x,y: x>0; y>0; x-y"},

	// pasted characters
	{"x² − 2·y³ × 3⋅z¹⁰ – 1 ≥ 0", "", "x,y,z: x^2-6*y^3*z^10-1>=0"},
	{"y² = x²(x − 1)", "", "y,x: y^2-x^3+x^2"},
	{"x − 10⁻⁹ ≠ 1e−1", "", "x: 1000000000*x-100000001!=0"},
	{"𝑥²\u00a0+\u2009x₁\u200b\t≤ 𝜃＋1", "", "x,x₁,θ: -x^2-x₁+θ+1>=0"},
	{"x # caf\xe9\x00", "", "x: x"},

	// Maple, Mathematica and Sage
	{"F := [x[1]^2+(1/2)*y, y <> 0]:", "", "x[1],y: 2*x[1]^2+y; y!=0"},
	{"{x^2+y^2 = 1, .5*x-.1e-1};", "", "x,y: x^2+y^2-1; 50*x-1"},
	{"Out[3]= {-1 + x^2 + 2 x y, (x y)/2 == 1/2 (1 + z), 2. x (1 + y)}", "", "x,y,z: x^2+2*x*y-1; x*y-z-1; 2*x*y+2*x"},
	{"Out[4]//InputForm=\n{1.5*^-2*\\[Theta] + Subscript[x, 1] + 0.5`20.}", "", `\[Theta],x[1]: 3*\[Theta]+200*x[1]+100`},
	{"eqs = [x^2 + y^2 - 1 == 0, 1/2*x - y]", "", "x,y: x^2+y^2-1; x-2*y"},
	{"Ideal (x^2 + y^2, -x + y) of Multivariate Polynomial Ring in x, y, z over Rational Field", "", "x,y,z: x^2+y^2; -x+y"},
	{"Principal ideal (t^2 - 2) of Univariate Polynomial Ring in t over Rational Field", "", "t: t^2-2"},

	// more of Singular and SymPy than testdata has
	{"i[1]=x2+y2\ni[2]=-1/2xy", "x,y,z", "x,y,z: x^2+y^2; -x*y"},
	{"i[1]=1/2x+y", "", "x,y: x+2*y"},
	{"_[1]=1", "", ": 1"},
	{"ideal i = x^2\n-1,2*y;", "", "x,y: x^2-1; 2*y"},
	{"[x - Rational(1, 3)]", "", "x: 3*x-1"},

	// names that could be functions or constants
	{"max(x+1) + pi*E + oo + sqrt(2)", "x,max,pi,E,oo,sqrt(2)", "x,max,pi,E,oo,sqrt(2): x*max+max+pi*E+oo+sqrt(2)"},
	{"max + max(x+1)", "", "max,x: max*x+2*max"},
	{"pi-1", "p,i", "p,i: p*i-1"},
	{"pow[1]*Or", "", "pow[1],Or: pow[1]*Or"},

	// alternatives
	{"x = 0 or y = 0", "", "x,y: [x | y]"},
	{"x == 0 || y > 0 && !(z >= 0), y != 1", "", "x,y,z: y-1!=0; [x | y>0; -z>0]"},
	{"(x = 0 or y = 0) and not x = 0", "", "x,y: x!=0; [x | y]"},
	{"x = 0 or\ny = 0\n or z = 0\n|x| = 1", "", "x,y,z: [x | y | z]; [2*x>=0; x-1 | -2*x>=0; -x-1]"},
	{"x > 0, x > 0 or y > 0", "", "x,y: x>0; [x>0 | y>0]"},
	{"not (0 < x < 1)", "", "x: [-x>=0 | x-1>=0]"},
	{"Or(And(x > 0, y > 0), Not(Eq(x, 1)))", "", "x,y: [x>0; y>0 | x-1!=0]"},
	{"Eq(x, 0) | ((y > 0) & ~(Eq(y, 1) | Eq(y, 2)))", "", "x,y: [x | y>0; y-1!=0; y-2!=0]"},
	{"{Or[x == 0, Inequality[0, Less, y, LessEqual, 1]], Not[y == x]}", "", "x,y: -x+y!=0; [x | y>0; -y+1>=0]"},
	{"x = 0 &or &not y = 0", "", "x,y: [x | y!=0]"},
	{"x = 0 ∨ ¬(y = 0) ∧ y ~= 1", "", "x,y: [x | y!=0; y-1!=0]"},
	{"Implies(x > 0, y > 0), Xor(x > 1, y > 1)", "", "x,y: [-x>=0 | y>0]; [x-1>0; -y+1>=0 | -x+1>=0; y-1>0]"},
	{"((((((((((x > 0) or y > 0) and x < 1))))))))", "", "x,y: -x+1>0; [x>0 | y>0]"},
	{"(-oo < x) & (x < oo) & (y > -Infinity) | False", "", "x,y: 1>0; 1>0; 1>0"},
	{"x >= oo or y = 0 or 1/x < ∞", "", "x,y: [y | x!=0]"},
	{"True", "x", "x: "},

	// quotients and roots
	{"x/x = 1", "", "x: x!=0"},
	{"x^-2 = y", "", "x,y: -x^2*y+1; x!=0"},
	{"1/(x-1) >= 1/(2-2*x)", "", "x: 3*x-3>=0; x-1!=0; -2*x+2!=0"},
	{"not y/(1+x^2) > 0", "", "y,x: -y>=0"},
	{"y = x^0.5 + √x", "", "y,x,sqrt(x): y-2*sqrt(x); -x+sqrt(x)^2; sqrt(x)>=0"},
	{"y = 0*sqrt(x)", "", "y,x: y; x>=0"},
	{"x = Sqrt[9/4] + 8^(1/3) + surd(-8, 3) + max(1,2) + abs(-1)", "", "x: 2*x-9"},
	{"y = x^(2/3), x >= 1", "", "y,x,surd(x, 3): y-surd(x, 3)^2; x-1>=0; -x+surd(x, 3)^3"},
	{"|x| + Abs[y] <= 1", "", "x,y: -x-y+1>=0; x-y+1>=0; -x+y+1>=0; x+y+1>=0"},
	{"||x|-1| < 1", "", "x: -x+2>0; x+2>0; [x>0 | -x>0]"},
	{"Min[{x, y}] < 0", "", "x,y: [-x>0 | -y>0]"},

	// angles
	{"cos(2*a) = 1/2", "", "cos(2*a),sin(2*a): 2*cos(2*a)-1; cos(2*a)^2+sin(2*a)^2-1"},
	{"x = 2 tan(a), 0 <= a <= pi/3", "", "x,cos(a),sin(a): x*cos(a)-2*sin(a); cos(a)!=0; cos(a)^2+sin(a)^2-1; sin(a)>=0; 2*cos(a)-1>=0"},
	{"sin(a) = sin(a+b)", "", "cos(a),sin(a),cos(a + b),sin(a + b): sin(a)-sin(a + b); cos(a)^2+sin(a)^2-1; cos(a + b)^2+sin(a + b)^2-1"},
	{"x = Cos[Pi/3] + sin(π) + cos(0)", "", "x: 2*x-3"},
	{"x = cos(pi/5)", "", "x,cos(pi/5): x-cos(pi/5); 4*cos(pi/5)^2-2*cos(pi/5)-1; 5*cos(pi/5)-4>0"},

	// PHCpack's files
	{"2\n x**2 + 4*y**2\n - 4;\n-y;\n\nTITLE : (two\xff", "", "x,y: x^2+4*y^2-4; -y"},
	{" 2 \n-x + 1.5E-1*e;\n e;\nTHE SOLUTIONS :\n2 2", "", "x,e: -20*x+3*e; e"},
	{"1 2\n-x*y;", "", "x,y: -x*y"},
	{"2\n-x;\ny;", "", "x,y: -x+2; y"},
}

func TestAccepted(t *testing.T) {
	for _, r := range slices.Concat(accepted, withPrelude(acceptedScripts)) {
		if s, err := r.read(); assert.NoError(t, err, "%q", r.input) {
			assert.Equal(t, r.want, show(s), "%q", r.input)
		}
	}
}

// In refused, want is the place, a space, and a part of the cause.
var refused = []reading{
	{"", "", "1:1 no equation"},
	{"# nothing\n", "x", "1:1 no equation"},
	{"[]", "", "1:1 --vars"},
	{"x,y\n65521\nx", "", "2:1 characteristic 65521"},
	{"x,y\n0\n", "", "2:1 no polynomial"},
	{"x,x\n0\nx", "", "1:3 twice"},
	{"x,y\n0\nx+z", "", `3:3 "z" is not among`},
	{"x,y\n0\nx2+y2", "", `3:1 "x2" is not among`},
	{"x,y\n0\nx\ny", "", "4:1 comma"},
	{"x\ty\n0\nx+y\t\n-x+y", "", "4:1 continue"},
	{"x,\n0,\ny", "", "2:1 characteristic or a polynomial"},
	{"x,y,z\nx^2+y^2", "", "1:1 list the variables"},
	{"x y z\nx^2+y^2", "", "1:1 list the variables"},

	// syntax
	{"x +", "", "1:3 ends"},
	{"x + * y", "", `1:5 found "*"`},
	{"(x+1", "", "1:1 never closed"},
	{"[x, y", "", "1:1 never closed"},
	{"x+1)", "", "1:4 closes no"},
	{"(x+1]", "", `1:5 ")"`},
	{"x,,y", "", "1:3 missing"},
	{"2*[x+y]", "", "1:3 parentheses"},
	{"θ² + $", "", "1:6 U+0024"},
	{"x\r\ny\r\x1b[31m", "", `3:1 "\x1b"`},
	{"x\u202e+y", "", `1:2 "\u202e"`},
	{"x\xb2", "", "1:2 UTF-8"},
	{"xÂ²", "", "1:1 encoding"},
	{"f := x^2", "", "1:1 no constraint"},
	{"x => 1", "", "1:3 >="},
	{"x = y = 0", "", "1:7 second relation"},
	{"0 < x > 1", "", "1:7 second relation"},
	{"x^2 -- circle", "", "1:5 comment"},
	{"x^2 // circle", "", "1:5 comment"},
	{"x - ½", "", "1:5 1/2"},
	{"\"x^2\"", "", "1:1 quotation"},
	{"x_ + 1", "", "1:1 whole name"},
	{"x⁻", "", "1:2 exponent"},

	{"x + r = 1\nr := 5", "", "2:1 a variable already"},
	{"r := 5\nr := 6", "", "2:1 twice"},
	{"r := r + 1\nr = 0", "", "1:1 in other names"},
	{"r: 5;\nx = r", "", "1:1 write r :="},
	{"g: x^2 + 1;\ng*y = 5", "", "2:1 write g :="},
	{"x=1//circle", "", "1:4 comment"},
	{"x/1//2", "", "1:4 parentheses"},
	{"x1 + ... + x9", "", "1:6 not understood"},
	{"x - 1, y - 2, ...\n", "", "1:15 not understood"},
	{"3-element Vector{Num}:\n x\n y", "", "1:1 announces 3"},
	{"x = 1e100000", "", "1:5 100000 digits"},

	// not semialgebraic over Q
	{"y = cos x", "", "1:5 parentheses"},
	{"x/(1-1)", "", "1:2 zero"},
	{"x+0^-1", "", "1:4 zero"},
	{"2^x", "", "1:2 exponent"},
	{"x + I*y", "", "1:5 complex"},
	{"x - zeta3(2)", "", "1:5 function"},
	{"x[i]", "", "1:1 index"},
	{"xⁿ", "", "1:2 U+207F"},
	{"o1 = ideal(x*y)\n\no1 : Ideal of ZZ/7[x,y]", "", "3:15 characteristic 0"},
	{"Poly(x, x, modulus=5)", "", "1:12 characteristic 0"},
	{"Ideal (x) of Multivariate Polynomial Ring in x, y over Finite Field of size 7", "", "1:51 characteristic 0"},

	{"y = exp(x)", "", "1:5 semialgebraic"},
	{"y = Log[-2]", "", "1:5 positive"},
	{"y = sqrt(-2)", "", "1:5 complex"},
	{"cos(a) = 1\na*x = 1", "", `2:1 "a" is an angle`},
	{"cos(a) > 0, a^2 < 1", "", "1:13 is an angle"},
	{"a + b <= pi, cos(a) = cos(b)", "", "1:1 is an angle"},
	{"y = log(3 - pi)", "", "1:1 not a real number"},
	{"y = sin(x^2)", "", "1:5 rational combination"},
	{"y = sin(x + sqrt(2))", "", "1:5 rational combination"},
	{"∃x x > y", "", "1:1 a quantifier has the form"},
	{"x + oo > 0", "", "1:5 whole side"},
	{"sqrt(x, y)", "", "1:1 one argument"},
	{"root(x, y)", "", "1:1 index"},
	{"2\nx + 2*i;\ny;", "", "2:7 complex"},
	{"3\nx;\ny;", "", "1:1 count of 3"},
	{"1 3\nx*y;", "", "1:1 3 variables"},

	// two readings
	{"y = x^(1/3)", "", "1:6 surd(x, 3)"},
	{"y = cbrt(x-1), x >= 0", "", "1:5 x - 1 >= 0"},
	{"y = (-8)^(1/3)", "", "1:9 odd root"},
	{"y = x^(1/3) and x > 0 or y = 0", "", "1:6 odd root"},
	{"x or y > 0", "", "1:1 = 0"},
	{"!x", "", "1:2 = 0"},
	{"y = 2|x| + 1 > 0", "", "1:7 = 0"},
	{"x! = 6", "", "1:2 before a relation"},
	{"x > 0 or", "", "1:7 ends"},
	{"x > 0, or\ny > 0", "", `1:8 "or"`},
	{"not (x > 0, y > 0)", "", "1:5 all of its entries"},
	{"Or([x > 0, y > 0])", "", "1:4 all of its entries"},
	{"1/x y", "", "1:5 denominator"},
	{"√2x", "", "1:1 sqrt"},
	{"fabs(x) + fabs", "", "1:11 function"},
	{"x^2+y^2-0,5", "", "1:10 decimal comma"},
	{"0,5*x+y", "", "1:2 decimal comma"},
	{"x-1,5*y", "", "1:4 decimal comma"},
	{"x = 1,5*y", "", "1:6 decimal comma"},
	{"[x - 1,5*y]", "", "1:7 decimal comma"},
	{"[x-0,5*y]", "", "1:5 decimal comma"},
	{"[x-1,5]", "", "1:5 decimal comma"},
	{"x*(1,5+y)", "", "1:5 decimal comma"},
	{"x-1,000,000", "", "1:4 decimal comma"},
	{"x,y\n0\nx-1,5*y,\ny", "", "3:4 decimal comma"},
	{"x-1 000", "", "1:5 operator is missing"},
	{"x-1.000.000", "", "1:8 operator is missing"},
	{"x 2", "", "1:3 operator is missing"},
	{"x^2+y^2\n-1", "", "2:1 continue"},
	{"x^2+y^2\n-1,\n", "", "2:1 continue"},
	{"[x+y\n-x+y]", "", "2:1 continue"},
	{"-x+y\n+x+y", "", "2:1 continue"},
	{"x+1,\ny+1\nz+1\n-x", "", "4:1 continue"},
	{"[x, y\nz]", "", "2:1 comma"},
	{"1/2x", "", "1:4 denominator"},
	{"1/2x", "x", "1:4 denominator"},
	{"1/2x^2", "x", "1:4 denominator"},
	{"x/2y", "", "1:4 denominator"},
	{"1/2(x+y)", "", "1:4 denominator"},
	{"x*x^2**3+1", "", "1:4 power of a power"},
	{"x^2^3", "", "1:2 power of a power"},
	{"f(x) = x^2", "", "1:1 function"},
	{"x(y+1)", "", "1:1 x*(...)"},
	{"x(2) + x", "", "1:1 multiple"},
	{"2e-1 + e", "", "1:1 exponent"},
	{"e1^2 + 2e1", "", "1:8 exponent"},
	{".5p53*x", "", "1:3 precision"},
	{"x1^2 + x_1", "", "1:8 one variable or two"},
	{"x^2 + х", "", `1:7 \u0445`},
	{"x+y\tx-y", "", "1:5 separate"},
	{"x+y-1 x-y", "", "1:7 comma"},
	{"[x^2 y]", "", "1:6 matrix"},
	{"[[x == 1], [x == 2]]", "", "1:2 alternatives"},
	{"[x^2-y], [x, y]", "", "1:1 flat list"},
	{"1. x+y\n2. x-y", "", "1:4 numbering"},
	{"(2) x+y", "", "1:1 number of an equation"},
	{"x+y = 3 (2)", "", "1:9 number of an equation"},
	{"a[1]=0\na[2]=1", "", "1:1 label"},

	// Singular's short form
	{"x2+y2", "", "1:1 short=0"},
	{"x2 + y2 = 1", "", "1:1 short=0"},
	{"i[1]=xy-1", "", "1:6 short=0"},
	{"x2+y^2", "x,y", `1:1 "x2" is not among`},
	{"x1+y", "x,y", `1:1 "x1" is not among`},

	// titles
	{"Four bar linkage\nx^2-1", "", "1:1 title"},
	{"Four bar linkage\nx^2-1", "x", "1:1 title"},
	{"Circle\nx^2-1", "", "1:1 title"},
	{"Circle\nx,y\n0\nx^2-1", "", "1:1 title"},
	{"Stewart-Gough\nx^2-1", "", "1:1 title"},
	{"katsura-3\nx^2-1", "", "1:1 title"},
	{"Circle, radius 1\nx^2-1", "", "1:1 title"},
	{"Example 1\nx^2-1", "", "1:1 title"},
	{"Equations:\nx^2-1", "", "1:1 title"},
	{"x^2-1\nend", "", "2:1 title"},
	{"the circle x^2+y^2", "", "1:1 title"},
	{"x^2 = 1 + y circle", "", "1:13 comment"},
	{"2024-01-05\nx^2-1", "", "1:1 number alone"},
	{"x^2-1\n12\n", "", "2:1 number alone"},
}

func TestRefused(t *testing.T) {
	for _, r := range slices.Concat(refused, withPrelude(refusedScripts)) {
		s, err := r.read()
		var e *Error
		if assert.ErrorAs(t, err, &e, "%q read as %s", r.input, show(s)) {
			where, cause, _ := strings.Cut(r.want, " ")
			assert.Equal(t, "f:"+where, fmt.Sprintf("%s:%d:%d", e.File, e.Line, e.Column), "%q: %s", r.input, e.Cause)
			assert.Contains(t, e.Cause, cause, "%q", r.input)
		}
	}
}

func TestSourcesShareVariablesAndAreLabelled(t *testing.T) {
	s, remarks, err := Read([]Source{
		{Name: "f", Data: []byte("x,y,z\n0\n\nx,\ny > 0")},
		{Name: "-e", Data: []byte("x-z"), Expression: true},
	}, nil)
	require.NoError(t, err)
	assert.Equal(t, "x,y,z: x; y>0; x-z", show(s))
	assert.Equal(t, Remarks{}, remarks)
	for i, label := range []string{"equation 1 (line 4)", "inequality 2 (line 5)", "equation 3"} {
		assert.Equal(t, label, s.Constraints[i].Label)
	}
}

func TestRemarks(t *testing.T) {
	_, remarks, err := readFile("xy + x*0.5")
	require.NoError(t, err)
	assert.Equal(t, Remarks{Undeclared: []string{"xy", "x"}, Decimals: true}, remarks)
	_, remarks, err = readFile("x - 123456789012345678901234567890/7", "x")
	require.NoError(t, err)
	assert.Equal(t, Remarks{}, remarks)
}

func TestGivenVariables(t *testing.T) {
	s, _, err := readFile("a[1,2]", "x, a[1, 2]", "[θ]")
	require.NoError(t, err)
	assert.Equal(t, []string{"x", "a[1,2]", "θ"}, s.Variables)
	for _, vars := range []string{"", "x,x", "x,,y", "x,2", "x+y"} {
		_, _, err := readFile("x", vars)
		assert.ErrorContains(t, err, "--vars:1:", vars)
	}
}

func TestFileNamesStayPlainText(t *testing.T) {
	assert.EqualError(t, &Error{File: "a\x1b[2J\n", Line: 1, Column: 2, Cause: "cause"}, `"a\x1b[2J\n":1:2: cause`)
}

func TestRational(t *testing.T) {
	for text, want := range map[string]string{"-3": "-3", " 2/4 ": "1/2", "0.1": "1/10", "−1e-3": "-1/1000", "(1/2)^2": "1/4", "0": "0"} {
		if got, err := Rational(text); assert.NoError(t, err, text) {
			assert.Equal(t, want, got.RatString())
		}
	}
	for _, text := range []string{"", "x", "1/0", "1,5", "1 2", "sqrt(2)", "1e999999999", "1\n2"} {
		_, err := Rational(text)
		assert.ErrorAs(t, err, new(*Error), text)
	}
}

func TestPoint(t *testing.T) {
	variables := []string{"x", "a[1,2]"}
	p, err := Point("--at", []byte("a[1, 2]=-1/2, x=0.25"), variables)
	require.NoError(t, err)
	got, err := p.Rationals()
	require.NoError(t, err)
	assert.Equal(t, []*big.Rat{big.NewRat(1, 4), big.NewRat(-1, 2)}, got)
	for text, cause := range map[string]string{
		"x=0": `no value is given for "a[1,2]"`, "": "no value", "z=0": `"z" is not a variable`, "x=0,x=1": "twice",
		"x=y": "not a rational", "x=0,5": "decimal comma", "x>0": `"="`, "x=": "ends", "0,0": "as in x=0",
	} {
		_, err := Point("--at", []byte(text), variables)
		assert.ErrorContains(t, err, cause, text)
	}
}

func TestBuild(t *testing.T) {
	third := big.NewRat(1, 3)
	tree, err := Build([]string{"x", "any name"}, []Constraint{
		{[]Term{{third, []uint32{2, 0}}, {big.NewRat(-1, 2), []uint32{0, 1}}, {third, []uint32{2, 0}}, {new(big.Rat), []uint32{1, 1}}}, syntax.Less},
		{},
	})
	require.NoError(t, err)
	s, err := lower.Set(tree)
	require.NoError(t, err)
	assert.Equal(t, "x,any name: -4*x^2+3*any name>0; 0", show(s))

	for cause, c := range map[string]Constraint{
		"no coefficient":   {Terms: []Term{{nil, []uint32{0, 0}}}},
		"1 exponents":      {Terms: []Term{{third, []uint32{0}}}},
		"degree":           {Terms: []Term{{third, []uint32{1, 1<<32 - 1}}}},
		"digits":           {Terms: []Term{{new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), source.MaxBits)), []uint32{0, 0}}}},
		"unknown relation": {Relation: syntax.NotEqual + 1},
	} {
		_, err := Build([]string{"x", "y"}, []Constraint{c})
		assert.ErrorContains(t, err, cause)
	}
	for _, variables := range [][]string{{""}, {"x", "x"}, make([]string, source.MaxVariables+1)} {
		_, err := Build(variables, nil)
		assert.ErrorAs(t, err, new(*Error))
	}
}

func TestLikelyIntentIsNamed(t *testing.T) {
	for input, want := range map[string]string{
		"f1 = x^2 + y^2 - 13\nf2 = x - y": `write "f1: …"`, "dx/dt = x - x^2": "dx/dt is read as a quotient", "x' = x - x^2": "x' is read as a variable",
		"g := x^2\nx > 0": "g is defined and never used", "y = x^2": "", "f = x^2, f < 1": "", "f,x\n0\nf = x^2": "", "dx/dy = 1": "",
	} {
		_, remarks, err := readFile(input)
		require.NoError(t, err)
		assert.Contains(t, strings.Join(remarks.Warnings, ""), want, input)
		assert.Equal(t, want == "", len(remarks.Warnings) == 0, input)
	}
}

package certificate

import (
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// spell turns shorthand into a certificate. Keys need no quotes, <f> is the place of f in the table, and <f> in "+" is a
// condition.
func spell(n, dimension int, system, steps string) []byte {
	text := fmt.Sprintf(`format: 1, dimension: %d, system: {variables: [%s]%s}, steps: {%s}`,
		dimension, strings.TrimSuffix(strings.Repeat(`"",`, n), ","), strings.TrimSuffix(","+system, ","), steps)
	text = regexp.MustCompile(`(<[^>]*>) in ("[-0+]*")`).ReplaceAllString(text, `polynomial: $1, signs: $2`)
	table := []string{}
	text = regexp.MustCompile(`<[^>]*>`).ReplaceAllStringFunc(text, func(f string) string {
		if f = strings.Trim(f, "<>"); !slices.Contains(table, f) {
			table = append(table, f)
		}
		return fmt.Sprint(slices.Index(table, f))
	})
	list, _ := json.Marshal(table)
	return fmt.Appendf(nil, `{%s, "polynomials": %s}`, regexp.MustCompile(`([a-z]+):`).ReplaceAllString(text, `"$1":`), list)
}

func check(data []byte) (Verdict, error) {
	c, err := Read(data)
	if err != nil {
		return Verdict{}, err
	}
	return c.Check(MostWork / 25)
}

// An argument proves a bound. Each forgery is a list of replacements, old and new, and then a part of the refusal.
type argument struct {
	n, bound      int
	system, steps string
	forgeries     [][]string
}

func (a argument) test(t *testing.T, frame string, bound func(Verdict) int) {
	try := func(replacements ...string) (Verdict, error) {
		r := strings.NewReplacer(replacements...)
		return check(spell(a.n, a.bound, r.Replace(a.system), fmt.Sprintf(frame, r.Replace(a.steps), a.bound)))
	}
	v, err := try()
	require.NoError(t, err)
	assert.Equal(t, a.bound, bound(v))
	for _, f := range a.forgeries {
		_, err := try(f[:len(f)-1]...)
		if e := new(Error); assert.ErrorAs(t, err, &e, f) {
			assert.True(t, e.False, e.Message)
			assert.Contains(t, e.Message, f[len(f)-1])
		}
	}
}

const noConclusion = "conclusion: "

func TestUpperBounds(t *testing.T) {
	for name, a := range map[string]argument{
		"the point R^0": {n: 0, bound: 0},
		"a false constant": {0, -1, `conditions: [{<-3> in "0+"}]`, ``, [][]string{
			{"<-3>", "<>", noConclusion},
			{"<-3>", "<1*x0>", "beyond the 0 of its space"},
		}},
		"identity": {2, 0, `conditions: [{<1*x0^2 1*x1^2> in "-0"}]`, `
			{identity: [{weight: "-1", factors: [<1*x0^2 1*x1^2>]}, {weight: "1", factors: [<1*x0>, <1*x0>]}, {weight: "1", factors: [<1*x1>, <1*x1>]}]},
			{leading: {equations: [<1*x0>, <1*x1>], dimension: 0}}`, [][]string{
			{`"-1"`, `"-2"`, "upper[0].identity: the sum is not zero"},
			{`"-0"`, `"0+"`, "upper[1].leading: polynomial 1 is not known"},
		}},
		"range": {2, -1, `conditions: [{<1*x0 -1> in "+"}, {<-1*x1 2> in "-0"}, {<1*x0*x1 -2> in "0"}]`,
			`{range: {polynomial: <1*x0*x1 -2>, bounds: [<1*x0 -1>, <-1*x1 2>]}}`, [][]string{
				{`"+"`, `"0+"`, noConclusion},
				{`"-0"`, `"0+"`, noConclusion},
				{`<1*x0 -1>`, `<1*x0 -1*x1>`, "is not a·x + b"},
			}},
		"extremum": {2, 0, `conditions: [{<1*x0^2*x1 1*x1^3 -2*x1^2 1*x1> in "0"}, {<1*x1> in "+"}]`, `
			{extremum: {polynomial: <1*x0^2*x1 1*x1^3 -2*x1^2 1*x1>, never: "-", where: [<1*x1>], derivatives: [{variable: 0, polynomial: <1*x0*x1>}], proof: [
				{identity: [{weight: "-1", factors: [<1*x0^2*x1 1*x1^3 -2*x1^2 1*x1>]},
					{weight: "1", factors: [<1*x0>, <1*x0>, <1*x1>]}, {weight: "1", factors: [<1*x1 -1>, <1*x1 -1>, <1*x1>]}]}]}},
			{leading: {equations: [<1*x0^2*x1 1*x1^3 -2*x1^2 1*x1>], dimension: 1}},
			{identity: [{weight: "-1", factors: [<1*x0*x1>]}, {weight: "1", factors: [<1*x0>, <1*x1>]}]},
			{identity: [{weight: "-1", factors: [<1*x0^2*x1 1*x1^3 -2*x1^2 1*x1>]},
				{weight: "1", factors: [<1*x0>, <1*x0>, <1*x1>]}, {weight: "1", factors: [<1*x1 -1>, <1*x1 -1>, <1*x1>]}]},
			{leading: {equations: [<1*x0>, <1*x1 -1>], dimension: 0}}`, [][]string{
			{`in "+"`, `in "0+"`, "upper[0].extremum: polynomial 1 is not known"},
			{`never: "-"`, `never: "+"`, "does not verify"},
			{`never: "-"`, `never: "-0"`, "one strict sign"},
			{`variable: 0`, `variable: 1`, "is not the derivative"},
			{`where: [<1*x1>]`, `where: []`, "does not verify"},
			{`where: [<1*x1>]`, `where: []`, `proof: [`, `proof: [{assert: {dimension: -1}},`, "does not verify"},
		}},
		"cylinder": {2, -1, `conditions: [{<1*x0^2 1*x1^2 -1> in "-"}, {<1*x1 -1> in "+"}]`, `{cylinder: {
			conditions: [<1*x0^2 1*x1^2 -1>, <1*x1 -1>],
			levels: [{variable: 1, polynomials: [<1*x1 -1>, <1*x1 1>]}, {variable: 0, polynomials: [<1*x0^2 1*x1^2 -1>]}],
			samples: [{at: "-2"}, {at: "0"}, {at: "2", above: [{at: "7"}]}]}}`, [][]string{
			{`, <1*x1 1>`, ``, "is not a product"},
			{`{at: "-2"}, `, ``, "do not separate"},
			{`{at: "0"}, `, ``, "no sample between"},
			{`"-2"`, `"1/2"`, "do not increase"},
			{`"-2"`, `"-1"`, "a sample is a root"},
			{`, above: [{at: "7"}]`, ``, "has no samples"},
			{`in "-"`, `in "+"`, "hold at a sample"},
			{`in "-"`, `in "-0"`, `in "+"`, `in "0+"`, "may vanish"},
			{`variable: 0`, `variable: 1`, "of its own"},
		}},
		"cylinder with a leading coefficient": {2, -1, `conditions: [{<1*x0*x1 -1> in "+"}, {<1*x0*x1> in "-"}]`, `{cylinder: {
			conditions: [<1*x0*x1 -1>, <1*x0*x1>],
			levels: [{variable: 0, polynomials: [<1*x0>]}, {variable: 1, polynomials: [<1*x0*x1 -1>, <1*x1>]}],
			samples: [{at: "-1", above: [{at: "-2"}, {at: "-1/2"}, {at: "1"}]}, {at: "1", above: [{at: "-1"}, {at: "1/2"}, {at: "2"}]}]}}`, [][]string{
			{`polynomials: [<1*x0>]`, `polynomials: []`, "is not a product"},
		}},
		"cylinder on a line": {1, -1, `conditions: [{<1*x0^2 -2> in "0"}, {<1*x0 -2> in "0+"}]`, `{cylinder: {
			conditions: [<1*x0^2 -2>, <1*x0 -2>], levels: [{variable: 0, polynomials: [<1*x0^2 -2>, <1*x0 -2>]}],
			samples: [{at: "-2"}, {at: "0"}, {at: "3/2"}, {at: "3"}]}}`, [][]string{
			{`"0+"`, `"-0"`, "hold at a root"},
			{`<1*x0^2 -2>`, `<1*x0^2 -6*x0 9>`, `"3"`, `"4"`, "do not separate"},
		}},
		"split": {2, 1, `conditions: [{<1*x0*x1> in "0"}]`, `
			{split: {<1*x0> in "0", proof: [{leading: {equations: [<1*x0>], dimension: 1}}]}},
			{identity: [{weight: "-1", factors: [<1*x0*x1>]}, {weight: "1", factors: [<1*x0>, <1*x1>]}]},
			{leading: {equations: [<1*x1>], dimension: 1}}`, [][]string{
			{`{leading: {equations: [<1*x0>], dimension: 1}}`, ``, noConclusion},
			{`<1*x0> in "0"`, `<1*x0> in "0+"`, "upper[0].split.proof[0].leading"},
		}},
		"cases": {1, 0, `choices: [{alternatives: [{conditions: [{<1*x0> in "0"}]}, {conditions: [{<1> in "-"}]}]}]`,
			`{cases: {choice: 0, each: [{proof: [{leading: {equations: [<1*x0>], dimension: 0}}]}, {}]}}`, [][]string{
				{`, {}]`, `]`, "1 cases for 2 alternatives"},
				{`<1> in "-"`, `<1> in "+"`, noConclusion},
				{`choice: 0`, `choice: 1`, "no choice 1"},
			}},
		"a choice of nothing": {1, -1, `choices: [{}]`, `{cases: {choice: 0}}`, nil},
		"leading": {3, 1, `conditions: [{<1*x0^2 -1*x1> in "0"}, {<1*x0^3 -1*x2> in "0"}]`,
			`{leading: {equations: [<1*x0^2 -1*x1>, <1*x0^3 -1*x2>], weights: [1, 3, 4], dimension: 1}}`, [][]string{
				{`1, 3, 4`, ``, "allow a dimension above 1"},
				{`1, 3, 4`, `0, 3, 4`, "a weight"},
				{`dimension: 1`, `dimension: 0`, "allow a dimension above 0"},
				{`<1*x0^3 -1*x2>`, `<>`, "is zero"},
			}},
		"rank": {2, 1, `conditions: [{<1*x0*x1 -1> in "0"}]`, `
			{rank: {equations: [<1*x0*x1 -1>], relations: [<1*x1*x2>, <1*x0*x2>], norm: <1*x2^2>, proof: [{identity: [
				{weight: "1", factors: [<1*x2^2>]}, {weight: "1", factors: [<1*x2^2>, <1*x0*x1 -1>]}, {weight: "-1", factors: [<1*x1*x2>, <1*x0*x2>]}]}]}}`, [][]string{
			{`relations: [<1*x1*x2>, `, `relations: [`, "1 relations for 2 variables"},
			{`relations: [<1*x1*x2>, `, `relations: [<1*x2>, `, "not the relation for x0"},
			{`norm: <1*x2^2>`, `norm: <-1*x2^2>`, "sum of the squares"},
			{`in "0"`, `in "0+"`, "is not known"},
		}},
		"cover": {2, 0, `conditions: [{<1*x0^2 -2*x1> in "0"}, {<1*x1 -1> in "0"}]`, `{cover: {
			map: {images: [<2*x0>, <1*x0^2>], denominator: "2"}, section: {images: [<1*x0>], denominator: "1"}, residuals: [<1*x0^2 -2*x1>],
			pullbacks: [{of: <1*x1 -1>, is: <1*x0^2 -2>}], proof: [{leading: {equations: [<1*x0^2 -2>], dimension: 0}}]}}`, [][]string{
			{`residuals: [<1*x0^2 -2*x1>]`, `residuals: []`, "give back x1"},
			{`<1*x0^2 -2*x1> in "0"`, `<1*x0^2 -2*x1> in "0+"`, "is not known"},
			{`<1*x0^2 -2>`, `<1*x0^2 2>`, "does not pull back"},
			{`"2"`, `"-2"`, "not positive"},
		}},
		"tower": {2, 1, `conditions: [{<1*x0*x1 -1*x0> in "0"}, {<1*x0> in "+"}]`, `{tower: [
			{variables: [0]},
			{variables: [1], proof: [{leading: {equations: [<1*x0*x1 -1*x0>], units: [<1*x0>], dimension: 0}}]}]}`, [][]string{
			{`units: [<1*x0>], `, ``, "leading coefficient of polynomial 0 may vanish"},
			{`in "+"`, `in "0+"`, "is not known"},
			{`{variables: [0]},`, ``, "do not share out"},
			{`{variables: [0]},`, `{variables: [0], proof: [{leading: {equations: [<1*x0*x1 -1*x0>], dimension: 0}}]},`, "hidden variable"},
			{`{variables: [0]},`, `{variables: [0], proof: [{rank: {equations: [<1*x0*x1 -1*x0>]}}]},`, "hidden variable"},
		}},
		// The gradient is in the storey's own variable, and the singular part is the whole fiber above x0 = 0.
		"rank in a tower": {2, 1, `conditions: [{<1*x0*x1> in "0"}, {<1*x0> in "-+"}]`, `{tower: [{variables: [0]}, {variables: [1], proof: [
			{rank: {equations: [<1*x0*x1>], relations: [<1*x0*x2>], norm: <1*x2^2>, proof: [
				{identity: [{weight: "1", factors: [<1*x0>, <1*x2^2>]}, {weight: "-1", factors: [<1*x0*x2>, <1*x2>]}]}]}}]}]}`, [][]string{
			{`"-+"`, `"-0+"`, noConclusion},
		}},
		// The line x1 = x0 has a point above each x0, but no curve that is the same for all x0 holds them.
		"cover in a tower": {2, 1, `conditions: [{<1*x0 -1*x1> in "0"}, {<1*x0> in "0"}]`, `{tower: [{variables: [1]}, {variables: [0], proof: [
			{cover: {map: {images: [<1*x0>], denominator: "1"}, section: {images: [<1*x0>], denominator: "1"},
				pullbacks: [{of: <1*x0>, is: <1*x0>}], proof: [{leading: {equations: [<1*x0>], dimension: 0}}]}}]}]}`, [][]string{
			{`of: <1*x0>`, `of: <1*x0 -1*x1>`, "no image for x1"},
		}},
	} {
		t.Run(name, func(t *testing.T) {
			a.test(t, `upper: [%s], lower: [{assert: {dimension: %d}}]`, func(v Verdict) int { return v.Upper })
		})
	}
}

func TestLowerBounds(t *testing.T) {
	const plane = `map: {images: [<1*x0>, <1*x1>], denominator: "1"}`
	for name, a := range map[string]argument{
		"a rational point": {1, 0, `conditions: [{<2*x0 -1> in "0"}]`,
			`radius: "1", map: {images: [<1>], denominator: "2"}, pullbacks: [{of: <2*x0 -1>, is: <>}]`, [][]string{
				{`"2"`, `"3"`, "does not pull back"},
				{`in "0"`, `in "+"`, "not shown to hold"},
			}},
		"an arc": {2, 1, `conditions: [{<1*x0^2 1*x1^2 -2> in "0"}, {<1*x1> in "+"}]`, plane + `,
			centre: ["0", "7/5"], radius: "1/10", unknowns: [1], equations: [<1*x0^2 1*x1^2 -2>], preconditioner: [["1/3"]], units: [<1*x1>],
			pullbacks: [{of: <1*x0^2 1*x1^2 -2>, is: <1*x0^2 1*x1^2 -2>}, {of: <1*x1>, is: <1*x1>}], coordinates: [<1*x0>]`, [][]string{
			{`x1^2 -2`, `x1^2 2`, "Krawczyk"},
			{`"1/3"`, `"0"`, "Krawczyk"},
			{`"1/10"`, `"1/100"`, "Krawczyk"},
			{`"1/10"`, `"-1/10"`, "radius"},
			{`in "+"`, `in "-"`, "not shown to hold"},
			{`units: [<1*x1>]`, `units: [<1*x0>]`, "may vanish on the box"},
			{`unknowns: [1]`, `unknowns: []`, "differ in number"},
			{`coordinates: [<1*x0>]`, `coordinates: [<1*x1>]`, "does not pull back to x0"},
		}},
		// Where x0 ≠ 0, the zeros of x0·x1 are zeros of x1².
		"syzygies": {2, 1, `conditions: [{<1*x1^2> in "0"}]`, plane + `,
			centre: ["2", "0"], radius: "1", unknowns: [1], equations: [<1*x0*x1>], preconditioner: [["1/2"]],
			syzygies: {polynomials: [<1*x1^2>], preconditioner: [["-1/3"]],
				identities: [[{weight: "-1", factors: [<1*x0>, <1*x1^2>]}, {weight: "1", factors: [<1*x1>, <1*x0*x1>]}]]},
			pullbacks: [{of: <1*x1^2>, is: <1*x1^2>}], coordinates: [<1*x0>]`, [][]string{
			{`"-1/3"`, `"1/3"`, "not shown to be invertible"},
			{`"-1/3"`, `"-1"`, "not shown to be invertible"},
			{`"-1/3"`, `"-1/3", "0"`, "not 1 by 1"},
			{`"-1"`, `"-2"`, "the sum is not zero"},
			{`<1*x1>, <1*x0*x1>`, `<1*x0*x1>, <1*x1>`, "is not known"},
			{`polynomials: [<1*x1^2>]`, `polynomials: [<1*x1^2>, <1*x0>]`, "differ in number"},
		}},
		"a double line, in a choice": {2, 1, `choices: [{alternatives: [{conditions: [{<1> in "0"}]}, {conditions: [{<1*x1^2> in "0"}]}]}]`, plane + `,
			centre: ["0", "0"], radius: "1", unknowns: [1], equations: [<1*x1>], preconditioner: [["1"]],
			identities: [[{weight: "1", factors: [<1*x1^2>]}, {weight: "-1", factors: [<1*x1>, <1*x1>]}]],
			pullbacks: [{of: <1*x1^2>, is: <1*x1^2>}], coordinates: [<1*x0>]`, [][]string{
			{`"-1"`, `"1"`, "the sum is not zero"},
			{`<1*x1^2> in "0"`, `<1*x1^2> in "+"`, "not shown to hold"},
			{`images: [<1*x0>`, `images: [<>`, "does not pull back to x0"},
		}},
	} {
		t.Run(name, func(t *testing.T) {
			a.test(t, `lower: [{manifold: {%s}}], upper: [{assert: {dimension: %d}}]`, func(v Verdict) int { return v.Lower })
		})
	}
}

func TestAnAssertionNeverPassesAsVerified(t *testing.T) {
	v, err := check(spell(2, -1, ``, `upper: [{split: {<1*x0> in "-0+", proof: [{assert: {dimension: -1, reason: "trust"}}]}}]`))
	require.NoError(t, err)
	assert.Equal(t, Verdict{-1, 2, []string{`upper[0].split.proof[0].assert: the bound -1, by "trust"`}}, v)
}

func TestWhatIsRefused(t *testing.T) {
	empty := string(spell(0, -1, `conditions: [{<1> in "0"}]`, ``))
	_, err := check([]byte(empty))
	require.NoError(t, err)
	changed := func(old, now string) []byte { return []byte(strings.Replace(empty, old, now, 1)) }
	identity := func(factors string) []byte {
		return spell(3, 3, ``, `upper: [{identity: [{weight: "1", factors: [`+factors+`]}]}]`)
	}
	for want, data := range map[string][]byte{
		"not a certificate: invalid":    []byte("x^2 = 1"),
		"with format, dimension":        []byte(`{"format": 1}`),
		"has format 2":                  []byte(`{"format": 2, "novelty": true}`),
		`"dimension" is repeated`:       changed(`"format"`, `"dimension": 0, "format"`),
		`"Dimension" is repeated`:       changed(`"format"`, `"Dimension": 0, "format"`),
		"unknown field":                 changed(`"format"`, `"novelty": 0, "format"`),
		"null at":                       changed(`[]`, `null`),
		"is not a set of signs":         changed(`"0"`, `"+-"`),
		"cannot unmarshal number":       changed(`"0"`, `200`),
		"nested brackets":               changed(`[]`, strings.Repeat("[", mostNesting)+strings.Repeat("]", mostNesting)),
		"bytes":                         make([]byte, MostBytes+1),
		"more than 65535 variables":     spell(mostVariables+1, 0, ``, ``),
		"a step has exactly one key":    spell(0, 0, ``, `upper: [{identity: [], tower: []}]`),
		"a witness has exactly one key": spell(0, 0, ``, `lower: [{}]`),
		"-2 is not a dimension":         spell(0, -2, ``, `upper: [{assert: {dimension: -2}}]`),
		"more than 32 levels":           spell(1, 0, ``, `upper: [{cylinder: {levels: [{}`+strings.Repeat(`,{}`, mostLevels)+`]}}]`),
		"not a rational number":         spell(0, 0, ``, `lower: [{manifold: {radius: "1/0"}}]`),
		"is not an integer":             identity(`<01>`),
		"is not a variable":             identity(`<1*y>`),
		"not a number from 2":           identity(`<1*x1*x0>`),
		"not a number from 1":           identity(`<1*x0^99999999999>`),
		"digits":                        identity(`<` + strings.Repeat("9", mostDigits+1) + `>`),
		"a degree is above":             identity(`<1*x0^1000000>, <1*x1^1000000>`),
		"more work":                     identity(strings.Repeat(`<1*x0 1*x1 1*x2 1>, `, 500) + `<1>`),
	} {
		_, err := check(data)
		if e := new(Error); assert.ErrorAs(t, err, &e, want) {
			assert.False(t, e.False, want)
			assert.Contains(t, e.Message, want)
		}
	}
}

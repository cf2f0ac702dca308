package sbml

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/host/parse/enclose"
	"realdim/pipeline/internal/host/parse/lower"
	"realdim/pipeline/internal/host/parse/source"
)

var token = regexp.MustCompile(`\(\S+|\)|[^\s()]+`)

// mathML expands a formula such as (times k (minus A 1)).
func mathML(formula string) string {
	var closers []string
	return `<math xmlns="http://www.w3.org/1998/Math/MathML">` + token.ReplaceAllStringFunc(formula, func(word string) (xml string) {
		name := strings.TrimPrefix(word, "(")
		builtIn := fmt.Sprintf(`<csymbol definitionURL="http://www.sbml.org/sbml/symbols/%s">t</csymbol>`, name)
		switch {
		case word == ")" && len(closers) > 0:
			xml, closers = closers[len(closers)-1], closers[:len(closers)-1]
			return xml
		case word == "time":
			return builtIn
		case word[0] != '(' && word[0] <= '9':
			return "<cn> " + word + " </cn>"
		case word[0] != '(':
			return "<ci> " + word + " </ci>"
		case strings.Contains(" piecewise piece otherwise lambda bvar degree logbase ", " "+name+" "):
			closers = append(closers, "</"+name+">")
			return "<" + name + ">"
		}
		closers = append(closers, "</apply>")
		switch name {
		case "delay", "rateOf":
			return "<apply>" + builtIn
		case "f":
			return "<apply><ci>f</ci>"
		}
		return "<apply><" + name + "/>"
	}) + "</math>"
}

var braces = regexp.MustCompile(`\{[^}]*\}`)

// document has A ⇌ B on line 6 with the given law, and more of the model on line 7. Formulas stand in braces.
func document(law, more string) string {
	return braces.ReplaceAllStringFunc(`<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2"><model>
<listOfCompartments><compartment id="c" size="2" constant="true"/><compartment id="d" size="5" constant="true"/></listOfCompartments>
<listOfSpecies><species id="A" compartment="c" initialAmount="6" constant="false"/>
<species id="B" compartment="c" initialConcentration="0" constant="false"/></listOfSpecies>
<listOfParameters><parameter id="k" value="2" constant="true"/><parameter id="p" value="1" constant="false"/></listOfParameters>
<listOfReactions><reaction id="R"><listOfReactants><speciesReference species="A" stoichiometry="1"/></listOfReactants>`+
		`<listOfProducts><speciesReference id="n" species="B" stoichiometry="1"/></listOfProducts><kineticLaw>{`+law+`}`+
		`<listOfLocalParameters><localParameter id="l" value="3"/></listOfLocalParameters></kineticLaw></reaction></listOfReactions>
`+more+`</model></sbml>`, func(f string) string { return mathML(strings.Trim(f, "{}")) })
}

const reversible = "(minus (times k A) B)"

func steadyStates(text string, q Question) (*SteadyStates, error) {
	m, err := Read("m.xml", []byte(text))
	if err != nil {
		return nil, err
	}
	return m.SteadyStates(nil, q)
}

func rules(list string) string { return "<listOfRules>" + list + "</listOfRules>" }

func TestSteadyStates(t *testing.T) {
	plain := document(reversible, "")
	edited := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(plain) }
	second := `<listOfReactions><reaction id="Q"><listOfReactants><speciesReference species="A" stoichiometry="1"/></listOfReactants>` +
		`<listOfProducts><speciesReference species="B" stoichiometry="1"/></listOfProducts><kineticLaw>{(times 3 A)}</kineticLaw></reaction></listOfReactions>`
	// The points are dyadic, so that intervals decide each condition.
	for name, c := range map[string]struct {
		text    string
		q       Question
		in, out string
	}{
		"mass action":         {text: plain, in: "1 2", out: "2 4; 2 1"},
		"free totals":         {text: plain, q: Question{FreeTotals: true}, in: "1 2; 2 4; 0 0", out: "2 1; -1 -2"},
		"a free total":        {text: plain, q: Question{Free: []string{"total_A"}}, in: "2 4 6", out: "2 4 3"},
		"a free constant":     {text: plain, q: Question{Free: []string{"k"}}, in: "2 1 1/2", out: "1 2 1"},
		"a free compartment":  {text: plain, q: Question{Free: []string{"c"}}, in: "2 4 1; 1 2 2", out: "1 2 1"},
		"a free local":        {text: document("(minus (times l A) B)", ""), q: Question{Free: []string{"R_l"}}, in: "1 2 2", out: "1 2 3"},
		"a flux as a name":    {text: plain, q: Question{Free: []string{"R"}}, in: "1 2 0", out: "1 2 1"},
		"two compartments":    {text: edited(`id="B" compartment="c"`, `id="B" compartment="d"`), in: "1/2 1", out: "1 2"},
		"an amount":           {text: edited(`id="B"`, `id="B" hasOnlySubstanceUnits="true"`), in: "3/2 3", out: "1 2"},
		"a boundary":          {text: edited(`id="A"`, `id="A" boundaryCondition="true"`), in: "6", out: "2"},
		"a conversion factor": {text: edited(`id="B"`, `id="B" conversionFactor="k"`), in: "3/2 3", out: "1 2"},
		"a stoichiometry that is assigned": {
			text: document(reversible, `<listOfInitialAssignments><initialAssignment symbol="n">{k}</initialAssignment></listOfInitialAssignments>`),
			in:   "3/2 3", out: "1 2",
		},
		"an initial value follows a free constant": {
			text: document(reversible, `<listOfInitialAssignments><initialAssignment symbol="A">{(plus k 1 time)}</initialAssignment></listOfInitialAssignments>`),
			q:    Question{Free: []string{"k"}}, in: "1 7 7; 1 2 2", out: "3/2 3/2 1",
		},
		"a rule that is idle": {text: document(reversible, rules(`<assignmentRule variable="p">{(ln A)}</assignmentRule>`)), in: "1 2"},
		"a rate rule":         {text: document("(minus (times p A) B)", rules(`<rateRule variable="p">{(minus k p)}</rateRule>`)), in: "1 2 2", out: "3/2 3/2 1"},
		"a total of a rate rule": {
			text: edited(`<species id="A" compartment="c"`, `<species id="A" boundaryCondition="true" compartment="c"`, `<species id="B"`, `<species boundaryCondition="true" id="B"`,
				"</model>", rules(`<rateRule variable="A">`+mathML("(minus B (times k A))")+`</rateRule><rateRule variable="B">`+mathML(reversible)+"</rateRule>")+"</model>"),
			in: "1 2", out: "2 4",
		},
		"an algebraic rule": {text: document("(minus (times p A) B)", rules(`<algebraicRule>{(minus p k)}</algebraicRule>`)), in: "1 2 2", out: "3/2 3/2 1"},
		"a compartment that changes": {
			text: edited(`id="c" size="2" constant="true"`, `id="c" size="2" constant="false"`, "</model>", rules(`<rateRule variable="c">`+mathML("(minus 1 c)")+"</rateRule>")+"</model>"),
			in:   "1 2 4", out: "1 1 2",
		},
		"a slow reaction beside":           {text: document(reversible, second), in: "1/2 5/2", out: "1 2"},
		"and beside a fast one":            {text: strings.Replace(document(reversible, second), `id="R"`, `id="R" fast="true"`, 1), in: "1 2", out: "1/2 5/2"},
		"a constraint":                     {text: document("(times A B)", "<listOfConstraints><constraint>{(gt A 1)}</constraint></listOfConstraints>"), in: "3 0", out: "0 3"},
		"constants that are not algebraic": {text: document("(times (exp k) (ln k) (tan 1) (power k 0.123456) "+reversible+")", ""), in: "0 0", q: Question{FreeTotals: true}, out: "1 1"},
		"a logarithm's base":               {text: document("(piecewise (piece "+reversible+" (lt 2.9 (log (logbase 2) 8) 3.1)) (otherwise 1))", ""), in: "1 2"},
		"a rate of change":                 {text: document("(plus (rateOf A) "+reversible+")", ""), in: "1 2"},
		"no last piece":                    {text: document("(piecewise (piece (times A B) (gt A 1)))", ""), in: "3 0", out: "0 3"},
		"a piece not taken":                {text: document("(piecewise (piece (divide 1 A) (gt A 0)) (otherwise 0))", ""), in: "0 3", out: "3 0"},
	} {
		t.Run(name, func(t *testing.T) {
			set, err := steadyStates(c.text, c.q)
			require.NoError(t, err)
			_, err = lower.Set(set.Tree)
			require.NoError(t, err)
			for points, want := range map[string]bool{c.in: true, c.out: false} {
				for point := range strings.SplitSeq(points, ";") {
					var sides []enclose.Interval
					for word := range strings.FieldsSeq(point) {
						x, _ := new(big.Rat).SetString(word)
						sides = append(sides, enclose.Number(x))
					}
					if point != "" {
						require.Len(t, sides, len(set.Tree.Variables))
						assert.Equal(t, want, enclose.NewBox(set.Tree, sides).Failed() == nil, point)
					}
				}
			}
		})
	}
}

func TestExpressionsUseTheNamesOfTheModel(t *testing.T) {
	set, err := steadyStates(document(reversible, rules(`<assignmentRule variable="p">{(divide A B)}</assignmentRule>`)), Question{})
	require.NoError(t, err)
	assert.Equal(t, []string{"total_A = A + B is conserved, and kept at 3", `no equation depends on the rules for "p"`}, set.Notes)
	setting := parse.Setting{Base: set.Tree, Meaning: set.Meaning}
	tree, _, err := setting.Tree([]parse.Source{{Data: []byte("k*total_A + R > l*p"), Expression: true}}, nil)
	require.NoError(t, err)
	text, err := parse.Write(tree)
	require.NoError(t, err)
	assert.Equal(t, "A,B\n0\n-2*A + B = 0,\nA + B - 3 = 0,\nA >= 0,\nB >= 0,\n4*A + B - 3*A*(1/(B)) > 0\n", text)
	_, _, err = setting.Tree([]parse.Source{{Name: "-e", Data: []byte("A > kk"), Expression: true}}, nil)
	assert.ErrorContains(t, err, `-e:1:5: "kk" is not among`)
}

var refused = func() map[string]string {
	plain := document(reversible, "")
	edited := func(old, with string) string { return strings.Replace(plain, old, with, 1) }
	function := func(lambda string) string {
		return `<listOfFunctionDefinitions><functionDefinition id="f">{` + lambda + `}</functionDefinition></listOfFunctionDefinitions>`
	}
	doubling := "(lambda (bvar x) (times x x))"
	return map[string]string{
		`7:.*the event "dose" changes the state`:                       document(reversible, `<listOfEvents><event id="dose"/></listOfEvents>`),
		`6:.*the reaction "R" depends on time`:                         document("(times A time)", ""),
		`7:.*the rule for "p" depends on time`:                         document("(times A p)", rules(`<assignmentRule variable="p">{time}</assignmentRule>`)),
		`6:.*the reaction "R" has a delay`:                             document("(delay A 1)", ""),
		`6:.*the reaction "R" applies "exp" to what is not a constant`: document("(exp A)", ""),
		`6:.*the reaction "R" uses "sinh"`:                             document("(sinh A)", ""),
		`6:.*the reaction "R" has a power whose exponent`:              document("(power 2 A)", ""),
		`6:.*the reaction "R" applies floor`:                           document("(floor A)", ""),
		`6:.*the reaction "R" uses "Z", which the model`:               document("Z", ""),
		`6:.*the reaction "R" gives 3 arguments to "divide"`:           document("(divide A A A)", ""),
		`6:.*division by zero`:                                         document("(divide A (minus k 2))", ""),
		`6:.*the function "f", which the model does not`:               document("(f A)", ""),
		`6:.*gives 2 arguments to the function "f"`:                    document("(f A B)", function(doubling)),
		`7:.*the function "f" is defined in terms of itself`:           document("(f A)", function("(lambda (bvar x) (f x))")),
		`7:.*the degree is past the limit`:                             document(strings.Repeat("(f ", 20)+"A"+strings.Repeat(")", 20), function(doubling)),
		`5:.*the parameter "p" is defined in terms of itself`:          document("p", rules(`<assignmentRule variable="p">{(plus p 1)}</assignmentRule>`)),
		`6:.*the species "A" is changed by both a rule`:                document("A", rules(`<rateRule variable="A">{1}</rateRule>`)),
		`7:.*has 1 algebraic rules, and they have 0`:                   document("A", rules(`<algebraicRule>{k}</algebraicRule>`)),
		`7:.*SBML has no element "listOfEvent"`:                        document("A", `<listOfEvent/>`),
		`6:.*stoichiometry of "B", with its conversion`:                document("A", rules(`<assignmentRule variable="n">{A}</assignmentRule>`)),
		`1:.*only levels 2 and 3`:                                      edited(`level="3"`, `level="1"`),
		`1:.*needs the package "comp"`:                                 edited(`level="3"`, `level="3" xmlns:comp="c" comp:required="true"`),
		`5:.*the parameter "k" has no value`:                           edited(`value="2" `, ""),
		`5:.*"NaN" is not a finite number`:                             edited(`value="2"`, `value="NaN"`),
		`5:.*"2,5" is not a finite number`:                             edited(`value="2"`, `value="2,5"`),
		`5:.*past the limit of 100000 digits`:                          edited(`value="2"`, `value="1e999999999999"`),
		`5:.*the id "k" is declared twice`:                             edited(`id="p"`, `id="k"`),
		`3:.*the compartment "e", and the model has no such`:           edited(`compartment="c"`, `compartment="e"`),
		`3:.*must be true or false, and not "no"`:                      edited(`constant="false"`, `constant="no"`),
		`6:.*the reaction "R" has no kinetic law`:                      regexp.MustCompile(`<kineticLaw>.*</kineticLaw>`).ReplaceAllString(plain, ""),
		`7:.*broken XML`:                                               strings.TrimSuffix(plain, "l>"),
	}
}()

func TestRefusalsNameTheLineAndTheCause(t *testing.T) {
	for want, text := range refused {
		_, err := steadyStates(text, Question{})
		assert.Regexp(t, "^m.xml:"+want, fmt.Sprint(err))
	}
}

func TestTotalsAreABasisOfTheKernel(t *testing.T) {
	spend := meter(func(int) {})
	rapid.Check(t, func(t *rapid.T) {
		N := make([]vector, rapid.IntRange(1, 7).Draw(t, "species"))
		for i := range N {
			N[i] = vector{}
			for j := range 4 {
				N[i].add(j, big.NewRat(rapid.SampledFrom([]int64{0, 0, 0, 1, -1, 2}).Draw(t, "entry"), 1))
			}
		}
		independent, relations := spend.dependencies(N, indices(len(N)))
		totals := spend.moieties(relations, len(N))
		require.Len(t, totals, len(N)-len(independent))
		for _, total := range totals {
			require.Empty(t, spend.combination(total, N))
		}
		_, repeated := spend.dependencies(totals, indices(len(totals)))
		require.Empty(t, repeated)
	})
}

func TestTotalsOfAnEnzymeAreItsMoieties(t *testing.T) {
	spend, one, minus := meter(func(int) {}), big.NewRat(1, 1), big.NewRat(-1, 1)
	// E + S → C → E + P, with the rows E, S, C and P.
	N := []vector{{0: minus, 1: one}, {0: minus}, {0: one, 1: minus}, {1: one}}
	for _, order := range [][]int{{0, 1, 2, 3}, {1, 3, 0, 2}, {3, 2, 1, 0}} {
		_, relations := spend.dependencies(N, order)
		assert.Equal(t, "[map[0:1/1 2:1/1] map[1:1/1 2:1/1 3:1/1]]", fmt.Sprint(spend.moieties(relations, len(N))))
	}
}

// survive requires a system, or an error that a user can read.
func survive(t *testing.T, text, free string) {
	set, err := steadyStates(text, Question{Free: []string{free}})
	if err == nil {
		_, err = lower.Set(set.Tree)
	}
	if err != nil {
		e, ok := errors.AsType[*source.Error](err)
		require.True(t, ok, err)
		require.NotContains(t, e.Cause, "\n")
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range refused {
		f.Add(text, "total_A")
	}
	f.Fuzz(survive)
}

// A change to a short formula is far likelier to leave the XML whole.
func FuzzLaw(f *testing.F) {
	f.Add("(piecewise (piece (divide (power A 1.5) (root (degree 3) B)) (and (gt A l) (neq B k))) (otherwise (abs n)))", "(max A 0)", "k")
	f.Add("(plus (rem 7 k) (factorial 3) (log (logbase k) 8) (power 0 -1) (root (degree 0) p))", "(implies (xor A B) (not R))", "c")
	f.Add("(times (power k (exp 1)) (quotient 1 0) (power p -0.2) (min p B))", "(piecewise (piece (divide 1 0) (eq A B k)))", "p")
	f.Fuzz(func(t *testing.T, law, rule, free string) {
		survive(t, document(law, rules(`<assignmentRule variable="p">{`+rule+`}</assignmentRule>`)), free)
	})
}

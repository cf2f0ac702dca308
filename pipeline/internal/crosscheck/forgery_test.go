package crosscheck

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"realdim/pipeline"
	"realdim/pipeline/internal/certificate"
)

// A spot is a value in a JSON document.
type spot struct {
	key   string
	value any
	set   func(any)
}

func spotsOf(s spot) []spot {
	spots := []spot{s}
	switch v := s.value.(type) {
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(v)) {
			spots = append(spots, spotsOf(spot{key, v[key], func(x any) { v[key] = x }})...)
		}
	case []any:
		for i := range v {
			spots = append(spots, spotsOf(spot{s.key + "[]", v[i], func(x any) { v[i] = x }})...)
		}
	}
	return spots
}

var numeral = regexp.MustCompile(`-?\d+`)

// forge makes one change to a certificate: to a number or a sign, or an entry is dropped, or two trade places.
// Each key is as likely as any other, so that long lists do not take all the changes.
func forge(t *testing.T, random *rand.Rand, data []byte) []byte {
	var root any
	require.NoError(t, json.Unmarshal(data, &root))
	byKey := map[string][]spot{}
	for _, s := range spotsOf(spot{value: root})[1:] {
		if !slices.Contains([]string{"format", "variables[]", "system", "steps"}, s.key) {
			key := fmt.Sprintf("%s %T", s.key, s.value)
			byKey[key] = append(byKey[key], s)
		}
	}
	keys := slices.Sorted(maps.Keys(byKey))
	alike := byKey[keys[random.IntN(len(keys))]]
	s, step := alike[random.IntN(len(alike))], 2*random.IntN(2)-1
	switch v := s.value.(type) {
	case float64:
		s.set(v + float64(step))
	case string:
		if places := numeral.FindAllStringIndex(v, -1); s.key != "signs" && s.key != "never" && places != nil {
			p := places[random.IntN(len(places))]
			k, _ := strconv.Atoi(v[p[0]:p[1]])
			s.set(v[:p[0]] + strconv.Itoa([]int{k + step, -k, 0, 2 * k}[random.IntN(4)]) + v[p[1]:])
		} else {
			s.set(certificate.Signs(1 + random.IntN(7)))
		}
	case []any:
		if len(v) > 0 {
			i, j := random.IntN(len(v)), random.IntN(len(v))
			if v[i], v[j] = v[j], v[i]; i == j || step < 0 {
				s.set(slices.Delete(v, i, i+1))
			}
		}
	default:
		// A copy, since one of the two may hold the other.
		other, err := json.Marshal(alike[random.IntN(len(alike))].value)
		require.NoError(t, err)
		s.set(json.RawMessage(other))
	}
	forged, err := json.Marshal(root)
	require.NoError(t, err)
	return forged
}

// formulaOf writes a clause of a certificate as input.
func formulaOf(c *certificate.Certificate, C certificate.Clause) string {
	relations := []string{"< 0 and 0 > 1", "< 0", "= 0", "<= 0", "> 0", "!= 0", ">= 0", "= 0 or 1 > 0"}
	parts := []string{"1 > 0"}
	for _, a := range C.Conditions {
		parts = append(parts, fmt.Sprintf("((0 %s) %s)", regexp.MustCompile(`\S+`).ReplaceAllString(c.Polynomials[a.Polynomial], "+ ($0)"), relations[a.Signs]))
	}
	for _, choice := range C.Choices {
		alternatives := []string{"0 > 1"}
		for _, D := range choice.Alternatives {
			alternatives = append(alternatives, formulaOf(c, D))
		}
		parts = append(parts, "("+strings.Join(alternatives, " or ")+")")
	}
	return "(" + strings.Join(parts, " and ") + ")"
}

// A change may leave a certificate true, even about another system. So the search gives the dimension of whatever system
// it then has, and the bounds that the checker verifies must allow that, also when it rejects the conclusion.
func TestForgeriesNeverVerifyAFalseBound(t *testing.T) {
	count, many := amount(t, "REALDIM_TEST_FORGERIES", 600)
	var texts []string
	for _, in := range instances(t, "testdata/traps") {
		texts = append(texts, in.text)
	}
	for _, F := range firstExamples(degenerateSets(2, 3), count/40) {
		texts = append(texts, F.String())
	}
	if many {
		for _, in := range slices.Concat(instances(t, "testdata/mixed"), instances(t, "testdata/field")) {
			texts = append(texts, in.text)
		}
	}
	var valid []*certificate.Certificate
	for _, text := range texts {
		if c := certified(t, text, 1); c != nil {
			valid = append(valid, c)
		}
	}
	require.NotEmpty(t, valid)

	random, outcomes := rand.New(rand.NewPCG(1, 1)), map[string]int{}
	for made := 0; made < count; {
		original := valid[random.IntN(len(valid))]
		data, err := json.Marshal(original)
		require.NoError(t, err)
		forged := forge(t, random, data)
		c, err := certificate.Read(forged)
		require.NoError(t, err)
		if again, _ := json.Marshal(c); slices.Equal(again, data) {
			continue
		}
		made++
		v, err := c.Check(certificate.MostWork)
		outcome, n := "rejected", len(c.System.Variables)
		if err == nil {
			outcome = "still true"
		}
		if err == nil || v.Lower > -1 || v.Upper < n {
			truth := original.Dimension
			if text := formulaOf(c, c.System.Clause); text != formulaOf(original, original.System.Clause) || n != len(original.System.Variables) {
				for i := range n {
					text += fmt.Sprintf(" and x%d = x%[1]d", i)
				}
				result, err := run(t, text, pipeline.Options{Seed: new(uint64(1)), Timeout: time.Minute})
				require.NoError(t, err, text)
				truth, outcome = result.Dimension, outcome+", of another system"
			}
			require.True(t, v.Lower <= truth && truth <= v.Upper, "%d..%d for the dimension %d:\n%s", v.Lower, v.Upper, truth, forged)
			require.True(t, err != nil || c.Dimension == truth, "the dimension is %d:\n%s", truth, forged)
		}
		outcomes[outcome]++
	}
	t.Logf("%d changes to %d certificates: %v", count, len(valid), outcomes)
	require.Greater(t, outcomes["rejected"], count/2)
}

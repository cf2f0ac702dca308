package crosscheck

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline"
	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/host/parse"
)

// certified returns the certificate of a system if it is verified, and otherwise nil.
func certified(t *testing.T, text string, seed uint64) *certificate.Certificate {
	if c, v := checked(t, text, seed); c != nil && v.Verified() {
		return c
	}
	return nil
}

// checked returns the certificate of a system, unless there was no answer in time, and the checker's verdict.
func checked(t *testing.T, text string, seed uint64) (*certificate.Certificate, certificate.Verdict) {
	result, err := run(t, text, pipeline.Options{Certificate: true, Seed: &seed, Timeout: patience})
	if errors.Is(err, pipeline.ErrTimeout) {
		return nil, certificate.Verdict{}
	}
	require.NoError(t, err, "seed %d\n%s", seed, text)
	assert.NotContains(t, strings.Join(result.Notes, "\n"), "left out", "seed %d\n%s", seed, text)
	c, err := certificate.Read([]byte(result.Certificate))
	require.NoError(t, err, text)
	sys, _, err := parse.Read([]parse.Source{{Data: []byte(text)}}, nil)
	require.NoError(t, err, text)
	require.NoError(t, c.About(sys), text)
	v, err := c.Check(certificate.MostWork)
	require.NoError(t, err, text)
	require.Equal(t, result.Dimension, c.Dimension, text)
	if !v.Verified() {
		t.Logf("only %d..%d with seed %d: %s\n%.400s", v.Lower, v.Upper, seed, v.Asserted, text)
	}
	return c, v
}

// The checker is a second opinion on the rules.
func TestCertificatesAreVerified(t *testing.T) {
	families := map[string][]string{}
	for _, folder := range []string{"traps", "mixed", "field"} {
		for i, in := range instances(t, "testdata/"+folder) {
			// The basis of this one is too large over the integers.
			if !strings.HasSuffix(in.name, "system_with_364_solutions") && (long || folder == "traps" || i%3 == 0) {
				families["instances"] = append(families["instances"], in.text)
			}
		}
	}
	for _, K := range firstExamples(knownSets(fibersWeight, true), size(40, 1000)) {
		families["known"] = append(families["known"], K.String())
	}
	for _, F := range firstExamples(degenerateSets(2, 3), size(40, 1000)) {
		families["degenerate"] = append(families["degenerate"], F.String())
	}
	for name, texts := range families {
		t.Run(name, func(t *testing.T) {
			count := 0
			for seed, text := range texts {
				if certified(t, text, uint64(seed)) != nil {
					count++
				}
			}
			share := fmt.Sprintf("%d of %d are verified", count, len(texts))
			t.Log(share)
			assert.GreaterOrEqual(t, 100*count, size(100, 99)*len(texts), share)
		})
	}
}

// refutes reports whether an answer differs from a peer's, and the verified bounds of a certificate for it exclude the peer's.
func refutes(t *testing.T, result pipeline.Result, peer solved) bool {
	if peer.admits(result.Lower, result.Upper) {
		return false
	}
	c, v := checked(t, peer.String(), 1)
	if c == nil || c.Dimension != result.Dimension || peer.admits(v.Lower, v.Upper) {
		return false
	}
	t.Logf("the peer is wrong, by a certificate: seed %d, expected %s, got %d\n%s", peer.seed, peer.expected(), result.Dimension, peer)
	return true
}

func TestSetsOnWhichAPeerErrs(t *testing.T) {
	for text, want := range map[string]int{
		// z3 4.8.12 says unsat, but the inequality of the means is tight at (0, 1/3, 0, 0).
		"2*a+1 >= 0, b > d, 2*d+1 > 0, 3*(2*a+1)*(b-d)*(2*d+1)*(2*c+1) >= 1, 2*a+3*b+2*c-d <= 1": 0,
		// QEPCAD 1.74 finds a point, but the last two conditions keep x^2 + y^2 near 8.
		"x^2+y^2 >= 8*x, x >= 2, x^2+(y-2)^2 <= 4+1/10^18": -1,
	} {
		result, err := run(t, text, pipeline.Options{Timeout: patience})
		require.NoError(t, err, text)
		assert.Equal(t, want, result.Dimension, text)
	}
}

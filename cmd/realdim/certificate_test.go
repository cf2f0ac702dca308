package main

import (
	"bytes"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/check"
)

// checked runs the command on an input with --certificate, and then the checker.
func checked(t *testing.T, input string, args ...string) (written, verdict outcome) {
	p := prepare(t, append(args, "--certificate", "proof.json", "--seed", "1", "input")...).withFile("input", input)
	written = p.run()
	require.Zero(t, written.code, written.stderr)
	var stdout, stderr bytes.Buffer
	code := check.Main([]string{filepath.Join(p.Dir, "proof.json"), filepath.Join(p.Dir, "input")}, nil, &stdout, &stderr)
	return written, outcome{code, stdout.String(), stderr.String()}
}

func TestCertificates(t *testing.T) {
	for input, dimension := range map[string]string{
		"x^2 = y^2*z": "2\n", "x^2 + y^2 < 1, x*y > 1": "-1\n", "cos(a) + cos(a+b) = 1 or a = 0": "1\n", "1 = 1": "0\n", "sqrt(x)/x = 2": "0\n",
	} {
		written, verdict := checked(t, input, "--checkpoint", "saved")
		assert.Equal(t, outcome{0, dimension, ""}, written, input)
		assert.Equal(t, written, verdict, input)
	}
}

// Modulo primes the search settles six cubics at once. Their basis over the integers takes far longer than the limit.
func TestATimeLimitCostsEvidenceAndNotTheAnswer(t *testing.T) {
	const input = `a^3 + b*c*d - 3*e*f^2 = 1, b^3 - 2*c*d*e + 5*f*a^2 = 2, c^3 + 7*d*e*f - a*b^2 = 3,
		d^3 - 4*e*f*a + 3*b*c^2 = 5, e^3 + 6*f*a*b - 5*c*d^2 = 7, f^3 - 9*a*b*c + 2*d*e^2 + a*b = 11`
	written, verdict := checked(t, input, "--timeout", "5s")
	assert.Equal(t, "0\n", written.stdout)
	assert.Contains(t, written.stderr, "asserts the rest")
	assert.Equal(t, 4, verdict.code)
	assert.Contains(t, verdict.stderr, "asserted: upper[")
}

func TestWhatCertificatesRefuse(t *testing.T) {
	for want, args := range map[string][]string{
		"needs the method auto":     {"--method", "fibers"},
		"with a parameter":          {"--parameter", "x"},
		"the dimension at a point":  {"--at", "x=1,y=1"},
		"add the box to the system": {"--near", "x=1,y=1"},
		"writes one file":           {"input"},
		"would overwrite c.json":    {"--plot", "c.json"},
	} {
		o := prepare(t, append(args, "--certificate", "c.json", "input")...).withFile("input", "x = y").run()
		assert.Equal(t, exitUsage, o.code, want)
		assert.Contains(t, o.stderr, want)
	}
}

// Package check is the program realdim-check, which verifies a certificate of a dimension. It links no engine.
package check

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"

	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/host/parse"
)

const usage = `usage: realdim-check [--vars NAMES] CERTIFICATE [INPUT]

Verifies a certificate that realdim --certificate wrote. With INPUT, it also confirms
that the certificate is about that system. One of the files may be -, for standard input.

  --vars NAMES   the variables of INPUT, as given to realdim

exit  meaning                                           standard output
0     both bounds are verified                          the dimension
4     some steps are only asserted, and the rest hold   the verified bounds, as LOWER..UPPER
1     a step is false, or the conclusion does not follow
2     not a certificate, a later format, or past a limit
`

// The exit codes.
const (
	verified = 0
	refuted  = 1
	refused  = 2
	asserted = 4
)

// Main runs the program on its arguments, without its name, and returns the exit code.
func Main(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	var vars []string
	flags := flag.NewFlagSet("realdim-check", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.Func("vars", "", func(names string) error { vars = append(vars, names); return nil })
	err := flags.Parse(args)
	if errors.Is(err, flag.ErrHelp) {
		_, _ = io.WriteString(stdout, usage)
		return 0
	}
	if err != nil || flags.NArg() < 1 || flags.NArg() > 2 {
		_, _ = io.WriteString(stderr, usage)
		return refused
	}

	v, err := verify(flags.Args(), vars, stdin)
	code := verified
	switch {
	case err != nil:
	case v.Verified():
		_, err = fmt.Fprintln(stdout, v.Lower)
	default:
		for _, step := range v.Asserted {
			_, _ = fmt.Fprintln(stderr, "realdim-check: asserted:", step)
		}
		_, err = fmt.Fprintf(stdout, "%d..%d\n", v.Lower, v.Upper)
		code = asserted
	}
	if err == nil {
		return code
	}
	_, _ = fmt.Fprintln(stderr, "realdim-check:", err)
	if e, ours := errors.AsType[*certificate.Error](err); ours && e.False {
		return refuted
	}
	return refused
}

func verify(files, vars []string, stdin io.Reader) (v certificate.Verdict, err error) {
	if slices.Equal(files, []string{"-", "-"}) {
		return v, errors.New("only one of the two files can be standard input")
	}
	data, err := read(files[0], stdin, certificate.MostBytes)
	if err != nil {
		return v, err
	}
	c, err := certificate.Read(data)
	if err != nil {
		return v, err
	}
	if len(files) == 2 {
		if data, err = read(files[1], stdin, parse.MaxBytes); err != nil {
			return v, err
		}
		sys, _, err := parse.Read([]parse.Source{{Name: files[1], Data: data}}, vars)
		if err != nil {
			return v, err
		}
		if err := c.About(sys); err != nil {
			return v, err
		}
	}
	return c.Check(certificate.MostWork)
}

// read returns a file, up to one byte past a limit.
func read(name string, stdin io.Reader, limit int64) ([]byte, error) {
	if name != "-" {
		file, err := os.Open(name)
		if err != nil {
			return nil, err
		}
		defer func() { _ = file.Close() }()
		stdin = file
	}
	return io.ReadAll(io.LimitReader(stdin, limit+1))
}

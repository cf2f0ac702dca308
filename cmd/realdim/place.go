package main

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"strings"

	"realdim/pipeline"
)

// place gives the options the point of --at or --near. It returns the file that the point is from, if any.
func (f *flags) place(ctx context.Context, o *pipeline.Options) (files []string, err error) {
	values, text := f.at, &o.AtText
	if f.near != nil {
		values, text = f.near, &o.NearText
	}
	switch {
	case values == nil:
	case len(values) == 1 && strings.HasPrefix(values[0], "@"):
		files = []string{values[0][1:]}
		*text, err = within(ctx, func() (string, error) {
			name, data, err := readFile(files[0])
			if err == nil && len(data) == 0 {
				err = usage("%s is empty, and should hold a point such as x=0,y=1/2", name)
			}
			return string(data), err
		})
	default:
		*text = cmp.Or(strings.Join(values, ","), " ")
	}
	return files, err
}

// inFile names the file in an error about the point that came from it.
func inFile(err error, files []string) error {
	if e, ok := errors.AsType[*pipeline.ParseError](err); ok && files != nil && (e.File == "--at" || e.File == "--near") {
		e.File = fileName(files[0])
	}
	return err
}

// parseNumber reads a decimal or a fraction, and no exponent that would fill the memory.
func parseNumber(s string) (*big.Rat, bool) {
	const longestExponent = len("-99999")
	if _, exponent, _ := strings.Cut(strings.ToLower(s), "e"); len(exponent) > longestExponent {
		return nil, false
	}
	return new(big.Rat).SetString(s)
}

func parseTolerance(s string) (*big.Rat, error) {
	if t, ok := parseNumber(s); ok && t.Sign() >= 0 && t.Cmp(big.NewRat(1, 1)) < 0 {
		return t, nil
	}
	return nil, errors.New("give a number from 0 to below 1, such as 1e-5")
}

func parseRadius(s string) (*big.Rat, error) {
	if r, ok := parseNumber(s); ok && r.Sign() > 0 {
		return r, nil
	}
	return nil, errors.New("give a positive number, such as 0.01, 1e-6 or 1/8")
}

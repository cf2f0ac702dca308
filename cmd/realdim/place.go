package main

import (
	"cmp"
	"errors"
	"math/big"
	"strings"

	"realdim/pipeline"
)

// place gives the options the point of --at or --near. It returns the name of the file that the point is from, if any.
func (f *flags) place(o *pipeline.Options) (file string, err error) {
	values, text := f.at, &o.AtText
	if f.near != nil {
		values, text = f.near, &o.NearText
	}
	switch {
	case values == nil:
	case len(values) == 1 && strings.HasPrefix(values[0], "@"):
		var data []byte
		if file, data, err = readFile(values[0][1:]); err == nil && len(data) == 0 {
			err = usage("%s is empty, and should hold a point such as x=0,y=1/2", file)
		}
		*text = string(data)
	default:
		*text = cmp.Or(strings.Join(values, ","), " ")
	}
	return file, err
}

// inFile names the file in an error about the point that came from it.
func inFile(err error, file string) error {
	if e, ok := errors.AsType[*pipeline.ParseError](err); ok && file != "" && (e.File == "--at" || e.File == "--near") {
		e.File = file
	}
	return err
}

func parseRadius(s string) (*big.Rat, error) {
	if r, ok := new(big.Rat).SetString(s); ok && r.Sign() > 0 {
		return r, nil
	}
	return nil, errors.New("give a positive number, such as 0.01, 1e-6 or 1/8")
}

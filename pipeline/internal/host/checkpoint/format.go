package checkpoint

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
	"strings"

	"go.etcd.io/bbolt"

	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

// Every release must read format 1, and compute the same fingerprints.
const (
	format     = 1
	fileName   = "checkpoint.db"
	bucketName = "realdim"
	headerKey  = "header"
	pageSize   = 4096
)

// A header is stored as JSON.
type header struct {
	Format  int    `json:"format"`
	System  string `json:"system"`       // a fingerprint
	At      string `json:"at,omitempty"` // a fingerprint of the point, for a local dimension
	Method  string `json:"method"`
	Seed    uint64 `json:"seed"`
	Results int    `json:"results"` // how many other keys there are
}

func newHeader(req job.Request) header {
	h := header{Format: format, System: fingerprint(req.System), Method: req.Method, Seed: req.Seed}
	if req.Local {
		sum := sha256.New()
		if _, _ = fmt.Fprint(sum, req.At); req.Exact != nil {
			_, _ = fmt.Fprintln(sum, req.Exact.Turns)
			for _, definition := range req.Exact.Definitions {
				writeClause(sum, len(req.Exact.Definitions), definition)
			}
		}
		h.At = hex.EncodeToString(sum.Sum(nil))
	}
	return h
}

// fingerprint depends on the variables and the constraints, but not on how they were typed or the order of terms.
func fingerprint(s system.System) string {
	s = s.Stored()
	sum := sha256.New()
	_, _ = fmt.Fprintf(sum, "%q\n", s.Variables)
	writeClause(sum, s.Width(), s.Clause())
	for _, c := range s.Constants {
		_, _ = fmt.Fprintf(sum, "constant %v %v\n", c.Low, c.High)
	}
	if s.Lift != nil {
		_, _ = fmt.Fprintf(sum, "lift of %q\n", s.Lift.Names)
		for _, a := range s.Lift.Angles {
			_, _ = fmt.Fprintf(sum, "%v %v %v %v %v %v\n", a.Name, a.Unit, a.Multiples, a.Centres, a.Cell, a.Ties)
		}
	}
	return hex.EncodeToString(sum.Sum(nil))
}

// writeClause writes each term with all its n exponents, and the terms in the lexicographic order of those.
func writeClause(w io.Writer, n int, clause system.Clause) {
	zeros := strings.Repeat(" 0", n)
	var exponents []byte
	for _, c := range clause.Constraints {
		_, _ = fmt.Fprintf(w, "relation %d\n", c.Relation)
		for _, t := range slices.SortedFunc(slices.Values(c.Polynomial), increasing) {
			written := 0
			for _, p := range t.Powers {
				exponents = fmt.Appendf(append(exponents, zeros[2*written:2*p.Variable]...), " %d", p.Exponent)
				written = int(p.Variable) + 1
			}
			exponents = append(exponents, zeros[2*written:]...)
			_, _ = fmt.Fprintf(w, "%x [%s]\n", t.Coefficient, string(exponents[min(n, 1):]))
			exponents = exponents[:0]
		}
	}
	for _, choice := range clause.Choices {
		_, _ = fmt.Fprintf(w, "choice of %d\n", len(choice))
		for _, alternative := range choice {
			writeClause(w, n, alternative)
			_, _ = fmt.Fprintln(w, "end")
		}
	}
	for _, q := range clause.Quantifiers {
		_, _ = fmt.Fprintf(w, "quantifier %v %v\n", q.Universal, q.Variables)
		writeClause(w, n, q.Body)
		_, _ = fmt.Fprintln(w, "end")
	}
}

func increasing(a, b system.Term) int {
	return slices.CompareFunc(a.Powers, b.Powers, func(p, q system.Power) int {
		return cmp.Or(cmp.Compare(q.Variable, p.Variable), cmp.Compare(p.Exponent, q.Exponent))
	})
}

// admits says why a run with the header wanted cannot go on from h, if it cannot.
func (h header) admits(wanted header, anySeed bool) error {
	switch {
	case h.System != wanted.System:
		return errors.New("belongs to another system")
	case h.At != wanted.At && h.At == "":
		return errors.New("belongs to a run for the dimension of the whole set")
	case h.At != wanted.At:
		return errors.New("belongs to a run for the local dimension at another point")
	case h.Method != wanted.Method:
		return fmt.Errorf("belongs to a run with the method %q", h.Method)
	case h.Seed != wanted.Seed && !anySeed:
		return fmt.Errorf("belongs to a run with the seed %d", h.Seed)
	}
	return nil
}

func (h header) put(b *bbolt.Bucket) error {
	body, err := json.Marshal(h)
	if err != nil {
		return err
	}
	return b.Put([]byte(headerKey), seal([]byte(headerKey), body))
}

func checksum(key, body []byte) uint32 {
	return crc32.Update(crc32.ChecksumIEEE(key), crc32.IEEETable, body)
}

// seal puts a checksum before a body, since bbolt keeps none of its data.
func seal(key, body []byte) []byte {
	value := binary.BigEndian.AppendUint32(make([]byte, 0, crc32.Size+len(body)), checksum(key, body))
	return append(value, body...)
}

func unseal(key, value []byte) ([]byte, error) {
	if len(value) < crc32.Size || binary.BigEndian.Uint32(value) != checksum(key, value[crc32.Size:]) {
		return nil, damage("a record fails its checksum")
	}
	return value[crc32.Size:], nil
}

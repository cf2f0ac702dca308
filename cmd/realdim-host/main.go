// Command realdim-host makes the calls of the Python package, in a process of its own: Go's runtime would not survive
// a fork of the interpreter. It is not for use by hand, and its protocol changes with the package.
//
// It reads a request, a line of JSON, and writes lines of JSON: any number with progress, then the outcome. It keeps
// its workers for the next request. The end of its input stops the call in hand, and then the program.
package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"realdim/pipeline"
)

func main() {
	// Ctrl-C reaches the whole process group, and it is for the interpreter to say which call it stops.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGINT, syscall.SIGPIPE)
	if err := serve(os.Stdin, os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "realdim-host:", err)
		os.Exit(1)
	}
}

func serve(in io.Reader, out io.Writer) error {
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	requests, ended := make(chan request), make(chan error, 1)
	go func() {
		defer close(requests)
		defer stop()
		ended <- read(in, requests)
	}()

	var pool pipeline.Pool
	defer pool.Close()
	encoder := json.NewEncoder(out)
	var unsent error
	send := func(r reply) { unsent = cmp.Or(unsent, encoder.Encode(r)) }
	for r := range requests {
		if send(r.answer(ctx, &pool, send)); unsent != nil {
			return unsent
		}
	}
	return <-ended
}

// read passes on requests until the input ends.
func read(in io.Reader, requests chan<- request) error {
	decoder := json.NewDecoder(in)
	decoder.DisallowUnknownFields()
	for {
		var r request
		if err := decoder.Decode(&r); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		requests <- r
	}
}

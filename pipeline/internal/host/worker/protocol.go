package worker

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"
)

// The roles of a child, given as its only argument.
const (
	roleDriver = "drive"
	roleWorker = "work"
)

// A child's first line is greeting, protocol and the versions of msolve and FLINT, with tabs between. Frames follow.
const (
	greeting = "realdim-worker"
	// protocol changes whenever a frame, or a type of package job, changes its meaning.
	protocol = "1"
)

// A frame is one message. On the wire it is the kind, the number, the length of the body, the body and a newline.
// The newline makes srun, which buffers by line, pass the frame on.
type frame struct {
	kind   byte
	number uint64
	body   []byte
}

// The kinds of frame. Between driver and host, the number of a task and of its outcome is an identifier.
// From a worker, the number of an outcome is the nanoseconds it took.
const (
	frameRequest  = 'Q' // host → driver: a job.Request
	frameProgress = 'P' // driver → host: a job.Progress
	frameAnswer   = 'A' // driver → host: a job.Answer
	frameAbort    = 'X' // driver → host: why there is no answer
	frameTask     = 'T' // driver → host → worker
	frameCancel   = 'C' // driver → host: the task is no longer wanted
	frameResult   = 'R' // worker → host → driver
	frameError    = 'E' // worker → host → driver: the task's own error
	frameResident = 'M' // child → host: the number is its resident memory in bytes
)

const (
	headerSize = 1 + 8 + 4
	maxBody    = 1<<31 - 1
	bufferSize = 64 << 10
)

var errProtocol = errors.New("it does not speak realdim's protocol")

// buffers returns the frame's bytes without copying the body.
func (f frame) buffers() [3][]byte {
	header := append(make([]byte, 0, headerSize+1), f.kind)
	header = binary.BigEndian.AppendUint64(header, f.number)
	header = binary.BigEndian.AppendUint32(header, uint32(len(f.body)))
	return [3][]byte{header, f.body, append(header, '\n')[headerSize:]}
}

func readFrame(r *bufio.Reader) (frame, error) {
	var header [headerSize]byte
	if _, err := io.ReadFull(r, header[:]); err != nil {
		return frame{}, err
	}
	size := binary.BigEndian.Uint32(header[9:])
	if size > maxBody {
		return frame{}, errProtocol
	}
	f := frame{header[0], binary.BigEndian.Uint64(header[1:]), make([]byte, size)}
	if _, err := io.ReadFull(r, f.body); err != nil {
		return frame{}, err
	}
	end, err := r.ReadByte()
	if err == nil && end != '\n' {
		err = errProtocol
	}
	return f, err
}

// Versions names the releases of the engines.
type Versions struct{ Msolve, FLINT string }

func (v Versions) greeting() string {
	return strings.Join([]string{greeting, protocol, v.Msolve, v.FLINT}, "\t") + "\n"
}

// readGreeting skips what a wrapper script or a cluster's prolog printed before the child took over its output.
func readGreeting(r *bufio.Reader) (Versions, error) {
	const maxSkippedLines = 1000
	for range maxSkippedLines {
		line, err := r.ReadSlice('\n')
		if errors.Is(err, bufio.ErrBufferFull) {
			break
		}
		if err != nil {
			return Versions{}, err
		}
		_, rest, found := strings.Cut(string(line[:len(line)-1]), greeting+"\t")
		if !found {
			continue
		}
		fields := strings.Split(rest, "\t")
		if len(fields) != 3 || fields[0] != protocol {
			return Versions{}, fmt.Errorf("%w: it is from another release", errProtocol)
		}
		return Versions{fields[1], fields[2]}, nil
	}
	return Versions{}, errProtocol
}

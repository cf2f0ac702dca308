package attribute

import (
	"errors"
	"io"
	"io/fs"
	"os"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/parse/source"
)

// A Folder reads the files to which a model refers, within the limits on their number and their total size.
type Folder struct {
	Model *mechanism.Model
	bytes int
}

// Read returns the contents of an ordinary file, and lists it in the model.
func (f *Folder) Read(at mechanism.Place, path string) []byte {
	if len(f.Model.Files) >= mechanism.MaxFiles {
		at.Fail("the number of included files is past the limit of %d", mechanism.MaxFiles)
	}
	data, err := contents(path, source.MaxBytes-f.bytes+1)
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	if err != nil {
		at.Fail("cannot read %q: %v", path, err)
	}
	if f.bytes += len(data); f.bytes > source.MaxBytes {
		at.Fail("%s", source.TooLong)
	}
	f.Model.Files = append(f.Model.Files, path)
	return data
}

func contents(path string, most int) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() { // opening a pipe would wait
		return nil, errors.New("it is not an ordinary file")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(file, int64(most)))
	return data, errors.Join(err, file.Close())
}

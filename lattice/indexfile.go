package lattice

import (
	"fmt"
	"math/rand/v2"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/index"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
	"github.com/coxeter-lattice/coxeter/lattice/internal/scratch"
)

// MarshalBinary returns the index as bytes that later releases, and the npm package, will open.
func (x *VectorIndex) MarshalBinary() ([]byte, error) {
	if err := x.usable(); err != nil {
		return nil, err
	}
	var w index.Writer
	scratch.Run(func(a *arena.Arena) fault.Fault { return w.Start(raw.Start(x.image), a) })
	from, to, _ := w.Parts()
	file := make([]byte, w.Length())
	copy(file, w.Directory)
	w.Write(file[from:to])
	w.Finish(file[to:])
	return file, nil
}

// UnmarshalBinary replaces x by the index that data holds, or after an error leaves it
// as it was. It checks the size before it allocates the index.
func (x *VectorIndex) UnmarshalBinary(data []byte) error {
	if x == nil {
		return fmt.Errorf("%w: the index is nil", ErrArgument)
	}
	var r index.Reader
	var opened VectorIndex
	f := r.Check(data, len(data))
	if !f.Failed() {
		from, to, _ := r.Parts()
		opened.withImage(func(a *arena.Arena) fault.Fault { return r.Start(data[:from], rand.Uint32(), a) })
		r.Read(data[from:to])
		f = r.Finish(data[to:])
	}
	switch f.Cause {
	case fault.None:
		x.image = opened.image
		x.edits++
		return nil
	case fault.Magic:
		return fmt.Errorf("%w: they do not start with E8VI, so they are no index", ErrBytes)
	case fault.Version:
		return fmt.Errorf("%w: format version %d is unknown; update this package", ErrBytes, f.Index)
	case fault.ShortHeader:
		return fmt.Errorf("%w: truncated: %d bytes are less than a header", ErrBytes, len(data))
	case fault.Header:
		return fmt.Errorf("%w: the header is damaged at byte %d", ErrBytes, f.Index)
	case fault.Size:
		return fmt.Errorf("%w: truncated or damaged: the header calls for %d bytes, but there are %d", ErrBytes, f.Index, len(data))
	case fault.Checksum:
		return fmt.Errorf("%w: damaged: the checksum does not match", ErrBytes)
	default:
		return fmt.Errorf("%w: damaged: a number is not finite, or an id or a centre is out of range", ErrBytes)
	}
}

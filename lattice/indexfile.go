package lattice

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/index"
	"github.com/coxeter-lattice/coxeter/lattice/internal/scratch"
)

// MarshalBinary returns the index as bytes that later releases, and the npm package, will open.
func (x *VectorIndex) MarshalBinary() ([]byte, error) {
	if err := x.usable(); err != nil {
		return nil, err
	}
	var file []byte
	scratch.Run(func(a *arena.Arena) fault.Fault { return x.view().Write(&file, a) })
	return slices.Clone(file), nil
}

// UnmarshalBinary replaces x by the index that data holds, or after an error leaves it
// as it was. It checks the size and the checksum before it allocates the index.
func (x *VectorIndex) UnmarshalBinary(data []byte) error {
	if x == nil {
		return fmt.Errorf("%w: the index is nil", ErrArgument)
	}
	var file index.File
	var opened VectorIndex
	f := file.Check(data)
	if !f.Failed() {
		f = opened.withImage(func(a *arena.Arena) fault.Fault { return new(index.Index).Open(&file, data, rand.Uint32(), a) })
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

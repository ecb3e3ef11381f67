package lattice

import (
	"errors"
	"fmt"
)

// Every error from this package wraps one of these.
var (
	// ErrLattice means that n and m, or a name, describe no supported lattice.
	ErrLattice = errors.New("lattice: bad lattice")
	// ErrAlgorithm means that the algorithm is unknown or does not fit the lattice.
	ErrAlgorithm = errors.New("lattice: bad algorithm")
	// ErrArgument means that an option or another argument is not allowed.
	ErrArgument = errors.New("lattice: bad argument")
	// ErrLength means that a slice has the wrong length.
	ErrLength = errors.New("lattice: bad length")
	// ErrValue means that an element of a slice is not finite or is too large.
	ErrValue = errors.New("lattice: bad value")
	// ErrBytes means that the bytes are not a quantised vector, or an index, that this version can read.
	ErrBytes = errors.New("lattice: bad bytes")
	// ErrNoPeriod means that times with no period would often fit as well as these do.
	ErrNoPeriod = errors.New("lattice: no period")
	// ErrTooLarge means that the result or the work would be unreasonably large.
	ErrTooLarge = errors.New("lattice: too large")
)

// valueError reports that element i of the slice called name is not finite or is above limit.
func valueError(name string, values []float64, i int, limit string) error {
	return fmt.Errorf("%w: %s[%d] is %v; it must be finite and at most %s", ErrValue, name, i, values[i], limit)
}

// checkCount refuses a slice called name that has fewer than least elements, or more than most.
func checkCount(name string, count, least, most int) error {
	if count < least {
		return fmt.Errorf("%w: %s must have length %d or more, not %d", ErrLength, name, least, count)
	}
	if count > most {
		return fmt.Errorf("%w: %s must have length %d or less, not %d", ErrTooLarge, name, most, count)
	}
	return nil
}

// noText is embedded in each type that has no exported field, which encoding/json and its kin would write as empty.
type noText struct{}

// MarshalText always fails, since the value has no form as text.
func (noText) MarshalText() ([]byte, error) {
	return nil, fmt.Errorf("%w: this has no form as text; store an index's MarshalBinary, or what the others were made from", ErrArgument)
}

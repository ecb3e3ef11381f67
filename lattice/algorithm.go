package lattice

import (
	"fmt"
	"slices"
	"strings"
)

// Algorithm chooses how the nearest point is found. All give the same answer.
// The empty string means [Auto].
type Algorithm string

// The algorithms. The numbers are the paper's.
const (
	Auto            Algorithm = "auto"             // the fastest
	LogLinear       Algorithm = "loglinear"        // Algorithm 1
	Linear          Algorithm = "linear"           // Algorithm 2
	AnLogLinear     Algorithm = "an-loglinear"     // Algorithm 3, for m = n+1
	AnLinear        Algorithm = "an-linear"        // Algorithm 4, for m = n+1
	AnStarLogLinear Algorithm = "anstar-loglinear" // Algorithm 1 reduced, for m = 1
	AnStarLinear    Algorithm = "anstar-linear"    // Algorithm 2 reduced, for m = 1
	Glue            Algorithm = "glue"             // Algorithm 5, for (n+1)²/m ≤ 2^32
)

// method is an Algorithm as a number: its index in algorithms, and its code in
// the WebAssembly module's interface.
type method int

const (
	methodAuto method = iota
	methodLogLinear
	methodLinear
	methodAnLogLinear
	methodAnLinear
	methodAnStarLogLinear
	methodAnStarLinear
	methodGlue
)

var algorithms = [...]Algorithm{Auto, LogLinear, Linear, AnLogLinear, AnLinear, AnStarLogLinear, AnStarLinear, Glue}

const maxGlueWork = 1 << 32

func (how method) fits(l Lattice) bool {
	size := l.n + 1
	switch how {
	case methodAuto, methodLogLinear, methodLinear:
		return true
	case methodAnLogLinear, methodAnLinear:
		return l.m == size
	case methodAnStarLogLinear, methodAnStarLinear:
		return l.m == 1
	case methodGlue:
		return int64(size)*int64(size/l.m) <= maxGlueWork
	}
	return false
}

func (a Algorithm) methodFor(l Lattice) (method, error) {
	if a == "" {
		return methodAuto, nil
	}
	how := method(slices.Index(algorithms[:], a))
	if how.fits(l) {
		return how, nil
	}
	var fitting []string
	for other, name := range algorithms {
		if method(other).fits(l) {
			fitting = append(fitting, string(name))
		}
	}
	cause := "does not fit this lattice"
	if how < 0 {
		cause = "is unknown"
	} else if how == methodGlue {
		cause = "is quadratic, and needs (n+1)²/m ≤ 2^32"
	}
	return 0, fmt.Errorf("%w: %q %s; for %v use %s", ErrAlgorithm, a, cause, l, strings.Join(fitting, ", "))
}

package lattice

import (
	"fmt"
	"slices"
	"strings"

	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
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

// An algorithm's index here is its engine.Algorithm.
var algorithms = [...]Algorithm{Auto, LogLinear, Linear, AnLogLinear, AnLinear, AnStarLogLinear, AnStarLinear, Glue}

func (a Algorithm) codeFor(l Lattice) (engine.Algorithm, error) {
	if a == "" {
		return engine.Auto, nil
	}
	code := engine.Algorithm(slices.Index(algorithms[:], a))
	if code.Fits(l.internal()) {
		return code, nil
	}
	var fitting []string
	for other, name := range algorithms {
		if engine.Algorithm(other).Fits(l.internal()) {
			fitting = append(fitting, string(name))
		}
	}
	cause := "does not fit this lattice"
	if code < 0 {
		cause = "is unknown"
	} else if a == Glue {
		cause = "is quadratic, and needs (n+1)²/m ≤ 2^32"
	}
	return 0, fmt.Errorf("%w: %q %s; for %v use %s", ErrAlgorithm, a, cause, l, strings.Join(fitting, ", "))
}

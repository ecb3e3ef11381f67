package engine

// MaxSize is the largest N.
const MaxSize = 1 << 22

// Lattice is A_{n/m}, where n is Dim.
type Lattice struct{ Dim, M int }

// Size returns N = n+1, the number of embedded coordinates.
func (l Lattice) Size() int { return l.Dim + 1 }

// Valid reports whether l is a lattice within the limits.
func (l Lattice) Valid() bool { return l.Dim >= 1 && l.Dim < MaxSize && l.M >= 1 && l.Size()%l.M == 0 }

// Package filter is Gaussian filtering on the permutohedral lattice A_n*, by the method of Adams, Baek and Davis,
// "Fast high-dimensional filtering using the permutohedral lattice" (2010).
//
// A [Builder] finds the simplex around each position (simplex.go), numbers the vertices (table.go), and links each to
// its neighbours. A [Pass] then filters values in three steps. It splats each value onto its simplex's vertices, blurs
// the vertices along each of the lattice's axes, and slices, which reads each position's result from its vertices.
package filter

import (
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

const (
	// MaxDim is the most numbers in a position.
	MaxDim = 16
	// MaxPosition is how many σ a position may be from the origin. A float64 there still resolves a thousandth of a σ.
	MaxPosition = 1e12
	// MaxValue keeps the sum of all the values within a float32.
	MaxValue = 1e30

	// MaxEntries limits the positions times n+1, and so the corners, and the vertices times n+1, and so the links.
	MaxEntries = 1 << 27
	// MaxVertices is as many as a corner can tell apart.
	MaxVertices = 1 << (32 - weightBits)
	// MaxSums limits the vertices times the channels, rounded up to a multiple of four, to 1 GiB.
	MaxSums = 1 << 27
)

const (
	// weightBits resolves about σ/200, which is far finer than the method's own error. The time of both making and
	// applying a filter is largely that of moving corners, which a finer weight would make twice as large.
	weightBits  = 8
	wholeWeight = 1<<weightBits - 1
	cornerBytes = 4
)

// corner is one vertex of a position's simplex, above its barycentric weight. A simplex's weights add up to wholeWeight.
type corner uint32

func (c corner) vertex() uint32 { return uint32(c >> weightBits) }
func (c corner) weight() uint8  { return uint8(c) }

// link is a vertex's two neighbours along one axis.
type link struct{ next, previous uint32 }

// Filter is a finished filter. Nothing changes it.
type Filter struct {
	// Count is the number of positions.
	Count int
	// Vertices counts vertex 0 too, which stands for every absent neighbour, and whose value is always zero.
	Vertices int

	size    int      // n+1
	corners []corner // size for each position
	links   []link   // Vertices for each axis
	// scales has, for each position, the reciprocal of its result for values that are all 1.
	scales []float32
}

func f32x4At(base unsafe.Pointer, vertex uint32) *floats.F32x4 {
	return raw.At[floats.F32x4](base, 16*int(vertex))
}

// blur applies the kernel (¼, ½, ¼) along each axis in turn. from has four channels for each vertex, and to is scratch
// of the same size. It returns the one that has the result.
func (f *Filter) blur(from, to unsafe.Pointer) unsafe.Pointer {
	quarter := floats.SplatF32(0.25)
	// Vertex 0 is its own neighbour, so it stays zero.
	for axis := range f.size {
		for v, l := range f.links[axis*f.Vertices:][:f.Vertices] {
			own := *f32x4At(from, uint32(v))
			neighbors := f32x4At(from, l.next).Add(*f32x4At(from, l.previous))
			*f32x4At(to, uint32(v)) = own.Add(own).Add(neighbors).Mul(quarter)
		}
		from, to = to, from
	}
	return from
}

// Package cell describes the Voronoi cell around the origin: its radius, and in few dimensions its vertices and faces.
//
// There are only seven lattices with n ≤ 3, and their cells are known. Each vertex, and the adjacent point across each
// face, is the projection of a small integer vector:
//
//	           vertices                                  adjacent points
//	A_n*       the orders of (0, 1, …, n), over N        the vectors of 0s and 1s
//	A_n        the vectors of 0s and 1s                  the roots eᵢ − eⱼ
//	A_{3/2}    those of 0s and 1s with an odd sum        those of 0s and 1s with an even sum
//
// The rest is found from those, in integers: a vertex is on a face if it is as far from the adjacent point as from the origin.
package cell

import (
	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

// MaxDim is the greatest n whose cell [Describe] knows.
const MaxDim = 3

// The cell of A_3* has the most of each.
const (
	maxVertices = 24
	maxFaces    = 14
	maxCorners  = 6 // of one face
)

// Cell is a Voronoi cell. Each slice is flat.
type Cell struct {
	Vertices, Adjacent []float64
	// Faces has, for each face, the number of its vertices and then their positions in Vertices.
	Faces []float64
}

// vector is a vector of N integers, padded with zeros.
type vector [MaxDim + 1]int

// shape is a cell in integers. A vertex is the projection of its vector, over divisor.
type shape struct {
	size, divisor          int
	vertices               [maxVertices]vector
	adjacent               [maxFaces]vector
	vertexCount, faceCount int
}

// Describe sets c to the cell of g, whose n is at most [MaxDim]. The slices of c are in a.
func Describe(c *Cell, g engine.Geometry, a *arena.Arena) fault.Fault {
	g.InitWeights(a)
	vertices := arena.Take[float64](a, maxVertices*g.Width)
	adjacent := arena.Take[float64](a, maxFaces*g.Width)
	faces := arena.Take[float64](a, maxFaces*(1+maxCorners))
	if a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	var s shape
	s.list(g.Size(), g.M)
	if g.Dim == 2 {
		s.sortPolygon(s.vertices[:s.vertexCount], &s.adjacent[0])
		s.sortPolygon(s.adjacent[:s.faceCount], &s.vertices[0])
	}
	for v := range s.vertexCount {
		write(vertices[v*g.Width:][:g.Width], &s.vertices[v], s.divisor, &g)
	}
	length := 0
	for f := range s.faceCount {
		write(adjacent[f*g.Width:][:g.Width], &s.adjacent[f], 1, &g)
		count := s.listCorners(faces[length+1:], f)
		faces[length] = float64(count)
		length += 1 + count
	}
	c.Vertices = vertices[:s.vertexCount*g.Width]
	c.Adjacent = adjacent[:s.faceCount*g.Width]
	c.Faces = faces[:length]
	return fault.Fault{}
}

// list finds the vertices and the adjacent points among the vectors whose numbers are from 0 to 3.
func (s *shape) list(size, m int) {
	s.size = size
	s.divisor = 1
	if m == 1 {
		s.divisor = size
	}
	// code counts in base 4, and its digits are the numbers.
	for code := range 1 << (2 * size) {
		var u vector
		var occurrences [4]int
		sum := 0
		squares := 0
		for i := range size {
			u[i] = code >> (2 * i) & 3
			occurrences[u[i]]++
			sum += u[i]
			squares += u[i] * u[i]
		}
		zeros := occurrences[0]
		ones := occurrences[1]
		mixesZerosAndOnes := zeros > 0 && ones > 0 && zeros+ones == size

		var isVertex, isAdjacent bool
		switch m {
		case 1:
			isVertex = isOrderOfRange(occurrences[:size])
			isAdjacent = mixesZerosAndOnes
		case size:
			isVertex = mixesZerosAndOnes
			// This is a root plus (1, …, 1).
			isAdjacent = sum == size && squares == size+2
		default:
			isVertex = mixesZerosAndOnes && sum%2 == 1
			isAdjacent = mixesZerosAndOnes && sum%2 == 0
		}
		if isVertex {
			s.vertices[s.vertexCount] = u
			s.vertexCount++
		}
		if isAdjacent {
			s.adjacent[s.faceCount] = u
			s.faceCount++
		}
	}
}

// isOrderOfRange reports whether each of 0, 1, …, n occurs once.
func isOrderOfRange(occurrences []int) bool {
	for _, count := range occurrences {
		if count != 1 {
			return false
		}
	}
	return true
}

// dot returns N times the product of two vectors' projections.
func (s *shape) dot(a, b *vector) int {
	sumA := 0
	sumB := 0
	product := 0
	for i := range a {
		sumA += a[i]
		sumB += b[i]
		product += a[i] * b[i]
	}
	return s.size*product - sumA*sumB
}

// write converts the projection of u, over divisor, to the caller's coordinates. A lattice point gets the decoder's bits.
func write(x []float64, u *vector, divisor int, g *engine.Geometry) {
	var integers [MaxDim + 1]float64
	sum := 0
	for i, v := range u {
		integers[i] = float64(v)
		sum += v
	}
	var residues [1]int32
	residues[0] = sweep.ToForm(integers[:g.Size()], int64(sum), sweep.Integral)
	g.WritePoints(x, integers[:g.Size()], residues[:])
	for i := range x {
		x[i] /= float64(divisor)
	}
}

package kernel

import (
	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/simd"
)

// Inside a kernel, the lattice's 1 is represented by unit. Scaling by a power of two is exact. It
// also puts every acceptable coordinate below 2, so that one OR of the exponents finds any
// number that is too large, infinite or NaN.
const unit = 0x1p-29

// Each margin is at least twice the most that rounding can change the quantity that is tested.
//
// A kernel and the general path round differently, so they see slightly different vectors. At unit
// scale, with coordinates below 2^31, each step moves an intrinsic coordinate by at most:
//
//	general path: division by the scale                      2^-23
//	general path: fixed point                                2^-31
//	general path: embedding, with sums of n terms            2^-19 in E8, else 2^-21
//	kernel: product with 1/scale, rounded twice              2^-21
//	kernel: sums, in a projection or a change of axes        2^-19 in E8, else 2^-20
//	kernel: fixed point, with a tag in the low bits          2^-22
//
// So the two vectors differ by less than ε = 2^-17.5 in E8, and 2^-18.7 in the others.
const (
	// E8 tests the difference of the squared distances to two points that are a root r apart.
	// That difference changes by at most 2‖r‖₁·ε = 8ε.
	e8Margin = 0x1p-13
	// The others test weighted sums of rounding errors. The weights add up to 4 in two
	// dimensions, and to 3 in three.
	dim2Margin = 0x1p-15
	dim3Margin = 0x1p-16
)

// Kernel decodes one lattice, at one scale and in one kind of coordinates.
type Kernel struct {
	dim      int
	embedded bool
	dual     bool // whether the lattice is A_n*
	scalar   Scalar
	// Margin is at unit scale. Only tests change it.
	Margin float64

	toUnits   float64 // unit/scale
	fromUnits float64 // scale/unit
	// In two dimensions, these scale a vector's components along the two axes of initAxes.
	sFactor, tFactor float64

	helmert bool
	// With viaIntrinsic, Helmert coordinates are converted to intrinsic ones and back. fromUnits
	// is then 1, and the conversion back multiplies by helmertFromUnits instead.
	viaIntrinsic     bool
	helmertFromUnits float64
	weights          [8]float64 // of the Helmert coordinates
	ordinals         [8]float64 // 1 to 8

	staged []float64 // a tile, between the two passes
	// certain has a SIMD mask for each vector: −1 if the kernel is certain, and otherwise 0.
	// In two dimensions each mask is 64 bits, and so takes two elements.
	certain   []int32
	uncertain []int32 // for UncertainVectors

	// See codes.go.
	codes []int32
	table []float64
}

// Init prepares k for up to tile vectors at a time of scale·A_{dim/m}. The coordinates are
// embedded, or Helmert's if there are weights, or else intrinsic. It reports whether this
// lattice has a kernel that this processor can run.
func (k *Kernel) Init(dim, m int, embedded bool, weights []float64, scale float64, tile int, a *arena.Arena) bool {
	k.dim = dim
	k.embedded = embedded
	k.dual = m == 1
	k.scalar = FormOf(dim, m, embedded, weights != nil).At(scale)
	k.toUnits = unit / scale
	k.fromUnits = scale / unit
	k.helmert = weights != nil
	for i, weight := range weights[:min(len(weights), len(k.weights))] {
		k.weights[i] = weight
		k.ordinals[i] = float64(i + 1)
	}
	k.viaIntrinsic = k.helmert && dim != 2
	if k.viaIntrinsic {
		k.helmertFromUnits = k.fromUnits
		k.fromUnits = 1
	}
	switch {
	case usesSIMD && !simd.Supported(), !usesSIMD && k.scalar.Form == 0:
		return false
	case dim == 2:
		k.Margin = dim2Margin
		k.initAxes()
	case dim == 3 && m != 2:
		k.Margin = dim3Margin
		k.initCodes(tile, a)
	case dim == 8 && m == 3:
		k.Margin = e8Margin
		k.initCodes(tile, a)
	default:
		return false
	}
	// Each has space for the lanes past a tile's last vector.
	k.staged = arena.Take[float64](a, dim*(tile+3))
	k.certain = arena.Take[int32](a, 2*tile+4)
	k.uncertain = arena.Take[int32](a, tile+1)
	return true
}

// sqrt3 is √3 rounded to a float64, which is the value that the general path computes with.
const sqrt3 float64 = 0x1.bb67ae8584caap0

// initAxes chooses two perpendicular axes whose squared lengths are in the ratio 1 to 3.
//
//	        embedded                    intrinsic             Helmert
//	A_2     (1, −1, 0), (1, 1, −2)      (1, 1), √3·(−1, 1)    (√2, 0), (0, √6)
//	A_2*    the second of those over 3, and then the first
func (k *Kernel) initAxes() {
	switch {
	case k.embedded:
		k.sFactor = 0.5
		k.tFactor = 1.0 / 6
	case k.helmert:
		k.sFactor = k.toUnits * k.weights[0]
		k.tFactor = k.toUnits * k.weights[1]
	default:
		k.sFactor = k.toUnits / 2
		k.tFactor = k.toUnits * sqrt3 / 6
	}
	if k.dual {
		k.tFactor *= 3
	}
}

// Verdict is what a kernel says of a tile.
type Verdict int

// The verdicts, from best to worst.
const (
	Certain    Verdict = iota
	Uncertain          // of the vectors that [Kernel.UncertainVectors] lists
	OutOfRange         // a coordinate is NaN, or is too large for a kernel
)

func (k *Kernel) maskStride() int {
	if k.dim == 2 {
		return 2
	}
	return 1
}

// UncertainVectors returns the positions of the uncertain vectors among the count that were last decoded.
func (k *Kernel) UncertainVectors(count int) []int32 {
	stride := k.maskStride()
	found := 0
	for v := range count {
		k.uncertain[found] = int32(v)
		found += int(k.certain[v*stride]) + 1
	}
	return k.uncertain[:found]
}

//go:build !(go1.27 && goexperiment.simd && wasm)

package floats

import "math"

// F64x2 stands in for a SIMD vector of two float64s.
type F64x2 struct{ low, high float64 }

// Splat returns v in both lanes.
func Splat(v float64) F64x2 { return F64x2{v, v} }

// InterleaveLo returns (a₀, b₀).
func InterleaveLo(a, b F64x2) F64x2 { return F64x2{a.low, b.low} }

// InterleaveHi returns (a₁, b₁).
func InterleaveHi(a, b F64x2) F64x2 { return F64x2{a.high, b.high} }

// SwapLanes returns (p₁, p₀).
func SwapLanes(p F64x2) F64x2 { return F64x2{p.high, p.low} }

// Add returns a + b.
func (a F64x2) Add(b F64x2) F64x2 { return F64x2{a.low + b.low, a.high + b.high} }

// Sub returns a − b.
func (a F64x2) Sub(b F64x2) F64x2 { return F64x2{a.low - b.low, a.high - b.high} }

// Mul returns a·b, rounded.
func (a F64x2) Mul(b F64x2) F64x2 { return F64x2{float64(a.low * b.low), float64(a.high * b.high)} }

// Div returns a/b.
func (a F64x2) Div(b F64x2) F64x2 { return F64x2{a.low / b.low, a.high / b.high} }

// Abs returns |a|.
func (a F64x2) Abs() F64x2 { return F64x2{math.Abs(a.low), math.Abs(a.high)} }

// GetElem returns lane 0 or 1.
func (a F64x2) GetElem(lane uint8) float64 {
	if lane == 0 {
		return a.low
	}
	return a.high
}

// Sqrt returns √a.
func (a F64x2) Sqrt() F64x2 { return F64x2{math.Sqrt(a.low), math.Sqrt(a.high)} }

package exports

import (
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/voronoi"
)

// newCode builds, in its scratch memory, a Voronoi code for chunks of up to count codewords.
//
//go:wasmexport newCode
func newCode(r *report, scratch unsafe.Pointer, scratchBytes uint32, dim, m, algorithm, coordinates int32, scale float64,
	modulus int32, gray bool, count int32,
) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	code := arena.Take[voronoi.Code](&a, 1)
	f := fault.Fault{Cause: fault.Memory}
	if !a.Exhausted() {
		f = code[0].Init(&voronoi.Settings{
			Lattice:     engine.Lattice{Dim: int(dim), M: int(m)},
			Algorithm:   engine.Algorithm(algorithm),
			Coordinates: engine.Coordinates(coordinates),
			Scale:       scale,
			Modulus:     int(modulus),
			Gray:        gray,
		}, int(count), &a)
	}
	return r.statusWithScratch(f, &a)
}

//go:wasmexport encodeSymbols
func encodeSymbols(r *report, code unsafe.Pointer, symbols *byte, symbolCount int32, codewords *float64, length int32) fault.Cause {
	return r.status((*voronoi.Code)(code).Encode(floatsAt(codewords, length), bytesAt(symbols, symbolCount)))
}

//go:wasmexport decodeSymbols
func decodeSymbols(r *report, code unsafe.Pointer, symbols *byte, symbolCount int32, ys *float64, length int32) fault.Cause {
	return r.status((*voronoi.Code)(code).Decode(bytesAt(symbols, symbolCount), floatsAt(ys, length)))
}

package exports

import (
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/codec"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
)

// indexOf unpacks settings: 8·dimensions + 2·metric + bits − 1.
func indexOf(settings int32) codec.Index {
	return codec.Index{Dimensions: int(settings >> 3), Bits: int(settings&1 + 1), Metric: codec.Metric(settings >> 1 & 3)}
}

//go:wasmexport prepare
func prepare(settings int32, vectors *float64, length int32) float64 {
	return float64(indexOf(settings).Prepare(floats(vectors, length)))
}

//go:wasmexport encode
func encode(scratch unsafe.Pointer, room, settings int32, records *byte, vectors, mean *float64, count int32) float64 {
	a, x := arena.Over(scratch, int(room)), indexOf(settings)
	width := int32(x.Dimensions)
	return withNeeds(x.Encode(bytes(records, count*int32(x.RecordBytes())), floats(vectors, count*width), floats(mean, width), &a), &a)
}

// follow has the status's index 1 if it moved the mean.
//
//go:wasmexport follow
func follow(scratch unsafe.Pointer, room, settings int32, mean *float64, records *byte, size int32) float64 {
	a, x := arena.Over(scratch, int(room)), indexOf(settings)
	moved, f := x.Follow(floats(mean, int32(x.Dimensions)), bytes(records, size), &a)
	if f != fault.None {
		return withNeeds(f, &a)
	} else if moved {
		return float64(f.At(1))
	}
	return float64(f)
}

//go:wasmexport compare
func compare(settings int32, scores, vectors, query *float64, count int32) {
	x := indexOf(settings)
	x.ScoreExactly(floats(scores, count), floats(vectors, count*int32(x.Dimensions)), floats(query, int32(x.Dimensions)))
}

// ask leaves a query at scratch, for scan.
//
//go:wasmexport ask
func ask(scratch unsafe.Pointer, room, settings int32, query, mean *float64) float64 {
	a, x := arena.Over(scratch, int(room)), indexOf(settings)
	state := arena.Take[codec.Query](&a, 1)
	if a.Short() {
		return withNeeds(fault.Memory, &a)
	}
	return withNeeds(state[0].Init(x, floats(query, int32(x.Dimensions)), floats(mean, int32(x.Dimensions)), &a), &a)
}

//go:wasmexport scan
func scan(state unsafe.Pointer, scores *float64, records *byte, count int32) {
	q := (*codec.Query)(state)
	q.Score(floats(scores, count), bytes(records, count*int32(q.RecordBytes())))
}

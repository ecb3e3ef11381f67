package exports

import (
	"structs"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/index"
)

type indexSettings struct {
	_          structs.HostLayout
	dimensions float64
	bits       float64
	metric     float64
}

func (s *indexSettings) internal() index.Settings {
	return index.Settings{Dimensions: int(s.dimensions), Bits: int(s.bits), Metric: index.Metric(s.metric)}
}

// prepareVectors checks length numbers, and converts them in place to what the other exports take.
//
//go:wasmexport prepareVectors
func prepareVectors(r *report, settings *indexSettings, vectors *float64, length int32) fault.Cause {
	return r.status(settings.internal().Prepare(floatsAt(vectors, length)))
}

//go:wasmexport encodeRecords
func encodeRecords(r *report, scratch unsafe.Pointer, scratchBytes int32, settings *indexSettings, records *byte, vectors, mean *float64, count int32) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	s := settings.internal()
	width := int32(s.Dimensions)
	return r.statusWithScratch(s.Encode(bytesAt(records, count*int32(s.RecordBytes())), floatsAt(vectors, count*width), floatsAt(mean, width), &a), &a)
}

type updateResult struct {
	_ structs.HostLayout
	// moved is 1 if the mean was changed, and otherwise 0.
	moved float64
}

//go:wasmexport updateMean
func updateMean(r *report, scratch unsafe.Pointer, scratchBytes int32, result *updateResult, settings *indexSettings, mean *float64, records *byte, count int32) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	s := settings.internal()
	moved, f := s.UpdateMean(floatsAt(mean, int32(s.Dimensions)), bytesAt(records, count*int32(s.RecordBytes())), &a)
	result.moved = 0
	if moved {
		result.moved = 1
	}
	return r.statusWithScratch(f, &a)
}

//go:wasmexport scoreVectors
func scoreVectors(settings *indexSettings, scores, vectors, query *float64, count int32) {
	s := settings.internal()
	s.ScoreExactly(floatsAt(scores, count), floatsAt(vectors, count*int32(s.Dimensions)), floatsAt(query, int32(s.Dimensions)))
}

// prepareQuery builds a query in its scratch memory, for scoreRecords.
//
//go:wasmexport prepareQuery
func prepareQuery(r *report, scratch unsafe.Pointer, scratchBytes int32, settings *indexSettings, vector, mean *float64) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	s := settings.internal()
	query := arena.Take[index.Query](&a, 1)
	if a.Exhausted() {
		return r.statusWithScratch(fault.Fault{Cause: fault.Memory}, &a)
	}
	return r.statusWithScratch(query[0].Init(s, floatsAt(vector, int32(s.Dimensions)), floatsAt(mean, int32(s.Dimensions)), &a), &a)
}

//go:wasmexport scoreRecords
func scoreRecords(query unsafe.Pointer, scores *float64, records *byte, count int32) {
	q := (*index.Query)(query)
	q.Score(floatsAt(scores, count), bytesAt(records, count*int32(q.RecordBytes())))
}

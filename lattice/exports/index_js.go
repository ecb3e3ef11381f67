package exports

import (
	"structs"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/index"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

// createIndex builds the image of an empty index in its scratch memory.
//
//go:wasmexport createIndex
func createIndex(r *report, scratch unsafe.Pointer, scratchBytes uint32, dimensions, bits, metric int32, seed uint32) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	var x index.Index
	return r.statusWithScratch(x.Create(index.Settings{Dimensions: int(dimensions), Bits: int(bits), Metric: index.Metric(metric)}, seed, &a), &a)
}

type indexState struct {
	_          structs.HostLayout
	dimensions float64
	bits       float64
	metric     float64
	size       float64
	maxSize    float64
	nextId     float64 //nolint:revive // JavaScript sees this name
}

//go:wasmexport describeIndex
func describeIndex(state *indexState, image unsafe.Pointer) {
	var x index.Index
	x.Attach(image)
	state.dimensions = float64(x.Dimensions)
	state.bits = float64(x.Bits)
	state.metric = float64(x.Metric)
	state.size = float64(x.Size)
	state.maxSize = float64(x.MaxSize())
	state.nextId = float64(x.NextID)
}

// reserveVectors makes room for count more vectors. Its scratch memory starts with the image, which grows in place.
//
//go:wasmexport reserveVectors
func reserveVectors(r *report, scratch unsafe.Pointer, scratchBytes, count uint32) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	var x index.Index
	x.Attach(scratch)
	return r.statusWithScratch(x.Reserve(int(count), &a), &a)
}

// checkVectors must pass the vectors of insertVectors, and the query of searchIndex.
//
//go:wasmexport checkVectors
func checkVectors(r *report, image unsafe.Pointer, vectors *float64, length int32) fault.Cause {
	var x index.Index
	x.Attach(image)
	return r.status(x.Check(floatsAt(vectors, length)))
}

//go:wasmexport insertVectors
func insertVectors(r *report, scratch unsafe.Pointer, scratchBytes uint32, image unsafe.Pointer, vectors *float64, length int32, firstID uint32) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	var x index.Index
	x.Attach(image)
	return r.statusWithScratch(x.Insert(floatsAt(vectors, length), firstID, &a), &a)
}

//go:wasmexport hasVector
func hasVector(image unsafe.Pointer, id uint32) bool {
	var x index.Index
	x.Attach(image)
	return x.Has(id)
}

// deleteVector reports whether there was one.
//
//go:wasmexport deleteVector
func deleteVector(image unsafe.Pointer, id uint32) bool {
	var x index.Index
	x.Attach(image)
	return x.Delete(id)
}

//go:wasmexport getVector
func getVector(r *report, scratch unsafe.Pointer, scratchBytes uint32, image unsafe.Pointer, vector *float64, id uint32) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	var x index.Index
	x.Attach(image)
	return r.statusWithScratch(x.Get(floatsAt(vector, int32(x.Dimensions)), id, &a), &a)
}

// matchList is an array in scratch memory, with an id and a score for each match.
type matchList struct {
	_     structs.HostLayout
	pairs floatsAddress
	count float64
}

func (list *matchList) set(matches []index.Match) {
	list.pairs = floatsAddress(toFloat(raw.Start(matches)))
	list.count = float64(len(matches))
}

//go:wasmexport listIds
func listIDs(r *report, scratch unsafe.Pointer, scratchBytes uint32, list *matchList, image unsafe.Pointer) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	var x index.Index
	var ids []index.Match
	x.Attach(image)
	f := x.IDs(&ids, &a)
	list.set(ids)
	return r.statusWithScratch(f, &a)
}

// searchIndex considers only the amongCount ids at among, unless amongCount is −1.
//
//go:wasmexport searchIndex
func searchIndex(r *report, scratch unsafe.Pointer, scratchBytes uint32, list *matchList, image unsafe.Pointer,
	query *float64, k int32, threshold float64, among *float64, amongCount int32,
) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	var x index.Index
	var ids []float64
	var matches []index.Match
	x.Attach(image)
	if amongCount >= 0 {
		ids = floatsAt(among, amongCount)
	}
	f := x.Search(&matches, floatsAt(query, int32(x.Dimensions)), int(k), threshold, ids, &a)
	list.set(matches)
	return r.statusWithScratch(f, &a)
}

// listLength returns how many matches a filtered search should ask for in a round, or 0 to filter every id.
//
//go:wasmexport listLength
func listLength(image unsafe.Pointer, k, round, candidates int32) int32 {
	var x index.Index
	x.Attach(image)
	return int32(x.ListLength(int(k), int(round), int(candidates)))
}

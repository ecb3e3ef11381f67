package exports

import (
	"structs"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/index"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

// fileParts describes a file, which is a directory, records and a checksum.
type fileParts struct {
	_           structs.HostLayout
	recordsFrom float64
	recordsTo   float64
	recordBytes float64
	byteLength  float64
	imageBytes  float64
	// directory is the address of one that has been written.
	directory bytesAddress
}

func (parts *fileParts) set(file *index.File) {
	from, to, recordBytes := file.Parts()
	parts.recordsFrom = float64(from)
	parts.recordsTo = float64(to)
	parts.recordBytes = float64(recordBytes)
	parts.byteLength = float64(file.Length())
	parts.imageBytes = float64(file.ImageBytes())
}

// checkIndexFile reads a header, and builds a reader in its scratch memory.
//
//go:wasmexport checkIndexFile
func checkIndexFile(r *report, scratch unsafe.Pointer, scratchBytes uint32, parts *fileParts, header *byte, fileBytes float64) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	readers := arena.Take[index.Reader](&a, 1)
	if a.Exhausted() {
		return r.statusWithScratch(fault.Fault{Cause: fault.Memory}, &a)
	}
	f := readers[0].Check(bytesAt(header, int32(min(int(fileBytes), index.HeaderBytes))), int(fileBytes))
	if !f.Failed() {
		parts.set(&readers[0].File)
	}
	return r.statusWithScratch(f, &a)
}

// startReading makes an empty index in image, which must have the size that checkIndexFile gave.
//
//go:wasmexport startReading
func startReading(reader unsafe.Pointer, image, directory *byte, directoryBytes int32, seed uint32) {
	r := (*index.Reader)(reader)
	a := arena.Over(unsafe.Pointer(image), r.ImageBytes())
	r.Start(bytesAt(directory, directoryBytes), seed, &a)
}

//go:wasmexport readRecords
func readRecords(reader unsafe.Pointer, records *byte, length int32) {
	(*index.Reader)(reader).Read(bytesAt(records, length))
}

//go:wasmexport finishReading
func finishReading(r *report, reader unsafe.Pointer, rest *byte, length int32) fault.Cause {
	return r.status((*index.Reader)(reader).Finish(bytesAt(rest, length)))
}

// startWriting builds a writer in its scratch memory.
//
//go:wasmexport startWriting
func startWriting(r *report, scratch unsafe.Pointer, scratchBytes uint32, parts *fileParts, image unsafe.Pointer) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	writers := arena.Take[index.Writer](&a, 1)
	if a.Exhausted() {
		return r.statusWithScratch(fault.Fault{Cause: fault.Memory}, &a)
	}
	f := writers[0].Start(image, &a)
	if !f.Failed() {
		parts.set(&writers[0].File)
		parts.directory = bytesAddress(toFloat(raw.Start(writers[0].Directory)))
	}
	return r.statusWithScratch(f, &a)
}

//go:wasmexport writeRecords
func writeRecords(writer unsafe.Pointer, records *byte, length int32) {
	(*index.Writer)(writer).Write(bytesAt(records, length))
}

//go:wasmexport finishWriting
func finishWriting(writer unsafe.Pointer, rest *byte, length int32) {
	(*index.Writer)(writer).Finish(bytesAt(rest, length))
}

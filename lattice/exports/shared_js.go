package exports

import (
	"structs"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

// report has the details of a status.
type report struct {
	_ structs.HostLayout
	// index is the position at fault, for the causes that have one.
	index float64
	// scratchBytes is how much scratch memory the export asked for.
	scratchBytes float64
}

// status returns the status for f, and records its details.
func (r *report) status(f fault.Fault) fault.Cause {
	if f.Failed() {
		r.index = float64(f.Index)
	}
	return f.Cause
}

// statusWithScratch is status for an export that took its scratch memory from a.
func (r *report) statusWithScratch(f fault.Fault, a *arena.Arena) fault.Cause {
	r.scratchBytes = float64(a.Used())
	return r.status(f)
}

// floatsAddress and bytesAddress are where an array starts, as a field of a result.
type (
	floatsAddress float64
	bytesAddress  float64
)

func addressOf(values []float64) floatsAddress { return floatsAddress(toFloat(raw.Start(values))) }

func toFloat(address unsafe.Pointer) float64 { return float64(int64(uintptr(address))) }

// floatsAt, bytesAt and uint32sAt are unsafe.Slice, without its call to the runtime to check for overflow.
func floatsAt(start *float64, length int32) []float64 {
	return (*[1 << 28]float64)(unsafe.Pointer(start))[:length:length]
}

func bytesAt(start *byte, length int32) []byte {
	return (*[1 << 30]byte)(unsafe.Pointer(start))[:length:length]
}

func uint32sAt(start *byte, length int32) []uint32 {
	return (*[1 << 30]uint32)(unsafe.Pointer(start))[:length:length]
}

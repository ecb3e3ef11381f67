// Package fault is the errors of code that may not allocate.
package fault

// A Fault has a cause in its low four bits, and above them the index of the
// element at fault. The WebAssembly module returns faults as they are, so
// js/src/faults.ts has the same causes.
type Fault int64

// The causes.
const (
	None        Fault = iota
	Memory            // the arena is short
	Argument          // a setting is not allowed
	Value             // a number is not finite, or is too large
	Coefficient       // a result would reach 2^53
	Magic             // stored bytes are not of this format
	Version           // or are of an unknown version
	Header            // or have a damaged header
	Size              // or are too few or too many
	Span              // the times span less than a period
	Work              // the work would be unreasonable
	Zero              // a vector has no direction

	causeBits = 4
)

// At adds index to f's own.
func (f Fault) At(index int) Fault { return f + Fault(index)<<causeBits }

// Cause returns f without its index.
func (f Fault) Cause() Fault { return f & (1<<causeBits - 1) }

// Index returns the index of the element at fault.
func (f Fault) Index() int { return int(f >> causeBits) }

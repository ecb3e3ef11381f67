// Package fault is the error type of the internal packages. They may not allocate, so they
// cannot return Go errors. The Go API and the npm package each turn a [Fault] into a message.
package fault

// Cause is why a call failed. The WebAssembly exports return it as their status.
type Cause int32

// The causes.
const (
	None        Cause = iota
	Memory            // the arena is too small
	Argument          // a setting is not allowed
	Value             // a number is not finite, or is too large
	Overflow          // an integer in the result would reach 2^53
	Magic             // stored bytes do not start as their format does
	Version           // stored bytes are of an unknown version
	Header            // stored bytes have a damaged header
	ShortHeader       // stored bytes end inside their header
	Size              // stored bytes are more or fewer than their header says
	Checksum          // stored bytes do not match their checksum
	Contents          // stored bytes match their checksum, but hold something that no writer writes
	Missing           // an index has no vector with this id
	Span              // the times span less than one period
	TooMuchWork       // the call would take unreasonably long
	ZeroVector        // a vector has no direction
)

// Fault is the outcome of a call. The zero value means success.
type Fault struct {
	Cause Cause
	// Index is the position of the number, vector or byte at fault, if the cause has one.
	Index int
}

// At returns the fault that has this cause at a position.
func (c Cause) At(index int) Fault { return Fault{c, index} }

// Failed reports whether the call failed.
func (f Fault) Failed() bool { return f.Cause != None }

// Offset converts a position in part of a slice to one in the whole, given where the part starts.
func (f Fault) Offset(start int) Fault { return Fault{f.Cause, f.Index + start} }

// Package exports is the functions that the WebAssembly module offers to JavaScript. It has no Go
// API: the module's main package imports it only so that these functions are linked.
//
// JavaScript owns the memory, and passes addresses and lengths. The exports follow these rules:
//
//   - An export that can fail returns a fault.Cause as its status, and its first argument is a report,
//     in which it leaves the details.
//   - An export that needs scratch memory takes an address and a size next. If that is too little,
//     it returns fault.Memory, and the report says how much to try.
//   - Any other result is written to an array, or to a struct whose fields are all float64s. An export
//     that cannot fail needs no report, and may return its one result.
//
// Each file NAME_js.go is one of the modules into which the build splits the package, except shared_js.go.
// A file NAME_PART_js.go is more of the same module.
// After a change here, run `go generate ./lattice/exports` to update the TypeScript that describes it.
package exports

//go:generate go run ./gen

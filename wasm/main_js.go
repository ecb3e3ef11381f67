// This is the main package of the WebAssembly module. It only links package exports.
// prune/ then removes the Go runtime from the result, and with it this main function.
package main

import _ "github.com/coxeter-lattice/coxeter/lattice/exports"

func main() {}

package main

import "runtime"

//go:wasmexport job
func job() { runtime.GC() }

func main() {}

package main

import "unsafe"

//go:wasmexport job
func job(f unsafe.Pointer) int32 { return (*(*func() int32)(f))() }

func main() {}

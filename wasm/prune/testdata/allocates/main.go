package main

//go:noinline
func grow(n int32) []int32 { return make([]int32, n) }

//go:wasmexport job
func job(n int32) int32 { return grow(n)[0] }

func main() {}

package main

var primes = [...]int32{2, 3, 5, 7}

//go:noinline
func lookUp(i int32) int32 { return primes[i&3] }

//go:wasmexport job
func job(i int32) int32 { return lookUp(i) }

func main() {}

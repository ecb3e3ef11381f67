package main

//go:noinline
func count(n int32) int32 {
	if n == 0 {
		return 0
	}
	return count(n-1) + 1
}

//go:wasmexport job
func job(n int32) int32 { return count(n) }

func main() {}

package main

import "errors"

var errNegative = errors.New("negative")

//go:noinline
func check(n int32) error {
	if n < 0 {
		return errNegative
	}
	return nil
}

//go:wasmexport job
func job(n int32) bool { return check(n) == nil }

func main() {}

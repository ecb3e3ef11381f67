package main

import (
	"os"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestGeneratedFileIsCurrent(t *testing.T) {
	want, err := source()
	require.NoError(t, err)
	got, err := os.ReadFile("../networks.go")
	require.NoError(t, err)
	require.Equal(t, string(want), string(got), "run go generate ./...")
}

// A network that sorts every input of zeros and ones sorts every input.
func TestNetworksSort(t *testing.T) {
	for _, n := range []int{4, 8, 12, 16} {
		network := merges(n, 1)
		for input := range 1 << n {
			rows := input
			for _, c := range network {
				if rows>>c.low&1 > rows>>c.high&1 {
					rows ^= 1<<c.low | 1<<c.high
				}
			}
			if sorted := rows+rows&-rows == 1<<n || rows == 0; !sorted {
				require.Fail(t, "not sorted", "%d rows, input %b", n, input)
			}
		}
	}
}

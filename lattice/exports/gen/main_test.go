package main

import (
	"os"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestGeneratedFileIsCurrent(t *testing.T) {
	t.Chdir("..")
	got, err := os.ReadFile(target)
	require.NoError(t, err)
	require.Equal(t, source(), string(got), "run go generate ./...")
}

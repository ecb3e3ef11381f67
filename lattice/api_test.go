package lattice

import (
	"flag"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

var update = flag.Bool("update", false, "rewrite the pinned files of testdata/")

// exportedDeclarations returns the package's API as sorted source, without comments or bodies.
func exportedDeclarations(t *testing.T) (declarations []string) {
	t.Helper()
	paths, err := filepath.Glob("*.go")
	require.NoError(t, err)
	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		require.NoError(t, err)
		ast.FileExports(file)
		for _, declaration := range file.Decls {
			if function, ok := declaration.(*ast.FuncDecl); ok {
				function.Body = nil
			}
			var text strings.Builder
			require.NoError(t, format.Node(&text, token.NewFileSet(), declaration))
			declarations = append(declarations, text.String())
		}
	}
	slices.Sort(declarations)
	return declarations
}

func TestPublicAPIIsPinned(t *testing.T) {
	got := strings.Join(exportedDeclarations(t), "\n") + "\n"
	if *update {
		require.NoError(t, os.WriteFile("testdata/api.txt", []byte(got), 0o600))
	}
	want, err := os.ReadFile("testdata/api.txt")
	require.NoError(t, err)
	require.Equal(t, string(want), got, "if the change is meant, run: make update")
}

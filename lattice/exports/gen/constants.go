package main

// This file writes the constants that cross the boundary: the enums, and the limits.

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"log"
	"slices"
)

// enums are the types whose constants cross the boundary.
var enums = []struct {
	name, goType string
	packages     []string
}{
	{"Status", "Cause", []string{"fault"}},
	{"AlgorithmCode", "Algorithm", []string{"engine", "paper"}},
	{"CoordinatesCode", "Coordinates", []string{"engine"}},
	{"MetricCode", "Metric", []string{"index"}},
}

// scopeOf returns the declarations of an internal package.
func scopeOf(packageName string) *types.Scope {
	positions := token.NewFileSet()
	// The constants depend on no import, so the errors from missing imports do not matter.
	config := types.Config{Error: func(error) {}}
	checked, _ := config.Check(packageName, positions, parseFiles(positions, "../internal/"+packageName+"/*.go"), nil)
	return checked.Scope()
}

// enumMembers returns a line for each constant of a type in an internal package, in the order of the source.
func enumMembers(packageName, goType string) (lines string) {
	scope := scopeOf(packageName)
	var found []*types.Const
	for _, name := range scope.Names() {
		if c, ok := scope.Lookup(name).(*types.Const); ok && c.Type().String() == packageName+"."+goType {
			found = append(found, c)
		}
	}
	slices.SortFunc(found, func(a, b *types.Const) int { return int(a.Pos() - b.Pos()) })
	for _, c := range found {
		lines += fmt.Sprintf("  %s = %s,\n", lowerFirst(c.Name()), c.Val())
	}
	return lines
}

func enumsText() (text string) {
	for _, enum := range enums {
		text += "\nexport enum " + enum.name + " {\n"
		for _, packageName := range enum.packages {
			text += enumMembers(packageName, enum.goType)
		}
		text += "}\n"
	}
	return text
}

// valueOf returns the value of an expression such as engine.MaxSize.
func valueOf(expression ast.Expr) float64 {
	if selector, ok := expression.(*ast.SelectorExpr); ok {
		c, ok := scopeOf(types.ExprString(selector.X)).Lookup(selector.Sel.Name).(*types.Const)
		if ok && c.Val().Kind() != constant.Unknown {
			value, _ := constant.Float64Val(c.Val())
			return value
		}
	}
	log.Fatalf("%s must be an internal package's constant that depends on no import", types.ExprString(expression))
	return 0
}

// limitsText returns a TypeScript constant for each constant of limits.go.
func limitsText() (text string) {
	ast.Inspect(parseFiles(token.NewFileSet(), "limits.go")[0], func(node ast.Node) bool {
		if spec, ok := node.(*ast.ValueSpec); ok {
			text += fmt.Sprintf("export const %s = %.12g;\n", constantCase(spec.Names[0].Name), valueOf(spec.Values[0]))
		}
		return true
	})
	return text
}

// Gen writes the TypeScript view of package exports: its modules, functions and structs, the codes that they
// take and return, and its limits. TypeScript then checks every call against Go. Gen runs in that package's folder.
package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"log"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const banner = "// Code generated from lattice/exports by its gen/main.go. DO NOT EDIT.\n"

var typeScriptTypes = map[string]string{
	"bool":           "0 | 1",
	"int32":          "number",
	"uint32":         "number",
	"float64":        "number",
	"*float64":       "Floats",
	"floatsAddress":  "Floats",
	"bytesAddress":   "Bytes",
	"*byte":          "Bytes",
	"unsafe.Pointer": "Opaque",
	"fault.Cause":    "Status",
}

func upperFirst(name string) string { return strings.ToUpper(name[:1]) + name[1:] }
func lowerFirst(name string) string { return strings.ToLower(name[:1]) + name[1:] }

func constantCase(name string) string {
	return strings.ToUpper(regexp.MustCompile(`([a-z])([A-Z])`).ReplaceAllString(name, "${1}_$2"))
}

func typeScriptType(goType ast.Expr) string {
	name := types.ExprString(goType)
	if known, ok := typeScriptTypes[name]; ok {
		return known
	}
	// If this is no pointer to one of the package's structs, tsc refuses the output.
	return "Struct<" + upperFirst(strings.TrimPrefix(name, "*")) + ">"
}

// docComment returns a Go comment as one line of JSDoc, or nothing.
func docComment(doc *ast.CommentGroup, indent string) string {
	text := strings.Join(strings.Fields(doc.Text()), " ")
	if text == "" {
		return ""
	}
	return indent + "/** " + text + " */\n"
}

// parseFiles parses the files that match a pattern, except tests.
func parseFiles(positions *token.FileSet, pattern string) (files []*ast.File) {
	paths, _ := filepath.Glob(pattern) // fails only for a malformed pattern
	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(positions, path, nil, parser.ParseComments)
		if err != nil {
			log.Fatal(err)
		}
		files = append(files, file)
	}
	return files
}

// structText returns an interface for a struct, and how to read it from memory.
func structText(name string, doc *ast.CommentGroup, fields []*ast.Field) string {
	var members string
	var reads []string
	for _, field := range fields {
		for _, fieldName := range field.Names {
			if fieldName.Name == "_" {
				continue
			}
			if goType := types.ExprString(field.Type); goType != "float64" && !strings.HasSuffix(goType, "Address") {
				log.Fatalf("%s.%s must be a float64, not %s", name, fieldName, goType)
			}
			members += fmt.Sprintf("%s  %s: %s;\n", docComment(field.Doc, "  "), fieldName, typeScriptType(field.Type))
			read := fmt.Sprintf("%s: floats[at + %d] as %s", fieldName, len(reads), typeScriptType(field.Type))
			reads = append(reads, read)
		}
	}
	return fmt.Sprintf("\n%sexport interface %s {\n%s}\nexport const %s: Layout<%[2]s> = { length: %[5]d, read: (floats, at) => ({ %[6]s }) };\n",
		docComment(doc, ""), upperFirst(name), members, constantCase(name), len(reads), strings.Join(reads, ", "))
}

func methodText(name string, function *ast.FuncDecl) string {
	var parameters []string
	for _, field := range function.Type.Params.List {
		for _, parameter := range field.Names {
			parameters = append(parameters, parameter.Name+": "+typeScriptType(field.Type))
		}
	}
	result := "void"
	if function.Type.Results != nil {
		result = typeScriptType(function.Type.Results.List[0].Type)
	}
	return fmt.Sprintf("%s  %s(%s): %s;\n", docComment(function.Doc, "  "), name, strings.Join(parameters, ", "), result)
}

// exportName returns the name in a function's go:wasmexport directive, or nothing.
func exportName(function *ast.FuncDecl) string {
	if function.Doc != nil {
		for _, comment := range function.Doc.List {
			if name, ok := strings.CutPrefix(comment.Text, "//go:wasmexport "); ok {
				return name
			}
		}
	}
	return ""
}

// sources returns the text of each generated file, by its path.
func sources() map[string]string {
	text := `import type { Bytes, Floats, Layout, Opaque, Struct } from "./addresses.js";` + "\n" + enumsText()
	declarations := `// js/embed.ts writes the code of these modules when the package is built.
import type * as Exports from "./exports.js";
import type { WasmModule } from "./module.js";

`
	var modules string
	byModule := declarationsByModule()
	for _, module := range slices.Sorted(maps.Keys(byModule)) {
		var methods string
		var names []string
		for _, declaration := range byModule[module] {
			switch d := declaration.(type) {
			case *ast.GenDecl:
				if spec, ok := d.Specs[0].(*ast.TypeSpec); ok {
					if structType, ok := spec.Type.(*ast.StructType); ok {
						text += structText(spec.Name.Name, d.Doc, structType.Fields.List)
					}
				}
			case *ast.FuncDecl:
				if name := exportName(d); name != "" {
					methods += methodText(name, d)
					names = append(names, `"`+name+`"`)
				}
			}
		}
		if methods != "" {
			text += fmt.Sprintf("\nexport interface %sExports {\n%s}\n", upperFirst(module), methods)
			modules += fmt.Sprintf("  %s: [%s],\n", module, strings.Join(names, ", "))
			declarations += fmt.Sprintf("export const %sModule: WasmModule<Exports.%sExports>;\n", module, upperFirst(module))
		}
	}
	text += "\n/** The exports of each module, for the build. */\nexport const MODULE_EXPORTS = {\n" + modules + "};\n"
	return map[string]string{
		"../../js/src/wasm/exports.ts":   banner + text,
		"../../js/src/wasm/modules.d.ts": banner + declarations,
		"../../js/src/limits.ts":         banner + limitsText(),
	}
}

func main() {
	for path, text := range sources() {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			log.Fatal(err)
		}
	}
}

// declarationsByModule groups the files by their names, up to the first underscore.
func declarationsByModule() map[string][]ast.Decl {
	byModule := map[string][]ast.Decl{}
	positions := token.NewFileSet()
	for _, file := range parseFiles(positions, "*_js.go") {
		module, _, _ := strings.Cut(positions.File(file.Pos()).Name(), "_")
		byModule[module] = append(byModule[module], file.Decls...)
	}
	return byModule
}

// Command headercheck reports each if and switch whose header changes state,
// which a reader who scans the conditions would miss. A header may declare
// variables, and may assign to err.
//
// Usage:
//
//	headercheck FILE...
package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"log"
	"os"
	"slices"
)

func main() {
	log.SetFlags(0)
	files, found := token.NewFileSet(), false
	for _, path := range os.Args[1:] {
		file, err := parser.ParseFile(files, path, nil, parser.SkipObjectResolution)
		if err != nil {
			log.Fatal(err)
		}
		for _, header := range offendingHeaders(file) {
			fmt.Printf("%s: this header changes state; give the statement a line of its own\n", files.Position(header.Pos()))
			found = true
		}
	}
	if found {
		os.Exit(1)
	}
}

func offendingHeaders(file *ast.File) (headers []ast.Stmt) {
	for node := range ast.Preorder(file) {
		var header ast.Stmt
		switch node := node.(type) {
		case *ast.IfStmt:
			header = node.Init
		case *ast.SwitchStmt:
			header = node.Init
		case *ast.TypeSwitchStmt:
			header = node.Init
		}
		if header != nil && changesState(header) {
			headers = append(headers, header)
		}
	}
	return headers
}

// changesState counts a bare call as a change, since it is made for nothing else.
func changesState(header ast.Stmt) bool {
	assignment, ok := header.(*ast.AssignStmt)
	if !ok {
		return true
	}
	return assignment.Tok != token.DEFINE && slices.ContainsFunc(assignment.Lhs, func(target ast.Expr) bool {
		name, ok := target.(*ast.Ident)
		return !ok || name.Name != "err" && name.Name != "_"
	})
}

package main

import (
	"go/parser"
	"go/token"
	"testing"
)

func TestOnlyHeadersThatChangeStateAreReported(t *testing.T) {
	for statement, want := range map[string]int{
		"if x > 0 {}":                     0,
		"if x, err := f(); err != nil {}": 0,
		"if _, err = f(); err != nil {}":  0,
		"switch x := f(); x {}":           0,
		"if x++; x > 0 {}":                1,
		"if x += 2; x > 0 {}":             1,
		"if x, err = f(); err != nil {}":  1,
		"if a.err = f(); a.err != nil {}": 1,
		"if x {} else if f(); y {}":       1,
		"if <-done; x {}":                 1,
		"switch exact = true; {}":         1,
		"switch f(); x.(type) {}":         1,
	} {
		file, err := parser.ParseFile(token.NewFileSet(), "", "package p; func f() {"+statement+"}", 0)
		if err != nil {
			t.Fatal(err)
		}
		if got := len(offendingHeaders(file)); got != want {
			t.Errorf("%s: %d reports, want %d", statement, got, want)
		}
	}
}

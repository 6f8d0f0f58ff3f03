// Package migrations holds the database schema as goose migrations. A file
// that has been released is never edited: a change is a new file.
package migrations

import "embed"

// Files are the migrations, numbered in the order in which they run.
//
//go:embed *.sql
var Files embed.FS

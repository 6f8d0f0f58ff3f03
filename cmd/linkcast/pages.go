package main

import (
	"errors"

	"github.com/linkcast/linkcast/client"
)

// maxPage is the most rows that the API gives for a limit.
const maxPage = 1000

// listFlags say how much of a list is wanted. With neither, the server decides. Embed them with `embed:""`.
type listFlags struct {
	Limit *int `group:"Output" short:"n" xor:"rows" placeholder:"N" help:"How many rows to print (default: 20)."`
	All   bool `group:"Output" xor:"rows" help:"Print every row."`
}

// Validate is called by kong.
func (f listFlags) Validate() error {
	if f.Limit != nil && *f.Limit < 1 {
		return errors.New("--limit must be at least 1; --all prints every row")
	}
	return nil
}

// page is the part of a list that one request asks for.
type page struct {
	limit  int
	all    bool
	cursor string
}

// fetchPages follows a list until it has the rows that are wanted. Fetch returns a page and the cursor of the next.
// A list that is asked for without a limit ends with its first page, unless it is to be whole.
func fetchPages[Page any](f listFlags, fetch func(page) (Page, *string, error)) (pages []Page, err error) {
	var left int
	if f.Limit != nil {
		left = *f.Limit
	}
	for p := (page{all: f.All}); ; {
		p.limit = min(left, maxPage)
		fetched, next, err := fetch(p)
		if err != nil {
			return nil, err
		}
		pages, left = append(pages, fetched), left-p.limit
		if next == nil || left == 0 && !f.All {
			return pages, nil
		}
		p.cursor = *next
	}
}

// fetchList is fetchPages that joins the pages. Parts returns where a page keeps its rows and the cursor of the next.
func fetchList[List, Row any](f listFlags, fetch func(page) (List, error), parts func(*List) (*[]Row, *string)) (whole List, err error) {
	pages, err := fetchPages(f, func(p page) (List, *string, error) {
		list, err := fetch(p)
		_, next := parts(&list)
		return list, next, err
	})
	if err != nil {
		return whole, err
	}
	all := []Row{}
	for i := range pages {
		rows, _ := parts(&pages[i])
		all = append(all, *rows...)
	}
	whole = pages[len(pages)-1]
	rows, _ := parts(&whole)
	*rows = all
	return whole, nil
}

// printCSVList prints nothing unless all the pages have come.
func printCSVList(con *console, f listFlags, fetch func(page) (client.CSV, error)) error {
	pages, err := fetchPages(f, func(p page) (client.CSV, *string, error) {
		list, err := fetch(p)
		return list, list.Next, err
	})
	printCSV(con, pages...)
	return err
}

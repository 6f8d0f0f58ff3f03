package web_test

import (
	"net/http"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/linkcast/linkcast/internal/servertest"
)

func TestAWorkbookIsImportedFromTheSheetThatIsOffered(t *testing.T) {
	t.Parallel()
	p := open(t, servertest.Start(t).URL, "", http.StatusUnprocessableEntity)
	book := excelize.NewFile()
	for _, sheet := range []string{"Calls & mail", "Visits"} {
		_, err := book.NewSheet(sheet)
		p.must(err)
		p.must(book.SetSheetRow(sheet, "A1", &[]string{"from", "to", "date"}))
		p.must(book.SetSheetRow(sheet, "A2", &[]string{"a", "b", "2026-03-02"}))
		p.must(book.SetSheetRow(sheet, "A3", &[]string{"b", "c", "2026-03-03"}))
	}
	content, err := book.WriteToBuffer()
	p.must(err)
	p.choose("contacts.xlsx", content.String())
	p.click("button", "Read sheet 2")
	p.see(".reading", "xlsx, header on line 1")
	p.click("button", "Import 2 days")
	p.see("h1", "contacts")
}

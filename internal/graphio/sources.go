package graphio

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/celltext"
	"github.com/linkcast/linkcast/internal/graphio/decode"
	"github.com/linkcast/linkcast/internal/phrase"
)

// Source is a named file that is opened once, when its turn comes.
type Source struct {
	Name string
	Open func() (io.ReadCloser, error)
}

// ReaderSource returns a source that reads r and does not close it.
func ReaderSource(name string, r io.Reader) Source {
	return Source{Name: name, Open: func() (io.ReadCloser, error) { return keepOpen(r), nil }}
}

// keepOpen is io.NopCloser, but content that can be read in place stays so.
func keepOpen(r io.Reader) io.ReadCloser {
	if content, ok := decode.InPlace(r); ok {
		return inPlace{content}
	}
	return io.NopCloser(r)
}

type inPlace struct{ *io.SectionReader }

func (inPlace) Close() error { return nil }

func fileSource(path string) Source {
	return Source{Name: path, Open: func() (io.ReadCloser, error) { return os.Open(path) }}
}

func (s Source) use(read func(io.Reader) error) error {
	r, err := s.Open()
	if err != nil {
		return err
	}
	defer r.Close()
	return inFile(s.Name, read(r))
}

var (
	compressedSuffix = regexp.MustCompile(`(?i)\.(gz|gzip|bz2|zst|xz)$`)
	embeddingSuffix  = regexp.MustCompile(`(?i)\.(inf_coord|embedding\.json)$`)
	extension        = regexp.MustCompile(`(\.(snappy|gz|zstd))?\.parquet$|\.[A-Za-z][A-Za-z0-9_]{0,7}$`)
	// nonData matches files that stand beside data: notes, what editors and
	// systems leave, KONECT's metadata, Spark's markers, and Mercator's other output.
	nonData = regexp.MustCompile(`(?i)^(~\$|readme|licen[cs]e|meta\.|ent\.|thumbs\.db$|desktop\.ini$|(md5|sha\d+)sums|_success$|_(common_)?metadata$|_(started|committed)_)|(~|\.(md|bak|md5|sha256|pdf|png|py|sh|ipynb|inf_\w+|obs_\w+))$`)
)

func isNonData(name string) bool { return nonData.MatchString(name) && !isEmbedding(name) }

func isEmbedding(name string) bool {
	return embeddingSuffix.MatchString(compressedSuffix.ReplaceAllString(name, ""))
}

// stem returns a file's name without its folder and extensions.
func stem(path string) string {
	if path == "" {
		return ""
	}
	name := compressedSuffix.ReplaceAllString(filepath.Base(path), "")
	if isEmbedding(name) {
		return embeddingSuffix.ReplaceAllString(name, "")
	}
	return extension.ReplaceAllString(name, "")
}

// Sources returns the files named and the data files of the folders named, with
// notes on what was passed over. The path "-" is standard input.
func Sources(paths []string) (sources []Source, notes []string, err error) {
	var skipped []string
	for _, path := range paths {
		if path == "-" {
			sources = append(sources, ReaderSource("stdin", os.Stdin))
			continue
		}
		info, err := os.Stat(path)
		if err != nil {
			return nil, nil, err
		}
		if !info.IsDir() {
			sources = append(sources, fileSource(filepath.Clean(path)))
			continue
		}
		entries, err := os.ReadDir(path)
		if err != nil {
			return nil, nil, err
		}
		for _, entry := range entries {
			switch name := entry.Name(); {
			case strings.HasPrefix(name, "."):
			case entry.IsDir() || isNonData(name):
				skipped = append(skipped, strconv.Quote(name))
			default:
				sources = append(sources, fileSource(filepath.Join(path, name)))
			}
		}
	}
	if len(skipped) > 0 {
		notes = append(notes, "passed over in the folder: "+phrase.List(skipped))
	}
	if len(sources) > 0 && !slices.ContainsFunc(sources, func(s Source) bool { return isEmbedding(s.Name) }) {
		beside := pairingName(sources[0].Name) + ".inf_coord"
		if _, err := os.Stat(beside); err == nil {
			notes = append(notes, fmt.Sprintf("%q was not used; name the embedding files too, or their folder", beside))
		}
	}
	return sources, notes, nil
}

// edgeFile is a file of edges, with its embedding's file if it has one.
type edgeFile struct {
	Source
	embedding *Source
	pieces    []string // of its name, to sort by
}

func pairingName(path string) string { return filepath.Join(filepath.Dir(path), stem(path)) }

// pairSources puts the files of edges in order, and gives each its embedding.
func pairSources(sources []Source) ([]edgeFile, error) {
	var tables []edgeFile
	for _, s := range sources {
		if !isEmbedding(s.Name) {
			tables = append(tables, edgeFile{Source: s, pieces: digitsOrNot.FindAllString(strings.ToLower(pairingName(s.Name)), -1)})
		}
	}
	slices.SortStableFunc(tables, func(a, b edgeFile) int {
		return cmp.Or(slices.CompareFunc(a.pieces, b.pieces, compareNaturally), strings.Compare(a.Name, b.Name))
	})
	byName, seen := map[string]*edgeFile{}, map[string]string{}
	for i, t := range tables {
		plain := compressedSuffix.ReplaceAllString(t.Name, "")
		if twin := seen[plain]; twin != "" {
			return nil, fault.New(fault.Invalid, "repeated_file", "%q and %q seem to be one file twice; keep one", twin, t.Name)
		}
		seen[plain] = t.Name
		// week1.csv goes with week1.inf_coord or week1.csv.inf_coord.
		byName[pairingName(t.Name)], byName[filepath.Clean(plain)] = &tables[i], &tables[i]
	}
	for _, s := range sources {
		if !isEmbedding(s.Name) {
			continue
		}
		t := byName[pairingName(s.Name)]
		if t == nil || t.embedding != nil {
			return nil, inFile(s.Name, fault.New(fault.Invalid, "unpaired_embedding", "this embedding has no edge list of its own; give one of the same name, such as %q", stem(s.Name)+".edge"))
		}
		t.embedding = &s
	}
	if len(tables) == 0 {
		return nil, fault.New(fault.Invalid, "no_edges", "there is no file of edges to read")
	}
	return tables, nil
}

var digitsOrNot = regexp.MustCompile(`\d+|\D+`)

// compareNaturally orders pieces of names as people do: 2 before 10.
func compareNaturally(a, b string) int {
	if !celltext.IsDigit(a[0]) || !celltext.IsDigit(b[0]) {
		return strings.Compare(a, b)
	}
	a, b = strings.TrimLeft(a, "0"), strings.TrimLeft(b, "0")
	return cmp.Or(cmp.Compare(len(a), len(b)), strings.Compare(a, b))
}

package api_test

import (
	"fmt"
	"maps"
	"strconv"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/servertest"
)

// nestedColumns are the objects of an answer whose fields are columns of its table, each with the prefix of their names.
var nestedColumns = map[string]string{"terms": "", "parameters": "", "score": "", "weight": "weight_", "outcome": "outcome_"}

// flatten adds the values of a JSON object to cells, as CSV spells them.
func flatten(object map[string]any, prefix string, cells map[string]string) {
	for name, value := range object {
		switch value := value.(type) {
		case map[string]any:
			if inner, found := nestedColumns[name]; found {
				flatten(value, inner, cells)
			}
		case float64:
			cells[prefix+name] = strconv.FormatFloat(value, 'g', -1, 64)
		case string, bool:
			cells[prefix+name] = fmt.Sprint(value)
		}
	}
}

func TestEveryTableAgreesWithItsJSON(t *testing.T) {
	t.Parallel()
	s := start(t)
	const net = "/v1/networks/net"
	s.Do("PUT", net, `{"directed":true,"weighted":true}`).Want(201)
	oddIDs := strings.NewReplacer(`"n1"`, `"007"`, `"n2"`, `"a,\"b\"\n"`, `"n3"`, `"1e5"`)
	for _, snapshot := range servertest.SmallSeries(5, 4) {
		s.Load("net", oddIDs.Replace(snapshot))
	}
	s.Do("PUT", net+"/watch", `{"pairs":[["007","1e5"]]}`).Want(200)

	for list, field := range map[string]string{
		"/v1/networks?": "networks", net + "/snapshots?": "snapshots", net + "/snapshots/4/embedding?": "nodes", net + "/watch?": "results",
		net + "/top?kind=any&node=007&horizon=3&all=true&": "results", net + "/top?kind=ending&as_of=3&min_probability=0.01&limit=2&": "results",
		net + "/nodes?all=true&": "nodes", net + "/nodes?sort=growing&as_of=3&limit=2&": "nodes",
		net + "/snapshots/4/unexpected?all=true&": "results", net + "/snapshots/4/unexpected?kind=ended&limit=1&": "results",
	} {
		document := servertest.Decode[map[string]any](s.Get(list).Want(200))
		items, table := document[field].([]any), records(t, s.Get(list+"format=csv").Want(200).Body)
		if len(items) == 0 || len(table) != len(items) {
			t.Fatalf("%s has %d rows as JSON and %d as CSV", list, len(items), len(table))
		}
		head := map[string]string{"truncated": strconv.FormatBool(document["next"] != nil)}
		flatten(document, "", head)
		for i, row := range table {
			want := maps.Clone(head)
			flatten(items[i].(map[string]any), "", want)
			maps.DeleteFunc(want, func(column, _ string) bool { _, found := row[column]; return !found })
			maps.DeleteFunc(row, func(column, _ string) bool { _, found := want[column]; return !found })
			expect(t, fmt.Sprint(list, " row ", i), row, want)
			expect(t, list+" has columns in common", len(row) >= 5, true)
		}
		if document["next"] != nil {
			expect(t, list+" says that it is cut short", table[0]["truncated"], "true")
		}
	}
}

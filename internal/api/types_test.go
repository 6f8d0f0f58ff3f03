package api_test

import (
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/linkcast/linkcast/client"
)

// answerTypes gives the Go type of each operation's JSON answer, and requestTypes that of its JSON body.
var (
	answerTypes = map[string]reflect.Type{
		"listNetworks":      reflect.TypeFor[client.NetworkList](),
		"putNetwork":        reflect.TypeFor[client.Network](),
		"patchNetwork":      reflect.TypeFor[client.Network](),
		"retry":             reflect.TypeFor[client.Network](),
		"getNetwork":        reflect.TypeFor[client.Network](),
		"postSnapshot":      reflect.TypeFor[client.Report](),
		"listSnapshots":     reflect.TypeFor[client.ReportPage](),
		"importFiles":       reflect.TypeFor[client.Import](),
		"getSnapshot":       reflect.TypeFor[client.Report](),
		"getEdges":          reflect.TypeFor[client.Graph](),
		"getEmbedding":      reflect.TypeFor[client.Embedding](),
		"getProbability":    reflect.TypeFor[client.Forecast](),
		"postProbabilities": reflect.TypeFor[client.Batch](),
		"getTop":            reflect.TypeFor[client.Ranking](),
		"getPair":           reflect.TypeFor[client.PairHistory](),
		"searchNodes":       reflect.TypeFor[client.NodeList](),
		"getNode":           reflect.TypeFor[client.NodeForecast](),
		"getOutlook":        reflect.TypeFor[client.Outlook](),
		"getUnexpected":     reflect.TypeFor[client.Unexpected](),
		"getCalibration":    reflect.TypeFor[client.Calibration](),
		"getWatchList":      reflect.TypeFor[client.WatchList](),
		"putWatchList":      reflect.TypeFor[client.WatchList](),
		"getHealth":         reflect.TypeFor[client.Health](),
		"getReadiness":      reflect.TypeFor[client.Health](),
	}
	requestTypes = map[string]reflect.Type{
		"putNetwork":   reflect.TypeFor[client.SettingsRequest](),
		"patchNetwork": reflect.TypeFor[client.SettingsRequest](),
		"postSnapshot": reflect.TypeFor[client.Snapshot](),
	}
)

func TestWireTypesAreAsSpecified(t *testing.T) {
	t.Parallel()
	doc := specification()
	matchSchema(t, "Problem", reflect.TypeFor[client.Problem](), doc.Components.Schemas["Problem"].Value)
	for _, item := range doc.Paths.Map() {
		for _, operation := range item.Operations() {
			id := operation.OperationID
			for _, response := range operation.Responses.Map() {
				if media := response.Value.Content["application/json"]; media != nil && id != "getSpecification" {
					matchSchema(t, id, answerTypes[id], media.Schema.Value)
				}
			}
			if goType := requestTypes[id]; goType != nil {
				matchSchema(t, id+" request", goType, operation.RequestBody.Value.Content["application/json"].Schema.Value)
			}
		}
	}
}

func matchSchema(t *testing.T, place string, goType reflect.Type, schema *openapi3.Schema) {
	t.Helper()
	if goType == nil {
		t.Errorf("%s has no Go type", place)
		return
	}
	if goType.Kind() == reflect.Pointer {
		goType = goType.Elem()
	}
	if choices := slices.Concat(schema.AllOf, schema.OneOf); len(choices) > 0 {
		schema = choices[0].Value // a reference that may be null, or an id, which answers give as a string
	}
	kind := jsonKind(goType)
	switch {
	case !schema.Type.Is(kind):
		t.Errorf("%s is %v in Go, and specified as %v", place, goType, schema.Type.Slice())
	case goType == reflect.TypeFor[client.Edge](): // writes itself
	case kind == "array":
		matchSchema(t, place+"[]", goType.Elem(), schema.Items.Value)
	case goType.Kind() == reflect.Map:
		matchSchema(t, place+"{}", goType.Elem(), schema.AdditionalProperties.Schema.Value)
	case kind == "object":
		matchFields(t, place, goType, schema)
	}
}

func matchFields(t *testing.T, place string, goType reflect.Type, schema *openapi3.Schema) {
	t.Helper()
	unmatched := maps.Clone(schema.Properties)
	for _, field := range reflect.VisibleFields(goType) {
		name, option, _ := strings.Cut(field.Tag.Get("json"), ",")
		if field.Anonymous || !field.IsExported() || name == "-" {
			continue
		}
		property, at := unmatched[name], place+"."+name
		delete(unmatched, name)
		if property == nil {
			t.Errorf("%s, the field %s, is not specified", at, field.Name)
			continue
		}
		omitted := option != "" || len(field.Index) > 1 && goType.Field(field.Index[0]).Type.Kind() == reflect.Pointer
		required := slices.Contains(schema.Required, name)
		if required && omitted {
			t.Errorf("%s is required, but Go may leave it out", at)
		}
		if null := field.Type.Kind() == reflect.Pointer && option == ""; null != property.Value.Nullable && option == "" {
			t.Errorf("%s can be null in Go (%v), and by the specification (%v)", at, null, property.Value.Nullable)
		}
		matchSchema(t, at, field.Type, property.Value)
	}
	for name := range unmatched {
		t.Errorf("%s.%s is specified, but %v lacks it", place, name, goType)
	}
}

func jsonKind(goType reflect.Type) string {
	switch kind := goType.Kind(); {
	case kind == reflect.String || goType == reflect.TypeFor[time.Time]():
		return "string"
	case kind == reflect.Slice || kind == reflect.Array || goType == reflect.TypeFor[client.Edge]():
		return "array"
	case kind == reflect.Struct || kind == reflect.Map:
		return "object"
	case kind == reflect.Bool:
		return "boolean"
	case kind == reflect.Float64:
		return "number"
	default:
		return "integer"
	}
}

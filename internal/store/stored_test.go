package store

import (
	"encoding/json"
	"fmt"
	"reflect"
	"testing"

	"github.com/linkcast/linkcast/internal/forecast"
)

// filled returns a value in which every field, at any depth, is set, and no two numbers are equal.
func filled[T any]() (value T) {
	fill(reflect.ValueOf(&value).Elem(), new(0))
	return value
}

func fill(v reflect.Value, count *int) {
	*count++
	switch v.Kind() {
	case reflect.Struct:
		for i := range v.NumField() {
			if v.Field(i).CanSet() {
				fill(v.Field(i), count)
			}
		}
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem(), count)
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		fill(v.Index(0), count)
	case reflect.Map:
		key, value := reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem()
		fill(key, count)
		fill(value, count)
		v.Set(reflect.MakeMap(v.Type()))
		v.SetMapIndex(key, value)
	case reflect.Bool:
		v.SetBool(true)
	case reflect.String:
		v.SetString(fmt.Sprint("text ", *count))
	default:
		v.Set(reflect.ValueOf(*count).Convert(v.Type()))
	}
}

func throughJSON[T any](t *testing.T, stored T) (back T) {
	t.Helper()
	text, err := json.Marshal(stored)
	if err == nil {
		err = json.Unmarshal(text, &back)
	}
	if err != nil {
		t.Fatal(err)
	}
	return back
}

func survives[T any](t *testing.T, roundTrip func(T) T) {
	t.Helper()
	want := filled[T]()
	if got := roundTrip(want); !reflect.DeepEqual(got, want) {
		t.Errorf("a field of %T is not stored:\n got %+v\nwant %+v", want, got, want)
	}
}

func TestEveryFieldOfADocumentIsStored(t *testing.T) {
	t.Parallel()
	survives(t, func(s forecast.Settings) forecast.Settings { return throughJSON(t, storeSettings(s)).read() })
	survives(t, func(i Intake) Intake {
		back := throughJSON(t, storeIntake(i)).read()
		back.Period = i.Period
		return back
	})
	survives(t, func(r forecast.Report) forecast.Report { return *throughJSON(t, new(storeReport(r))).read() })
	survives(t, func(c forecast.Calibration) forecast.Calibration {
		blob, err := encodeCalibration(c)
		if err == nil {
			c, err = decodeCalibration(blob)
		}
		if err != nil {
			t.Fatal(err)
		}
		return c
	})
}

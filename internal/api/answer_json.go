package api

import (
	"bytes"
	"cmp"
	"errors"
	"math"
	"strconv"
	"unicode/utf8"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/linkcast/linkcast/client"
)

var errNotFinite = errors.New("an answer holds a number that is not finite")

// answerWriter writes the JSON of answers, which by reflection takes about as long as computing them. A test holds
// it to the bytes that reflection gives. Each method writes a key as it is, and then a value.
type answerWriter struct {
	out []byte
	err error // the first

	converted client.Prediction // room for one, which spares an allocation
}

func (w *answerWriter) reset() { w.out, w.err = w.out[:0], nil }

func (w *answerWriter) raw(s string) { w.out = append(w.out, s...) }

func (w *answerWriter) result(r *client.Result) {
	w.pair(r.Source, r.Target)
	if r.Prediction != nil {
		w.prediction(r.Prediction)
	}
	w.optional(`,"probability_ending":`, r.ProbabilityEnding)
	w.optional(`,"last_weight":`, r.LastWeight)
	if r.Error != nil {
		problem, err := json.Marshal(r.Error, jsonOptions)
		w.out, w.err = append(append(w.out, `,"error":`...), problem...), cmp.Or(w.err, err)
	}
	w.raw("}")
}

func (w *answerWriter) forecast(f *client.Forecast) {
	w.pair(f.Source, f.Target)
	w.prediction(&f.Prediction)
	w.out = strconv.AppendInt(append(w.out, `,"horizon":`...), int64(f.Horizon), 10)
	rest, err := json.Marshal(&f.AsOf, jsonOptions)
	w.out, w.err = append(append(w.out, ','), bytes.TrimPrefix(rest, []byte("{"))...), cmp.Or(w.err, err)
}

// pair opens an object.
func (w *answerWriter) pair(source, target string) {
	w.text(`{"source":`, source)
	w.text(`,"target":`, target)
}

// prediction writes its fields, without braces.
func (w *answerWriter) prediction(a *client.Prediction) {
	w.number(`,"probability":`, a.Probability)
	w.number(`,"probability_within":`, a.ProbabilityWithin)
	w.optional(`,"probability_either":`, a.ProbabilityEither)
	if a.Weight != nil {
		w.number(`,"weight":{"median":`, a.Weight.Median)
		w.number(`,"low":`, a.Weight.Low)
		w.number(`,"high":`, a.Weight.High)
		w.raw("}")
	}
	w.text(`,"history":`, a.History)
	w.text(`,"model":`, string(a.Model))
	w.terms(&a.Terms)
	if a.Adaptive != nil {
		w.explanation(a.Adaptive)
	}
	w.ifTrue(`,"never_together":`, a.NeverTogether)
	w.ifTrue(`,"extrapolated":`, a.Extrapolated)
	if a.Note != "" {
		w.text(`,"note":`, a.Note)
	}
	w.ifKnown(`,"outcome":`, a.Outcome)
	w.ifKnown(`,"outcome_within":`, a.OutcomeWithin)
	w.optional(`,"outcome_weight":`, a.OutcomeWeight)
	w.ifTrue(`,"absent":`, a.Absent)
}

func (w *answerWriter) terms(t *client.Terms) {
	w.number(`,"terms":{"phi":`, t.Phi)
	w.number(`,"p_geom":`, t.PGeom)
	w.number(`,"effective_distance":`, t.EffectiveDistance)
	w.number(`,"p_pred":`, t.PPred)
	if t.C != nil {
		w.number(`,"c":`, *t.C)
	} else {
		w.raw(`,"c":null`)
	}
	w.number(`,"memory":`, t.Memory)
	w.number(`,"geometry":`, t.Geometry)
	w.raw("}")
}

func (w *answerWriter) explanation(e *client.Explanation) {
	w.number(`,"adaptive":{"closed_form_probability":`, e.ClosedFormProbability)
	w.raw(`,"reasons":[`)
	for i, r := range e.Reasons {
		if i > 0 {
			w.raw(",")
		}
		w.text(`{"factor":`, r.Factor)
		w.text(`,"text":`, r.Text)
		w.rounded(`,"log_odds":`, r.LogOdds)
		w.raw("}")
	}
	w.raw("]}")
}

func (w *answerWriter) ifTrue(key string, value bool) {
	if value {
		w.ifKnown(key, &value)
	}
}

func (w *answerWriter) ifKnown(key string, value *bool) {
	if value != nil {
		w.out = strconv.AppendBool(append(w.out, key...), *value)
	}
}

func (w *answerWriter) optional(key string, x *float64) {
	if x != nil {
		w.number(key, *x)
	}
}

// number writes as JavaScript does.
func (w *answerWriter) number(key string, x float64) {
	w.raw(key)
	switch size := math.Abs(x); {
	case size == 0 || size >= 1e-6 && size < 1e21:
		w.out = strconv.AppendFloat(w.out, x, 'f', -1, 64)
	case size <= math.MaxFloat64:
		w.out = strconv.AppendFloat(w.out, x, 'e', -1, 64)
		if n := len(w.out); string(w.out[n-4:n-1]) == "e-0" {
			w.out = append(w.out[:n-2], w.out[n-1])
		}
	case w.err == nil:
		w.err = errNotFinite
	}
}

// rounded is a quicker number for one that is likely to have three decimals at most.
func (w *answerWriter) rounded(key string, x float64) {
	thousandths := int64(math.Abs(x)*1000 + 0.5)
	if float64(thousandths)/1000 != math.Abs(x) || math.Abs(x) > 1e9 {
		w.number(key, x)
		return
	}
	w.raw(key)
	if math.Signbit(x) {
		w.raw("-")
	}
	w.out = strconv.AppendInt(w.out, thousandths/1000, 10)
	if rest := thousandths % 1000; rest > 0 {
		w.out = bytes.TrimRight(append(w.out, '.', byte('0'+rest/100), byte('0'+rest/10%10), byte('0'+rest%10)), "0")
	}
}

func (w *answerWriter) text(key, s string) {
	w.raw(key)
	if needsEscapes(s) || !utf8.ValidString(s) {
		w.out, _ = jsontext.AppendQuote(w.out, s) // it fails only on invalid UTF-8, which it replaces
		return
	}
	w.out = append(append(append(w.out, '"'), s...), '"')
}

var escaped = func() (table [256]uint8) {
	for c := range ' ' {
		table[c] = 1
	}
	table['"'], table['\\'] = 1, 1
	return table
}()

func needsEscapes(s string) bool {
	var found uint8
	for ; len(s) >= 4; s = s[4:] {
		found |= escaped[s[0]] | escaped[s[1]] | escaped[s[2]] | escaped[s[3]]
	}
	for i := range len(s) {
		found |= escaped[s[i]]
	}
	return found != 0
}

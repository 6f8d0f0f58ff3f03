package adaptive

import (
	"strings"

	"github.com/linkcast/linkcast/internal/adaptive/features"
	"github.com/linkcast/linkcast/internal/adaptive/mlp"
)

// The layout of format.AdaptivePositional, which must never change.
const (
	positionalWidth   = 96 // columns, of which the last is unused
	positionalInputs  = 88 // of them that the MLP reads
	positionalRegrets = 24 // of blends that are no longer tried

	positionalPair = `constant closed_form_log_odds geometry geometry_near angle_now one_minus_c
		phi share_fast share_medium share_slow share_slow_log linked_age_1 linked_age_2 lapsed_for just_lapsed
		streak link_count run_count pair_age linked_once hit_rate hit_rate_lately missed_chances linked_in_cycle
		shared_any shared_count allocation allocation_fast allocation_slow allocation_new shared_share
		both_active activity_overlap age_gap same_side`
	positionalNode = `degree_now degree_before degree_fast degree_medium degree_slow idle_for active_now active_share
		new_now new_fast new_medium new_slow since_new_link ended_now turnover returning
		age neighbour_count popularity degree_in_cycle neighbour_size neighbour_trend neighbour_growth`
	positionalMinima  = `degree_now idle_for new_fast new_medium new_slow age turnover`
	positionalNetwork = `links_now new_links_now links_usual new_links_usual nodes_now lull season`
)

// positionalFeatures names the columns of format.AdaptivePositional.
func positionalFeatures() (ids []features.ID) {
	for _, group := range [][2]string{
		{"", positionalPair}, {"busier.", positionalNode}, {"quieter.", positionalNode}, {"min.", positionalMinima}, {"network.", positionalNetwork},
	} {
		for name := range strings.FieldsSeq(group[1]) {
			ids = append(ids, features.ID{Name: group[0] + name, Version: 1})
		}
	}
	return ids
}

func decodePositional(data []byte) (*Model, error) {
	m := newModel(positionalFeatures(), positionalInputs)
	var into []*float32
	for class := range m.classes {
		c := &m.classes[class]
		into = appendPointers(into, c.regression.Centre)
		into = appendPointers(into, c.regression.Coefficients)
		learned := &c.blend.calibrations[linear]
		into = append(into, &learned.intercept, &c.blend.kept[closedForm-1], &learned.mlpSlope)
		into = append(into, make([]*float32, positionalRegrets)...)
	}
	into = appendPointers(into, m.mlp.Parameters[:positionalInputs*mlp.Units])
	into = append(into, make([]*float32, (positionalWidth-positionalInputs)*mlp.Units)...)
	into = appendPointers(into, m.mlp.Parameters[positionalInputs*mlp.Units:])
	if err := readNumbers(data, into); err != nil {
		return nil, err
	}
	// It blended one learned forecast with the closed form.
	for class := range m.classes {
		b := &m.classes[class].blend
		b.calibrations[linear].linearSlope = 1
		b.calibrations[withMLP], b.calibrations[tempered] = b.calibrations[linear], b.calibrations[linear]
		b.kept[withMLP-1], b.kept[tempered-1], b.kept[baseline-1] = 1, 1, 1
	}
	return m, nil
}

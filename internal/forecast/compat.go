package forecast

// Model is the former name of ModelName.
type Model = ModelName

// Choices is the former name of SettingsRequest.
type Choices = SettingsRequest

// PairStory is the former name of PairHistory.
type PairStory = PairHistory

// Story is the former PairHistory.
func (v *View) Story(source, target string, horizon int) (PairHistory, error) {
	return v.PairHistory(source, target, Query{Horizon: horizon})
}

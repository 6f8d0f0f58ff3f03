package learned

// LearnsDirections implements model.Model.
func (Model) LearnsDirections() bool { return true }

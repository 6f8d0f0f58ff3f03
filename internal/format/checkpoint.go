package format

// CheckpointView is the version of a checkpoint: a view in one piece, which saves replaying its steps.
const CheckpointView = 1

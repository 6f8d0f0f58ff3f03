package linkfeatures

// These are part of what stored models were fitted to, so a change needs a new version of the feature.
// The small factors in the features themselves only bring each to a scale of about 1.
const (
	// groupIterations is where the share of new links that cross the groups stopped rising on five directed networks.
	groupIterations = 20
	// groupRegulariser is added to each degree, so that small components and chains do not take the eigenvector. It was not searched.
	groupRegulariser = 5
)

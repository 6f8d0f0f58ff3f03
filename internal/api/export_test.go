package api

// RouteParameters returns the query parameters of each route, by its method and pattern.
func RouteParameters() map[string][]string {
	parameters := map[string][]string{}
	for _, r := range new(api).routes() {
		parameters[r.method+" "+r.pattern] = r.parameters
	}
	return parameters
}

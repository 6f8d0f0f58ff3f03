package api_test

import "testing"

func TestAMistypedIDIsPointedToTheOneThatWasMeant(t *testing.T) {
	t.Parallel()
	s := start(t)
	s.Load("net", `{"edges":[["Jane Doe","bo@example.org"],["ann+pay@example.com","right:Alien"],["eng-01","eng-02"],["Zoë Ünal","7"]]}`)
	for route, remedy := range map[string]string{
		"node?id=jane%20doe":                              `Did you mean "Jane Doe"?`,
		"node?id=zoe%20%C3%BCnal":                         `Did you mean "Zoë Ünal"?`,
		"top?node=alien":                                  `Did you mean "right:Alien"?`,
		"top?node=right:Aliens":                           `Did you mean "right:Alien"?`,
		"pair?source=7&target=bo@exmaple.org":             `Did you mean "bo@example.org"?`,
		"pair?source=7&target=bo@exaple.org&as_of=1":      `after step 1. Did you mean "bo@example.org"?`,
		"probability?source=ann+pay@example.com&target=7": `Did you mean "ann+pay@example.com"? In an address, + is written %2B`,
		"node?id=eng-03":                                  "GET /v1/networks/net/nodes?q=eng-03 searches them", // as near to two
		"node?id=8":                                       "nodes?q=8 searches them",
	} {
		s.Get("/v1/networks/net/"+route).WantProblem(404, "unknown_node", remedy)
	}
}

func TestASettingInTheAddressOfAnUploadIsPointedToPut(t *testing.T) {
	t.Parallel()
	s := start(t)
	for _, route := range []string{"import?model=adaptive", "snapshots?keep_nodes=true"} {
		s.Do("POST", "/v1/networks/net/"+route, "a b\n").WantProblem(400, "unknown_parameter", "first create the network with PUT /v1/networks/net")
	}
}

package transfer

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/wire"
)

// prepareNetwork creates the network or checks its settings, and returns the steps that it holds.
func (im *Import) prepareNetwork(ctx context.Context) ([]client.Report, error) {
	network, err := im.Client.Network(ctx, im.Network)
	if client.IsNotFound(err) {
		_, err = im.Client.PutNetwork(ctx, im.Network, wire.SettingsRequest(im.Settings))
		return nil, err
	}
	if err != nil {
		return nil, err
	}
	held, err := im.Client.Reports(ctx, im.Network)
	if err != nil {
		return nil, err
	}
	current, err := wire.ParseSettings(network.Settings)
	if err != nil {
		return nil, err
	}
	wanted, err := current.With(im.Settings)
	if err != nil || current.Equal(wanted) {
		return held, err
	}
	if len(held) == 0 {
		_, err = im.Client.PutNetwork(ctx, im.Network, wire.Settings(wanted).Request())
		return nil, err
	}
	remedy := im.startOver()
	if wanted.Kind() == current.Kind() {
		remedy = fmt.Sprintf("change them first with linkcast set %s, %s", im.Network, remedy)
	}
	stored, _ := json.Marshal(network.Settings.Request()) // it came as JSON
	return nil, fault.New(fault.Conflict, "settings_conflict", "network %q has snapshots, so its settings cannot change from %s by an import; %s", im.Network, stored, remedy)
}

func (im *Import) startOver() string {
	return fmt.Sprintf("import under another name, or remove the network with DELETE %s", im.Client.NetworkURL(im.Network))
}

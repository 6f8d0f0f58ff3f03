package transfer

import (
	"cmp"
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
		_, err = im.Client.PutNetwork(ctx, im.Network, im.Settings)
		return nil, err
	}
	if err != nil {
		return nil, err
	}
	held, err := im.Client.Reports(ctx, im.Network)
	if err != nil {
		return nil, err
	}
	request := Overlay(network.Settings.Request(), im.Settings)
	wanted, err := wire.ParseSettingsRequest(request).Resolve()
	if err != nil {
		return nil, err
	}
	if current, err := wire.ParseSettingsRequest(network.Settings.Request()).Resolve(); err != nil || current.Equal(wanted) {
		return held, err
	}
	if len(held) == 0 {
		_, err = im.Client.PutNetwork(ctx, im.Network, request)
		return nil, err
	}
	stored, _ := json.Marshal(network.Settings.Request()) // it came as JSON
	return nil, fault.New(fault.Conflict, "settings_conflict", "network %q has snapshots, so its settings cannot change from %s; %s", im.Network, stored, im.startOver())
}

func (im *Import) startOver() string {
	return fmt.Sprintf("import under another name, or remove the network with DELETE %s", im.Client.NetworkURL(im.Network))
}

// Overlay returns base with every setting that is chosen in its place. A change
// of fit brings that fit's own default for ewma_beta.
func Overlay(base, chosen client.SettingsRequest) client.SettingsRequest {
	if chosen.Fit != nil && base.Fit != nil && *chosen.Fit != *base.Fit {
		base.EWMABeta = nil
	}
	return client.SettingsRequest{
		Fit:                cmp.Or(chosen.Fit, base.Fit),
		EWMABeta:           cmp.Or(chosen.EWMABeta, base.EWMABeta),
		ParameterSmoothing: cmp.Or(chosen.ParameterSmoothing, base.ParameterSmoothing),
		NewLinkTemperature: cmp.Or(chosen.NewLinkTemperature, base.NewLinkTemperature),
		Parameters:         cmp.Or(chosen.Parameters, base.Parameters),
		KeepNodes:          cmp.Or(chosen.KeepNodes, base.KeepNodes),
		Model:              cmp.Or(chosen.Model, base.Model),
	}
}

package transfer

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast"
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
	flags, remedy := changeAsFlags(current, wanted), im.startOver()
	if wanted.Kind() == current.Kind() {
		remedy += fmt.Sprintf(", or first run: linkcast set %s %s", im.Network, flags)
	}
	return nil, fault.New(fault.Conflict, "settings_conflict", "network %q has snapshots, so its settings cannot change to %s by an import; %s", im.Network, flags, remedy)
}

// changeAsFlags spells the settings that differ as the flags that ask for the wanted ones.
func changeAsFlags(current, wanted forecast.Settings) string {
	had := asFlags(current)
	return strings.Join(slices.DeleteFunc(asFlags(wanted), func(flag string) bool { return slices.Contains(had, flag) }), " ")
}

func asFlags(s forecast.Settings) []string {
	flags := []string{
		"--model=" + string(s.Model),
		fmt.Sprint("--keep-nodes=", s.KeepNodes),
		fmt.Sprint("--directed=", s.Directed),
		fmt.Sprint("--weighted=", s.Weighted),
		fmt.Sprint("--bipartite=", s.Bipartite),
		fmt.Sprintf("--fit=%s --ewma-beta=%v", s.Fit, s.EWMABeta), // together, since a new fit resets the other
		fmt.Sprint("--parameter-smoothing=", s.ParameterSmoothing),
		"--new-link-temperature=" + s.NewLinkTemperature,
	}
	if p := s.Parameters; p != nil {
		flags = append(flags, fmt.Sprintf("--omega1=%v --omega2=%v --lambda=%v", p.Omega1, p.Omega2, p.Lambda))
	}
	return flags
}

func (im *Import) startOver() string {
	return fmt.Sprintf("import under another name, or remove the network with linkcast delete %s", im.Network)
}

package rrc

import (
	"netsim/internal/lte/csi"
	"netsim/internal/lte/pdcch"
	"netsim/internal/lte/uci"
)

// Feedback is a UE's carriers and its HARQ-ACK procedure, with the DCI sizes that follow from them.
type Feedback struct {
	*uci.Codec
	Cells     []ServingCell // those that can be activated
	GrantBits int           // the payload of a UL DCI
}

func (c *Cell) newGroup(g GroupParams) (Group, error) {
	if g.Count == 0 {
		return Group{}, nil
	}
	cfg := c.params.Feedback
	cfg.Timing = c.Timing
	cfg.PCellPRBs = c.Carriers[PCell].PRBs
	cfg.Carriers = g.Carriers
	cfg.Activated = g.Activated
	cfg.Layers = min(g.Layers, c.Ports)
	asked, err := c.newFeedback(cfg)
	if err != nil {
		return Group{}, &Error{err.Error(), []string{"harq_ack.format"}}
	}
	group := Group{asked, []Feedback{asked}}
	if _, largest := asked.CodebookRange(); largest == 0 || !c.params.FitCoverage {
		return group, nil
	}
	for _, smaller := range smallerCodebooks(cfg) {
		feedback, err := c.newFeedback(smaller)
		if err != nil {
			return Group{}, err
		}
		group.Choices = append(group.Choices, feedback)
	}
	return group, nil
}

// smallerCodebooks lists what can take the place of a configuration, the best first. Spatial bundling costs less than a
// carrier. Only the fixed codebook shrinks with fewer configured carriers, since a dynamic one follows the assignments.
func smallerCodebooks(asked uci.Config) (list []uci.Config) {
	fewest := asked.Carriers
	if asked.DAI == nil {
		fewest = 1
	}
	for carriers := asked.Carriers; carriers >= fewest; carriers-- {
		cfg := asked
		cfg.Carriers = carriers
		cfg.Activated = min(cfg.Activated, carriers)
		if carriers < asked.Carriers {
			list = append(list, cfg)
		}
		if cfg.Layers == 2 && !cfg.SpatialBundling {
			cfg.SpatialBundling = true
			list = append(list, cfg)
		}
	}
	return list
}

func (c *Cell) newFeedback(cfg uci.Config) (Feedback, error) {
	codec, err := uci.NewCodec(cfg)
	if err != nil {
		return Feedback{}, err
	}
	tdd := c.Timing.TDD()
	f := Feedback{Codec: codec, GrantBits: pdcch.GrantBits(cfg.PCellPRBs, tdd, cfg.Carriers > 1, codec.DAIBits())}
	for i := range cfg.Activated {
		f.Cells = append(f.Cells, ServingCell{
			Carrier:        i,
			AssignmentBits: pdcch.AssignmentBits(c.Carriers[i].PRBs, cfg.Layers == 2, tdd, codec.DAIBits()),
			AperiodicBits:  csi.AperiodicBits(c.Carriers[i].Subbands, cfg.Layers),
		})
	}
	return f, nil
}

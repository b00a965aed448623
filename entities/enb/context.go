package enb

import (
	"netsim/entities/enb/internal/control"
	"netsim/entities/enb/internal/dl"
	"netsim/entities/enb/internal/ul"
	"netsim/internal/lte/csi"
	"netsim/internal/lte/rrc"
	"netsim/internal/mac"
)

// ueContext is all that the eNB believes about one UE. Each part belongs to the package that it is named after.
type ueContext struct {
	control *control.UE // configuration, serving cells, CSI, and whether it can be reached
	dl      *dl.UE      // backlog, HARQ entities and link adaptation
	ul      *ul.UE      // buffer estimate, HARQ entity and link adaptation

	feedback *rrc.Feedback // the one that is configured
}

// AddContext sets up the cell's next UE context, with the eNB's ends of its logical channels. A UE that is there for
// the whole run holds it already. A vacant one is for Connect. It returns the feedback that RRC is to configure.
func (e *ENB) AddContext(config rrc.UE, mux *mac.Mux) *rrc.Feedback {
	common := e.control.NewUE(config)
	c := &ueContext{control: common, dl: e.dl.NewUE(common, mux), ul: e.ul.NewUE(common, mux)}
	e.contexts = append(e.contexts, c)
	if config.Connected() {
		e.connected[config.ID] = c
	}
	if periodic := config.PUCCH.CSI; periodic.Period > 0 {
		e.reporters[periodic.Offset] = append(e.reporters[periodic.Offset], c)
	}
	c.configure(e.control.ChooseFeedback(common))
	e.forget(c)
	return c.feedback
}

// Admit returns the feedback that RRC is to configure for a UE that has come to a vacant context. Should the UE before
// it still be owed an answer, its configuration stays.
func (e *ENB) Admit(index int) *rrc.Feedback {
	c := e.contexts[index]
	if c.control.RRC.Settled(e.air.Now()) && c.dl.InFlight() == 0 {
		c.configure(e.control.ChooseFeedback(c.control))
	}
	return c.feedback
}

func (c *ueContext) configure(f *rrc.Feedback) {
	c.feedback = f
	c.control.RRC.Use(f)
}

// Connect attaches a UE that has been admitted. Its set-up has brought one wideband report.
func (e *ENB) Connect(id rrc.UEID, index int, report csi.Report) {
	c := e.contexts[index]
	c.control.RRC.Connect(id, e.air.Now())
	e.connected[id] = c
	e.forget(c)
	e.control.OnWidebandCSI(c.control, e.air.Now(), &report)
}

// Release detaches a UE. What its context has in HARQ and RLC runs its course.
func (e *ENB) Release(id rrc.UEID) {
	e.connected[id].control.RRC.Release(e.air.Now())
	delete(e.connected, id)
}

func (e *ENB) forget(c *ueContext) {
	e.control.Reset(c.control)
	e.dl.Forget(c.dl)
	e.ul.Forget(c.ul)
}

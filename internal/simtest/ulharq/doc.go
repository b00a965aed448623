// Package ulharq tests the uplink's grants, buffer reports and HARQ on the whole simulator.
package ulharq

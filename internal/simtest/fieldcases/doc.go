// Package fieldcases tests the whole simulator for faults that users of other simulators have met.
package fieldcases

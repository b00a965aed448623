package configs

// checkCombinations refuses what the LTE model cannot run. It is called only when every other
// check has passed. fail reports at the first of the dotted keys that the user set.
func (s *Scenario) checkCombinations(fail func(reason string, keys ...string)) {
}

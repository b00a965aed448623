package air

// Calm sets every error rate to 0 from now on, so that a test can see the protocols recover.
func (c *Cell) Calm() { c.errors = errorRates{} }

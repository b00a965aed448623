package air

// Calm sets every error rate to 0 from now on, so that a test can see the protocols recover.
// A false grant that has been scheduled still comes.
func (c *Cell) Calm() { c.errors = errorRates{} }

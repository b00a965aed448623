// Package fingerprint pins every result and trace of a few hundred scenarios, so that a refactoring can show that it
// changes none.
package fingerprint

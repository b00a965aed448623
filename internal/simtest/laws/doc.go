// Package laws tests the whole simulator against closed forms, and against what must hold in any run.
package laws

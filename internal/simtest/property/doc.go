// Package property runs random scenarios and checks what must hold in all of them.
package property

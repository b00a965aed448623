// Package tdd tests TDD frames, channel selection and bundling in a whole cell.
package tdd

// Package vector has the few loops that vector instructions speed up. Each has a portable twin
// that gives the same bits, so sums keep their order.
package vector

// Package enb tests the eNB's algorithms as a whole, on cells in which naive ones give plausible wrong numbers.
package enb

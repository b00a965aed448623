// Package sources tests the traffic models through the whole simulator.
package sources

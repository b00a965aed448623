// Package dtx tests what a cell makes of missed grants: DTX signalling with CQI, and the uses of DTX.
package dtx

module example.org/go-api

go 1.26.0

require netsim v0.0.0

// The path of a checkout of netsim.
replace netsim => ../..

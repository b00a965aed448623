// Package traffic has the sources of user data, and the queue that stands between a source
// and its RLC bearer.
package traffic

// Spec describes the traffic of one UE in one direction.
type Spec struct {
	Model      string  `key:"model" default:"none" registry:"traffic" doc:"The traffic model."`
	FileSize   int64   `key:"file_size" default:"500kB" min:"1" max:"1000GB" unit:"bytes" doc:"Size of each file."`
	FilesPerS  float64 `key:"files_per_s" default:"0.1" min:"0" max:"100000" unit:"1/s" doc:"Mean rate at which files arrive."`
	MaxUEs     int     `key:"max_ues" default:"50" min:"1" max:"20000" doc:"Most UEs of the group that a cell holds at once under ftp1. A file that finds so many is dropped."`
	SDUSize    int64   `key:"sdu_size" default:"1500" min:"1" max:"9000" unit:"bytes" doc:"Size of an RLC SDU. Files are cut into SDUs of this size, the last one shorter."`
	QueueLimit int64   `key:"queue_limit" default:"1GB" min:"1" max:"1000GB" unit:"bytes" doc:"Most bytes that may wait to be sent. SDUs beyond it are dropped, as are files that find 4,096 others unfinished."`
}

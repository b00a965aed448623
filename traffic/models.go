package traffic

// Model is a kind of source.
type Model struct {
	Name string
	Doc  string
	Keys []string // the keys of Spec, besides model, that apply to it
}

// Models lists the traffic models.
func Models() []Model {
	return []Model{
		{Name: "none", Doc: "No traffic."},
		{Name: "full-buffer", Doc: "There is always data to send.", Keys: []string{"sdu_size"}},
		{Name: "ftp3", Doc: "Files of one size arrive as a Poisson process (FTP model 3).", Keys: []string{"file_size", "files_per_s", "sdu_size", "queue_limit"}},
	}
}

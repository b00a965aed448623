package configs

import "testing"

func TestPlaces(t *testing.T) {
	for group, want := range map[string]int{
		"{count: 7, dl: {model: ftp3}}": 7, "{count: 7, dl: {model: ftp1}}": 50, "{ul: {model: ftp1, max_ues: 3}}": 3,
		"{count: 0, dl: {model: ftp1}}": 0, "{count: 20000, dl: {model: ftp1}}": 50,
	} {
		if got := parse(t, "ues: {a: "+group+", b: {}}").UEs[0].Places(); got != want {
			t.Errorf("%s: %d places, want %d", group, got, want)
		}
	}
}

func TestBadGroups(t *testing.T) {
	for text, want := range map[string]string{
		"ues:\n a:\n  dl: {model: ftp1}\n  ul: {model: voip}":                "f.yaml:4: ues.a.ul.model: under ftp1 a UE leaves with its file",
		"ues: {a: {dl: {model: ftp1}, ul: {model: ftp1}}}":                   "cannot also have ftp1 in the ul",
		"ues: {a: {}, b: {dl: {model: ftp1, max_ues: 20000}}}":               "ues.b.dl.max_ues: the groups have 20001 UEs in all",
		"layout: {sites: 19}\nues: {a: {count: 351}}":                        "f.yaml:2: ues.a.count: the groups have 351 UEs in each of 57 cells, 20007 in all",
		"layout: {sites: 7}\nues: {a: {dl: {model: ftp1}}, b: {count: 903}}": "953 UEs in each of 21 cells",
	} {
		_, err := Parse("f.yaml", []byte(text))
		wantProblems(t, err, want)
	}
	parse(t, "layout: {sites: 19}\nues: {a: {count: 350}}")
}

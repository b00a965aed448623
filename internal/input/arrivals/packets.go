package arrivals

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"

	"netsim/internal/input/capture"
	"netsim/internal/input/problem"
)

// readCapture makes a row of each IP packet. It never holds more of the file than one packet.
func readCapture(path string, in io.Reader) (*File, error) {
	file := &File{Path: path, Capture: true, Recorded: true, routes: routes{hasFrom: true, hasTo: true}}
	hash := sha256.New()
	err := file.addPackets(io.TeeReader(in, hash))
	if err != nil {
		var problems problem.List
		problems.Add(problem.Pos{Source: path}, "", "%v", err)
		return nil, &problems
	}
	if _, err := io.Copy(hash, in); err != nil {
		return nil, err
	}
	file.SHA256 = fmt.Sprintf("%x", hash.Sum(nil))
	file.finish()
	return file, nil
}

func (f *File) addPackets(in io.Reader) error {
	earliest := lastEpoch // of all packets, so that times are those that Wireshark shows
	var badTime error
	err := capture.Read(in, func(p capture.Packet) {
		at, err := sinceEpoch(p.Time)
		if err != nil && badTime == nil {
			badTime = fmt.Errorf("packet %d: its time %w", p.Number, err)
		}
		earliest = min(earliest, at)
		if p.Bytes > 0 {
			f.Rows = append(f.Rows, Row{At: at, Bytes: int64(p.Bytes), Line: int32(p.Number)})
			f.routes.add(p.Number, route{from: p.From, to: p.To})
		}
	})
	if errors.Is(err, capture.ErrCutShort) && f.Rows != nil {
		f.note(err.Error() + "; those before it are replayed")
		err = nil
	}
	if err := cmp.Or(badTime, err); err != nil {
		return err
	}
	if f.Rows == nil {
		return errors.New("the capture has no IP packets")
	}
	if late := f.countFrom(earliest); late != nil {
		return fmt.Errorf("packet %d: %w", late.Line, errTooLong)
	}
	return nil
}

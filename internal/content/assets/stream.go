package assets

import (
	"bytes"
	"fmt"
	"io"

	"github.com/multum/multum/scene"
)

const streamBytes = 256 << 10

// Stream reads a file a piece at a time, for formats whose files are larger than what they
// describe. The bytes that a method returns are good until the next call.
type Stream struct {
	file    io.Reader
	unread  int64  // bytes in file
	buffer  []byte // holds window
	window  []byte // read from file, and not yet taken
	lineEnd byte
	err     error

	Lines int  // that have been taken
	Ended bool // whether the last of them had a line end
}

// NewStream returns a stream of the size bytes that file holds.
func NewStream(file io.Reader, size int64) *Stream { return &Stream{file: file, unread: size} }

// LoadStream is [Load] for a file that is not read all at once.
func LoadStream(path string, options scene.LoadOptions, decode func(in *Stream, path string, l *Loader) (*scene.Scene, error)) (*scene.Scene, error) {
	l := NewLoader(options)
	l.decoding.IgnoreOrientation = true
	defer l.Close()
	l.Depend(path)
	file, size, err := l.openRegular(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	defer func() { _ = file.Close() }()
	in := NewStream(file, size)
	s, err := decode(in, path, l)
	if in.err != nil {
		err = withoutPath(in.err)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return s, nil
}

// Remaining returns how many bytes have yet to be taken.
func (s *Stream) Remaining() int64 { return int64(len(s.window)) + s.unread }

// fill widens the window to n bytes or more, if the file has them.
func (s *Stream) fill(n int) {
	if s.unread == 0 {
		return
	}
	size := int(min(int64(max(n, streamBytes)), s.Remaining()))
	if size > len(s.buffer) {
		s.buffer = make([]byte, size)
	}
	kept := copy(s.buffer, s.window)
	read, err := io.ReadFull(s.file, s.buffer[kept:size])
	if s.window, s.unread = s.buffer[:kept+read], s.unread-int64(read); err != nil {
		s.err, s.unread = err, 0
	}
}

// Peek returns the next n bytes, or as many as there are, and leaves them to be taken.
func (s *Stream) Peek(n int) []byte {
	if n > len(s.window) {
		s.fill(n)
	}
	return s.window[:min(n, len(s.window))]
}

// Take is Peek that moves on.
func (s *Stream) Take(n int) []byte {
	taken := s.Peek(n)
	s.window = s.window[len(taken):]
	return taken
}

// StartText prepares for [Stream.Line]. It skips a byte-order mark, converts UTF-16 and
// UTF-32, and learns the line end from the first line. Other bytes stay as they are.
func (s *Stream) StartText() {
	if wideEncoding(s.Peek(4)) != nil {
		s.window = Text(s.Take(int(s.Remaining())))
	}
	if bytes.HasPrefix(s.Peek(len(byteOrderMark)), []byte(byteOrderMark)) {
		s.Take(len(byteOrderMark))
	}
	head := s.Peek(streamBytes)
	s.lineEnd = '\n'
	if at := bytes.IndexAny(head, "\r\n"); at >= 0 && !bytes.HasPrefix(bytes.TrimLeft(head[at:], "\r"), []byte("\n")) {
		s.lineEnd = '\r'
	}
}

// Line takes a line, with its end. At the end of the file it returns none.
func (s *Stream) Line() Words {
	at := bytes.IndexByte(s.window, s.lineEnd)
	for at < 0 && s.unread > 0 {
		s.fill(2 * len(s.window))
		at = bytes.IndexByte(s.window, s.lineEnd)
	}
	if len(s.window) == 0 {
		return nil
	}
	if s.Lines, s.Ended = s.Lines+1, at >= 0; !s.Ended {
		at = len(s.window) - 1
	}
	return s.Take(at + 1)
}

// Words is what remains of a line.
type Words []byte

// Next takes a word, or returns an empty one at the end. Spaces and control characters divide words.
func (w *Words) Next() []byte {
	line, start := *w, 0
	for start < len(line) && line[start] <= ' ' {
		start++
	}
	end := start
	for end < len(line) && line[end] > ' ' {
		end++
	}
	*w = line[end:]
	return line[start:end]
}

// Name returns all that remains as UTF-8, with no space or quotes around it.
func (w Words) Name() string {
	return string(toUTF8(bytes.TrimFunc(w, func(r rune) bool { return r <= ' ' || r == '"' })))
}

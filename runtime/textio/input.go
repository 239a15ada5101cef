package textio

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/spindle-udg/spindle/runtime/internal/memory"
)

// A file that passes a limit should be refused long before the limit's worth
// of time and memory is spent. So an Input uses what it knows early: the size on
// disk, how far the content has swollen, and what share of the file it has read.

// small is the amount of content or memory that raises no question.
const small = 16 << 20

// Input is the unpacked content of a file. Its errors are of type *Error.
type Input struct {
	*bufio.Reader
	// Member is the name of the file inside a zip archive, or else the file's own.
	Member string

	name     string
	limit    int64
	size     int64 // on disk, or 0 if unknown
	packed   counter
	ratio    int64 // the most that the compression plausibly gains, or 0 for a plain file
	guarded  bool  // whether ratio is a limit
	capacity int64 // of the heap, or 0 until it is needed
}

// Open returns the content of r, unpacked if it is gzip, bzip2, xz, zstd or a
// zip archive of one file. Reading fails past limit bytes of content, and
// once the content has swollen as no real formula or proof does.
func Open(name string, r io.Reader, limit int64) (*Input, error) {
	in, err := open(name, r, limit)
	if err == nil {
		in.guarded = in.ratio > 0
	}
	return in, err
}

func open(name string, r io.Reader, limit int64) (*Input, error) {
	in := &Input{Member: name, name: name, limit: limit, size: sizeOf(r), packed: counter{r: r}}
	content, err := in.unpack(bufio.NewReaderSize(&in.packed, 1<<16), r)
	switch {
	case errors.As(err, new(*Error)):
		return nil, err
	case err != nil:
		return nil, Errorf(name, 0, "cannot unpack: %v", err)
	case in.ratio == 0 && in.size > limit:
		return nil, in.tooLong()
	}
	in.Reader = bufio.NewReaderSize(&bounded{in: in, r: content}, 1<<16)
	head, _ := in.Peek(262) // a read error comes back on the first Read
	if kind := otherArchive(head); kind != "" {
		return nil, Errorf(name, 0, "this is a %s archive: unpack it first", kind)
	}
	return in, nil
}

func sizeOf(r io.Reader) int64 {
	if file, ok := r.(interface{ Stat() (fs.FileInfo, error) }); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

func (in *Input) tooLong() error {
	return Errorf(in.name, 0, "holds more than %s, the limit for this kind of file", size(in.limit))
}

func size(bytes int64) string {
	switch {
	case bytes >= 1<<30:
		return strings.TrimSuffix(fmt.Sprintf("%.1f", float64(bytes)/(1<<30)), ".0") + " GiB"
	case bytes >= 1<<20:
		return fmt.Sprintf("%d MiB", bytes>>20)
	}
	return fmt.Sprintf("%d bytes", bytes)
}

// Foresee takes an amount that grows as the file is read, and returns what it
// will safely reach by the end: half of what the share read so far suggests.
func (in *Input) Foresee(amount int64) int64 {
	if amount < small || in.packed.count == 0 {
		return amount
	}
	return max(amount, int64(float64(amount)*float64(in.size)/float64(in.packed.count)/2))
}

// Afford refuses the file if it needs more bytes of memory than the process may have.
func (in *Input) Afford(need int64) error {
	if need < 4*small {
		return nil
	}
	if in.capacity == 0 {
		in.capacity = memory.Capacity()
	}
	if need > in.capacity {
		return Errorf(in.name, 0,
			"needs more than %s of memory, all that the limits of the machine or the job leave for it",
			size(max(in.capacity, 0)))
	}
	return nil
}

// counter counts the bytes that are read from the file itself.
type counter struct {
	r     io.Reader
	at    io.ReaderAt
	count int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.count += int64(n)
	return n, err
}

func (c *counter) ReadAt(p []byte, offset int64) (int, error) {
	n, err := c.at.ReadAt(p, offset)
	c.count += int64(n)
	return n, err
}

// bounded fails past the limits. Its errors name the file and are sticky, so
// that a Peek cannot swallow one.
type bounded struct {
	in   *Input
	r    io.Reader
	read int64
	err  error
}

func (b *bounded) Read(p []byte) (int, error) {
	if b.err != nil {
		return 0, b.err
	}
	in := b.in
	n, err := b.r.Read(p)
	b.read += int64(n)
	switch {
	case b.read > in.limit:
		n, err = 0, in.tooLong()
	case in.guarded && b.read > small && b.read/in.ratio > in.packed.count:
		n, err = 0, Errorf(in.name, 0, "unpacks to more than %d times its size, the limit: "+
			"if that is as it should be, unpack it first", in.ratio)
	case errors.Is(err, io.ErrUnexpectedEOF):
		err = Errorf(in.name, 0, "the compressed data is cut short")
	case err != nil && !errors.Is(err, io.EOF):
		err = Errorf(in.name, 0, "cannot read: %v", err)
	}
	b.err = err
	return n, err
}

// ReadAll returns the whole of a text file, as [Text] decodes it, and its
// [Input.Member]. A long text is measured before it is kept, so refusing it
// takes no more memory than the packed file.
func ReadAll(ctx context.Context, name string, r io.Reader, limit int64) (text, member string, err error) {
	if sizeOf(r) > limit { // packed or not
		return "", "", (&Input{name: name, limit: limit}).tooLong()
	}
	var packed recording
	first := &collector{ctx: ctx, room: 2 * small}
	if member, err = decodeInto(first, name, io.TeeReader(r, &packed), limit); err != nil {
		return "", "", err
	}
	if first.seen <= first.room {
		return first.text.String(), member, nil
	}
	second := &collector{ctx: ctx, room: first.seen}
	second.text.Grow(first.seen)
	_, err = decodeInto(second, name, io.MultiReader(packed...), limit)
	return second.text.String(), member, err
}

func decodeInto(w io.Writer, name string, r io.Reader, limit int64) (member string, err error) {
	in, err := open(name, r, limit)
	if err != nil {
		return "", err
	}
	_, err = io.Copy(w, Decode(in.Reader))
	return in.Member, err
}

// recording keeps what is written to it, to be read again.
type recording []io.Reader

func (r *recording) Write(p []byte) (int, error) {
	*r = append(*r, bytes.NewReader(bytes.Clone(p)))
	return len(p), nil
}

// collector keeps text as long as it has room, and counts all of it.
type collector struct {
	ctx        context.Context
	text       strings.Builder
	seen, room int
}

func (c *collector) Write(p []byte) (int, error) {
	if c.seen += len(p); c.seen <= c.room {
		c.text.Write(p)
	}
	return len(p), c.ctx.Err()
}

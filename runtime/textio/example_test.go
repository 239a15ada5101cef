package textio_test

import (
	"context"
	"fmt"
	"strings"

	"github.com/spindle-udg/spindle/runtime/textio"
)

func Example() {
	utf16 := "\xff\xfea\x00\r\x00\n\x00b\x00"
	text, _, err := textio.ReadAll(context.Background(), "notes.txt", strings.NewReader(utf16), 100)
	fmt.Printf("%q %v\n", text, err)
	// Output: "a\nb" <nil>
}

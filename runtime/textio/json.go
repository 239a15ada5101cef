package textio

import (
	"encoding/json"
	"errors"
	"strings"
)

// CheckJSON returns an *Error unless text is well-formed JSON with at most about
// limit values, which bounds the memory for decoding it.
func CheckJSON(name, text string, limit int) error {
	if strings.Count(text, ",")+strings.Count(text, "[")/2+strings.Count(text, "{")/2 > limit {
		return Errorf(name, 0, "the JSON has more than %d values, the limit", limit)
	}
	var syntax *json.SyntaxError
	if err := json.Unmarshal([]byte(text), new(skipped)); errors.As(err, &syntax) {
		return Errorf(name, 1+strings.Count(text[:max(syntax.Offset-1, 0)], "\n"), "bad JSON: %v", err)
	}
	return nil
}

type skipped struct{}

func (*skipped) UnmarshalJSON([]byte) error { return nil }

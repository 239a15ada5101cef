package kit

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

// TypeExpr is a parsed type. Exactly one of Name, Literal, Element and Choices is set.
type TypeExpr struct {
	Name     string
	Literal  string
	Element  *TypeExpr
	Choices  []*TypeExpr
	Min, Max float64 // of an integer or a number
}

const (
	// maxInteger bounds an integer without a declared range, so that it fits an int32.
	maxInteger = math.MaxInt32
	// maxExact is the last of the consecutive integers that a Lua number holds.
	maxExact = 1 << 53
)

func parseType(text string) *TypeExpr {
	text = strings.TrimSpace(text)
	if parts := SplitOutside(text, '|'); len(parts) > 1 {
		t := &TypeExpr{}
		for _, part := range parts {
			t.Choices = append(t.Choices, parseType(part))
		}
		return t
	}
	switch {
	case strings.HasSuffix(text, "[]"):
		return &TypeExpr{Element: parseType(text[:len(text)-2])}
	case len(text) > 2 && text[0] == '(':
		return parseType(text[1 : len(text)-1])
	case len(text) > 2 && (text[0] == '\'' || text[0] == '"'):
		return &TypeExpr{Literal: text[1 : len(text)-1]}
	case text == "seed":
		return &TypeExpr{Name: text, Max: maxExact}
	}
	name, bounds, bounded := strings.Cut(strings.TrimSuffix(text, ")"), "(")
	t := &TypeExpr{Name: name, Min: -math.MaxFloat64, Max: math.MaxFloat64}
	if name == "integer" {
		t.Min, t.Max = -maxInteger, maxInteger
	}
	if bounded {
		low, high, _ := strings.Cut(bounds, "..")
		t.Min, t.Max = parseBound(low, t.Min), parseBound(high, t.Max)
	}
	return t
}

func parseBound(text string, fallback float64) float64 {
	if text == "" {
		return fallback
	}
	bound, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return math.NaN()
	}
	return bound
}

// Unknown returns, quoted, a part of t that names no type, or "".
func (t *TypeExpr) Unknown() string {
	switch {
	case t.Element != nil:
		return t.Element.Unknown()
	case t.Choices != nil:
		return cmp.Or(mapped(t.Choices, (*TypeExpr).Unknown)...)
	case math.IsNaN(t.Min + t.Max):
		return strconv.Quote(t.Name + "(?)")
	case t.Literal != "", typesByName[t.Name] != nil, shapes[t.Name] != nil, slices.Contains(plainTypes, t.Name):
		return ""
	}
	return strconv.Quote(t.Name)
}

var plainTypes = []string{"any", "nil", "boolean", "integer", "number", "seed", "string", "table", "function"}

// SplitOutside splits text at each separator that is not inside brackets.
func SplitOutside(text string, separator byte) []string {
	var parts []string
	depth, start := 0, 0
	for i := range len(text) {
		switch c := text[i]; {
		case strings.IndexByte("({[<", c) >= 0:
			depth++
		case strings.IndexByte(")}]>", c) >= 0:
			depth--
		case c == separator && depth == 0:
			parts, start = append(parts, strings.TrimSpace(text[start:i])), i+1
		}
	}
	return append(parts, strings.TrimSpace(text[start:]))
}

// String returns the type in the notation of LuaLS.
func (t *TypeExpr) String() string {
	switch {
	case t.Literal != "":
		return `"` + t.Literal + `"`
	case t.Element != nil && t.Element.Choices != nil:
		return "(" + t.Element.String() + ")[]"
	case t.Element != nil:
		return t.Element.String() + "[]"
	case t.Choices != nil:
		return strings.Join(mapped(t.Choices, (*TypeExpr).String), "|")
	case t.Name == "seed":
		return "integer"
	}
	return t.Name
}

// Range returns the declared bounds of a number in words, or "".
func (t *TypeExpr) Range() string {
	low, high := t.Min != -maxInteger && t.Min != -math.MaxFloat64, t.Max != maxInteger && t.Max != math.MaxFloat64
	switch {
	case t.Name != "integer" && t.Name != "number":
		return ""
	case low && high:
		return "from " + bound(t.Min) + " to " + bound(t.Max)
	case low:
		return "at least " + bound(t.Min)
	case high:
		return "at most " + bound(t.Max)
	}
	return ""
}

func bound(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// phrase names the type in an error message.
func (t *TypeExpr) phrase() string {
	switch {
	case t.Literal != "":
		return t.String()
	case t.Element != nil:
		return "a list (" + t.String() + ")"
	case t.Choices != nil:
		return strings.Join(mapped(t.Choices, (*TypeExpr).phrase), " or ")
	case t.Name == "any":
		return "a value"
	case t.Name == "nil":
		return "nil"
	case t.Name == "seed":
		return "an integer from 0 to 2^53"
	case t.Range() != "":
		return withArticle(t.Name) + " " + strings.Replace(t.Range(), "at ", "of at ", 1)
	}
	if shape := shapes[t.Name]; shape != nil {
		return withArticle(t.Name) + " (" + shape.Type.phrase() + ")"
	}
	return withArticle(t.Name)
}

func withArticle(noun string) string {
	if strings.IndexAny(noun, "aeioAEIO") == 0 {
		return "an " + noun
	}
	return "a " + noun
}

func mapped[A, B any](list []A, f func(A) B) []B {
	result := make([]B, len(list))
	for i, item := range list {
		result[i] = f(item)
	}
	return result
}

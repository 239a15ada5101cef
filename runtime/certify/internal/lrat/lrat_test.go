package lrat

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

var square = [][]int32{{1, 2}, {1, -2}, {-1, 2}, {-1, -2}}

func check(clauses [][]int32, variables int, text string) error {
	checker := New(variables, clauses)
	parser := &Parser{To: checker}
	_, err := parser.Write([]byte(text))
	if err == nil {
		err = parser.Close()
	}
	if err != nil {
		return fmt.Errorf("line %d: %w", parser.Line(), err)
	}
	if !checker.Refuted() {
		return fmt.Errorf("unfinished")
	}
	return nil
}

func TestProofs(t *testing.T) {
	for _, test := range []struct{ proof, fault string }{
		{"5 1 0 1 2 0\n6 0 5 3 4 0\n", ""},
		{"c comment 12\n\n\t5  1 1 0 1 2 0 \n5 d 1 2 99 0\n6 0 5 3 4 0", ""},
		{"5 3 0 0\n6 -3 1 0 -5 1 2 0\n7 0 5 6 3 4 0", ""}, // RAT on a new variable
		{"5 1 0 -3 1 2 0\n6 0 5 3 4 0", "line 1: lemma 5: its hints lead to no conflict"},
		{"5 3 0 0\n6 -3 0 0\n7 0 5 6 0", "line 2: lemma 6: its hints lead to no conflict"},
		{"5 0 0", "no conflict"},
		{"5 0 -1 0", "no conflict"},
		{"5 0 1 2 0", "hint 1 is not unit"},
		{"5 0 5 0", "hint 5 is not a clause"},
		{"4 d 2 0\n5 1 0 1 2 0", "line 2: lemma 5: its hint 2 is not a clause"},
		{"5 1 0 1 2 0\n5 d 5 0\n6 0 5 3 4 0", "hint 5 is not a clause"},
		{"4 1 0 1 2 0", "taken"},
		{"5 1 0 1 2 0\n5 0 5 3 4 0", "taken"},
		{"5 1 0 1 2 0", "unfinished"},
		{"", "unfinished"},
		{"5 1 0 1 2", "a step must be"},
		{"5 1 0", "a step must be"},
		{"0", "a step must be"},
		{"5 1 0 1 2 0 6 0 5 3 4 0", "a step must be"},
		{"5 4294967297 0 1 2 0", "out of range"},
		{"5 -2147483647 0 0", "out of range"},
		{"5 1 0 18446744073709551617 2 0", "unexpected"},
		{"5 - 0", "minus"},
		{"5 1-2 0 0", "unexpected"},
	} {
		err := check(square, 2, test.proof)
		if (err == nil) != (test.fault == "") || err != nil && !strings.Contains(err.Error(), test.fault) {
			t.Errorf("%q: got %v, want %q", test.proof, err, test.fault)
		}
	}
}

func satisfiable(c *Checker, variables int) bool {
	clauses := slices.DeleteFunc(slices.Clone(c.formula), func(clause []int32) bool { return clause == nil })
	for _, lemma := range c.lemmas {
		clauses = append(clauses, lemma)
	}
	for model := range 1 << variables {
		holds := func(l int32) bool { return (model>>(max(l, -l)-1)&1 == 1) == (l > 0) }
		if !slices.ContainsFunc(clauses, func(clause []int32) bool { return !slices.ContainsFunc(clause, holds) }) {
			return true
		}
	}
	return false
}

// Whatever steps are thrown at it, those it accepts keep a satisfiable formula satisfiable.
func TestSoundness(t *testing.T) {
	const variables = 4
	random, accepted := rand.New(rand.NewPCG(1, 1)), 0
	clause := func(size int) []int32 {
		literals := make([]int32, size)
		for i := range literals {
			literals[i] = (1 + random.Int32N(variables)) * (1 - 2*random.Int32N(2))
		}
		return literals
	}
	for range 3000 {
		var clauses [][]int32
		for range 6 {
			clauses = append(clauses, clause(1+random.IntN(3)))
		}
		c, id := New(variables, clauses), int64(7)
		if !satisfiable(c, variables) {
			continue
		}
		for range 60 {
			hints := make([]int64, random.IntN(4))
			for i := range hints {
				if hints[i] = 1 + random.Int64N(id); random.IntN(4) == 0 {
					hints[i] = -hints[i]
				}
			}
			if lemma := clause(random.IntN(3)); c.Add(id, lemma, hints) == nil {
				if id, accepted = id+1, accepted+1; !satisfiable(c, variables) {
					t.Fatalf("%v: accepted %v with hints %v", clauses, lemma, hints)
				}
			} else if random.IntN(10) == 0 {
				_ = c.Delete(hints)
			}
		}
	}
	if accepted < 5000 {
		t.Fatalf("only %d steps were accepted", accepted)
	}
}

func FuzzParser(f *testing.F) {
	f.Add("5 1 0 1 2 0\n5 d 1 0\n6 3 -1 0 -3 2 0\n7 0 5 3 0\n")
	f.Fuzz(func(t *testing.T, text string) {
		if check(square[:3], 2, text) == nil {
			t.Fatal("refuted a satisfiable formula")
		}
	})
}

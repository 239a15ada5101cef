package sat

import "unsafe"

// literal is 2v for the variable v and 2v+1 for its negation. Variables start
// at 1, so 0 is no literal.
type literal uint32

func (l literal) not() literal     { return l ^ 1 }
func (l literal) variable() uint32 { return uint32(l >> 1) }

// ref is the offset of a clause in the arena; 0 is no clause.
type ref uint32

// reason is why a literal holds: 0 for a decision, a ref shifted left, or the
// other literal of a binary clause shifted left with the low bit set.
type reason uint32

func binaryReason(other literal) reason { return reason(other)<<1 | 1 }
func clauseReason(c ref) reason         { return reason(c) << 1 }
func (r reason) isBinary() bool         { return r&1 == 1 }
func (r reason) other() literal         { return literal(r >> 1) }
func (r reason) clause() ref            { return ref(r >> 1) }

// watch carries a literal of the clause that, when true, saves the visit
// (Chu, Harwood and Stuckey).
type watch struct {
	blocker literal
	clause  ref
}

// triggers are what to do when a literal turns true. They are read one after the other, so they lie together.
type triggers struct {
	implied []literal // by binary clauses
	watches []watch   // of its negation
}

type header struct {
	size     uint32
	glue     uint16
	used     uint8 // reductions left until the clause counts as idle
	flags    uint8
	position uint32 // where the last search for a watch ended (Gent)
}

const (
	headerWords = 3
	// maxArenaWords keeps a ref within the 31 bits that a reason has for it.
	maxArenaWords = 1 << 31
)

const (
	flagLearned = 1 << iota
	flagGarbage
	flagVivified
)

// at indexes without a bounds check. Only the innermost loops use it, with
// indices that the solver made itself.
func at[T any, I ~uint32 | ~int](s []T, i I) *T {
	var element T
	return (*T)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(s)), uintptr(i)*unsafe.Sizeof(element)))
}

func (s *Solver) header(c ref) *header {
	return (*header)(unsafe.Pointer(at(s.arena, c)))
}

func (s *Solver) literals(c ref) []literal {
	return unsafe.Slice(at(s.arena, c+headerWords), s.header(c).size)
}

func (s *Solver) attachBinary(a, b literal) {
	first, second := &s.triggers[a.not()], &s.triggers[b.not()]
	first.implied, second.implied = append(first.implied, b), append(second.implied, a)
}

// attach stores a clause of three or more literals and watches the first two.
func (s *Solver) attach(lits []literal, flags uint8, glue int) ref {
	c := ref(len(s.arena))
	s.arena = append(append(s.arena, 0, 0, 0), lits...)
	*s.header(c) = header{size: uint32(len(lits)), glue: uint16(min(glue, 1<<15)), used: 1, flags: flags, position: 2}
	s.watchClause(c)
	if flags&flagLearned != 0 {
		s.lemmas = append(s.lemmas, c)
	} else {
		s.originals = append(s.originals, c)
	}
	return c
}

func (s *Solver) watchClause(c ref) {
	lits := s.literals(c)
	first, second := &s.triggers[lits[0].not()], &s.triggers[lits[1].not()]
	first.watches, second.watches = append(first.watches, watch{lits[1], c}), append(second.watches, watch{lits[0], c})
}

// discard deletes a clause from the proof. It stays watched until the next collect.
func (s *Solver) discard(c ref) {
	s.header(c).flags |= flagGarbage
	if s.proof != nil {
		s.proof.Delete(s.external(s.literals(c)))
	}
}

func (s *Solver) traceLemma(lits []literal) {
	if s.proof != nil {
		s.proof.Add(s.external(lits))
	}
}

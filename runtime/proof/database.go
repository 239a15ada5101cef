package proof

import (
	"context"
	"errors"
	"math"
	"math/bits"

	"github.com/spindle-udg/spindle/runtime/cnf"
)

// lit is 2v for variable v and 2v+1 for its negation.
type lit = uint32

// ref is the place of a clause in the arena, where it is laid out as
//
//	id | size | where the last search for a watch ended | literals ...
//
// The first two literals are the watched ones. No clause has ref 0.
type ref = uint32

const (
	idField = iota
	sizeField
	searchField
	headerSize
)

// noClause stands for the id of a clause that does not exist.
const noClause = -1

// pollInterval is the number of cheap operations between looks at the context.
const pollInterval = 1 << 10

var errTooLarge = errors.New("formula and proof together are past the limit of 2^31 literals and clause headers")

// database holds the clauses of a formula and a proof without repeated
// literals. Ids count the formula's clauses from 0, and go on with the lemmas.
type database struct {
	arena     []uint32
	clauses   []clauseInfo
	originals int32   // the number of formula clauses
	stepIDs   []int32 // the clause that each step adds or deletes, or noClause
	naming
}

// naming turns the user's literals into indices of arrays. It is only read once
// the database is loaded.
type naming struct {
	literals int           // an upper bound on lit values, exclusive
	renaming *cnf.Renaming // nil if the variables are dense enough
}

type clauseInfo struct {
	hash      uint64 // of the set of its literals, as the user wrote them
	ref       ref
	step      int32 // that adds it, for a lemma
	lastUse   int32 // the number of the last check that needed it
	rank      uint8 // see rank.go
	tautology bool
	active    bool // added and not deleted, at the step where the checker stands
	needed    bool // by the refutation
}

func (d *database) at(r ref) []lit {
	return d.arena[r+headerSize : r+headerSize+d.arena[r+sizeField]]
}

func (d *database) clause(id int32) []lit { return d.at(d.clauses[id].ref) }

func (d *database) id(r ref) int32 { return int32(d.arena[r+idField]) }

func (n naming) internal(l cnf.Lit) lit {
	if n.renaming != nil {
		l = n.renaming.Rename(l)
	}
	return encodeLit(l)
}

func encodeLit(l cnf.Lit) lit { return 2*lit(l.Var()) + lit(l)>>31 }

func decodeLit(l lit) cnf.Lit { return cnf.Lit(l>>1) * (1 - 2*cnf.Lit(l&1)) }

func (n naming) external(l lit) cnf.Lit {
	if n.renaming != nil {
		return n.renaming.Original(decodeLit(l))
	}
	return decodeLit(l)
}

// litHash is the finalizer of SplitMix64. A clause's hash is the sum over its
// literals, so that their order does not matter.
func litHash(l cnf.Lit) uint64 {
	h := uint64(l) * 0x9e3779b97f4a7c15
	h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>27) * 0x94d049bb133111eb
	return h ^ h>>31
}

// loader fills a database, and finds the clause that a deletion means.
type loader struct {
	*database
	stamps  []uint32 // stamps[l] == stamp for the literals of the clause in hand
	stamp   uint32
	buckets []int32 // hash chains of the clauses not yet deleted; ids plus 1
	next    []int32
}

func load(ctx context.Context, f *cnf.Formula, p *Proof) (*database, error) {
	count := f.Len() + p.lemmas
	size, vars := 1+headerSize*int64(count), f.Vars()
	for i := range f.Len() {
		size += int64(len(f.Clause(i)))
	}
	for i, s := range p.steps {
		for _, l := range p.clause(i) {
			vars = max(vars, l.Var())
		}
		if !s.deletion {
			size += int64(len(p.clause(i)))
		}
	}
	if size+int64(len(p.steps)) > math.MaxInt32 {
		return nil, errTooLarge
	}
	d := &database{
		arena:     make([]uint32, 1, size),
		clauses:   make([]clauseInfo, 0, count),
		originals: int32(f.Len()),
		stepIDs:   make([]int32, len(p.steps)),
	}
	if mentions := int(size) + len(p.lits); vars > 1<<16+mentions {
		d.renaming, vars = &cnf.Renaming{}, mentions
	}
	d.literals = 2*vars + 2
	l := loader{database: d, stamps: make([]uint32, d.literals), next: make([]int32, count)}
	l.buckets = make([]int32, 1<<bits.Len(uint(count)))
	for i := range f.Len() + len(p.steps) {
		if i%pollInterval == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		switch step := i - f.Len(); {
		case step < 0:
			l.add(f.Clause(i), -1)
		case p.steps[step].deletion:
			d.stepIDs[step] = l.remove(p.clause(step))
		default:
			d.stepIDs[step] = l.add(p.clause(step), step)
		}
	}
	return d, nil
}

func (l *loader) add(lits []cnf.Lit, step int) int32 {
	id, info := int32(len(l.clauses)), clauseInfo{ref: ref(len(l.arena)), step: int32(step)}
	l.arena = append(l.arena, uint32(id), 0, 2)
	l.stamp++
	for _, given := range lits {
		if x := l.internal(given); l.stamps[x] != l.stamp {
			l.stamps[x] = l.stamp
			l.arena = append(l.arena, x)
			info.hash += litHash(given)
			info.tautology = info.tautology || l.stamps[x^1] == l.stamp
		}
	}
	l.arena[info.ref+sizeField] = uint32(len(l.arena)) - info.ref - headerSize
	l.clauses = append(l.clauses, info)
	bucket := l.bucket(info.hash)
	l.next[id], *bucket = *bucket, id+1
	return id
}

func (l *loader) bucket(hash uint64) *int32 { return &l.buckets[hash&uint64(len(l.buckets)-1)] }

// remove unlinks and returns the latest clause with these literals.
func (l *loader) remove(lits []cnf.Lit) int32 {
	l.stamp++
	hash, size := uint64(0), 0
	for _, given := range lits {
		if x := l.internal(given); l.stamps[x] != l.stamp {
			l.stamps[x] = l.stamp
			hash += litHash(given)
			size++
		}
	}
	for link := l.bucket(hash); *link != 0; link = &l.next[*link-1] {
		if id := *link - 1; l.clauses[id].hash == hash && len(l.clause(id)) == size && l.allStamped(id) {
			*link = l.next[id]
			return id
		}
	}
	return noClause
}

func (l *loader) allStamped(id int32) bool {
	for _, x := range l.clause(id) {
		if l.stamps[x] != l.stamp {
			return false
		}
	}
	return true
}

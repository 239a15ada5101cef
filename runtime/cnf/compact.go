package cnf

// Renaming numbers variables 1, 2, 3, ... in the order in which it meets them,
// so that arrays indexed by variable stay small when a few clauses name a huge
// one. The zero value is ready for use.
type Renaming struct {
	renamed  map[int]Lit
	original []Lit
}

// Rename returns the new name of l.
func (r *Renaming) Rename(l Lit) Lit {
	renamed, known := r.renamed[l.Var()]
	if !known {
		if r.renamed == nil {
			r.renamed = map[int]Lit{}
		}
		r.original = append(r.original, Lit(l.Var()))
		renamed = Lit(len(r.original))
		r.renamed[l.Var()] = renamed
	}
	if l < 0 {
		return -renamed
	}
	return renamed
}

// Original undoes Rename.
func (r *Renaming) Original(l Lit) Lit {
	if l < 0 {
		return -r.original[-l-1]
	}
	return r.original[l-1]
}

// Formula returns f with every literal renamed. Clauses keep their numbers.
func (r *Renaming) Formula(f *Formula) *Formula {
	renamed := f.Clone()
	for i, l := range f.lits {
		renamed.lits[i] = r.Rename(l)
	}
	renamed.vars = len(r.original)
	return renamed
}

// Sparse reports whether f declares so many more variables than it uses that
// it should be renamed before memory is set aside for each.
func (f *Formula) Sparse() bool { return f.vars > 1<<16+len(f.lits) }

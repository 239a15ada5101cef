// Package sat decides formulas in conjunctive normal form: with its own
// incremental conflict-driven solver, or with an external one.
//
//	our solver        [New], [Solver.AddFormula], [Solver.AddClause], [Solver.Solve]
//	after an answer   [Solver.Model], [Solver.Failed], [Solver.Stats]
//	another program   [NewExternal], [External.Solve]
//
// Every lemma of the solver follows by unit propagation, so its proofs are DRUP
// and stay valid for any superset of the formula. It eliminates no variables.
//
// Binary clauses, nearly all of a coloring formula, live only in implication
// lists, and are propagated to a fixed point before any longer clause is
// visited. Longer clauses lie one after another in an arena of 32-bit words:
//
//	ref -> | size | glue and flags | last search position | literal 0 | literal 1 | ...
//
// Literals 0 and 1 are watched. All assumptions share decision level 1, so that
// hundreds of selectors add one to the glue of a lemma and survive restarts.
package sat

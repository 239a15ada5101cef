// Package proof reads, writes, checks and optimizes clausal proofs of
// unsatisfiability.
//
// [Read] parses DRAT, and [Open] gives a [File] that may be DRAT or LRAT.
//
// A solver writes to a Sink: a Proof in memory, or a Writer of DRAT. Check
// decides whether a Proof refutes a formula. Justify also records which clauses
// each lemma needs, and from that Justification come the steps of Heule's
// "Trimming Graphs Using Clausal Proof Optimization" (2019):
//
//	ComputeJustification   Justify
//	RemoveRedundancy       Justification.Proof
//	ShuffleProof           Justification.Shuffle
//	ComputeCore            Justification.Core
//	OptimizeProof          Justification.Optimize
//
// Checking runs backward from the conflict and skips the lemmas that nothing
// needs (Goldberg and Novikov). It propagates with clauses that are already
// needed before it tries others (Heule, Hunt and Wetzler).
package proof

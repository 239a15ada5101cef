// Package proof reads, writes, checks and optimizes clausal proofs of
// unsatisfiability.
package proof

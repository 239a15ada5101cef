package sat

// The heuristics' constants, tuned on the 4-coloring formulas of the published graphs.
const (
	scoreDecay = 0.96
	// firstScore is the unit of the scores before any conflict, far below one bump.
	firstScore = 1e-5

	// Lemmas of glue up to keptGlue stay for good. Those up to goodGlue are
	// vivified, and outlast one more reduction unused.
	keptGlue = 2
	goodGlue = 4
	// Reduction n comes reduceConflicts * sqrt(n) conflicts after the one before.
	reduceConflicts = 500
	// searchPerVivify is the ratio of propagations in search to those in vivification.
	searchPerVivify = 10

	// The focused mode restarts when the fast average of glue passes the slow one by the margin.
	fastWindow    = 32
	slowWindow    = 10000
	restartMargin = 1.1
	// stableRestartConflicts is the unit of the stable mode's Luby sequence.
	stableRestartConflicts = 512
	// modeConflicts is the length of the first turn of each mode.
	modeConflicts = 30000
)

package sat

const (
	kInit, kPhase, kTarget                                     = float64(0), float64(0), float64(1)
	kShrunkBump, kLemmaBump, kReason                           = float64(1), float64(0), float64(1)
	kTier1, kTier2, kShrink                                    = float64(2), float64(4), float64(2)
	kStableDecay, kDecay                                       = float64(.95), float64(.95)
	kSwitch, kMode, kFast, kLuby, kRestartMin, kMargin, kReuse = float64(5000), float64(0), float64(32), float64(512), float64(2), float64(1.1), float64(1)
	kReduceFirst, kReduce, kSort, kFraction                    = float64(1000), float64(500), float64(0), float64(.75)
	kVivify, kVivifyGlue, kVivifyUsed, kImplied                = float64(.1), float64(4), float64(1), float64(0)
)

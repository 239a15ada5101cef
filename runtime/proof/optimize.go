package proof

import "context"

// Optimize is Heule's OptimizeProof. A proof in another order has another
// justification, often a smaller one, so it shuffles and justifies in turn,
// putting off deletions further each time. It ends when a step gains less than a
// thousandth, since a long proof would shed a lemma or two for ever. Unless
// onStep is nil, it is told what each step starts from.
func (j *Justification) Optimize(
	ctx context.Context, seed uint64, onStep func(step int, from *Justification),
) (*Justification, error) {
	const window = 300
	size := func(j *Justification) int { return len(j.core) + len(j.lemmas) }
	for step := 1; ; step++ {
		if onStep != nil {
			onStep(step, j)
		}
		shuffled, err := j.Shuffle(ctx, seed+uint64(step), step*window)
		if err != nil {
			return nil, err
		}
		next, err := Justify(ctx, j.formula, shuffled, Options{After: j})
		if err != nil {
			return nil, err
		}
		gain := size(j) - size(next)
		if gain > 0 {
			j = next
		}
		if gain <= size(j)/1000 {
			return j, nil
		}
	}
}

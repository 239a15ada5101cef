package sat

// order keeps the variables in a heap by their exponential VSIDS score
// (Moskewicz et al.; Eén and Sörensson).
type order struct {
	scores    []float64
	heap      []uint32 // from index 1
	positions []uint32 // by variable; 0 when outside the heap
	increment float64
}

func (o *order) reserve(count int) {
	o.scores = extend(o.scores, count)
	o.positions = extend(o.positions, count)
	if o.heap == nil {
		o.heap = []uint32{0}
	}
}

func (o *order) insert(v uint32) {
	if *at(o.positions, v) == 0 {
		o.push(v)
	}
}

func (o *order) push(v uint32) {
	o.heap = append(o.heap, v)
	o.raise(v, uint32(len(o.heap)-1))
}

func (o *order) raise(v, position uint32) {
	score := *at(o.scores, v)
	for position > 1 {
		parent := *at(o.heap, position/2)
		if *at(o.scores, parent) >= score {
			break
		}
		*at(o.heap, position), *at(o.positions, parent) = parent, position
		position /= 2
	}
	*at(o.heap, position), *at(o.positions, v) = v, position
}

func (o *order) pop() {
	end := uint32(len(o.heap) - 1)
	heap, scores := o.heap, o.scores
	o.positions[heap[1]] = 0
	v := heap[end]
	o.heap = heap[:end]
	if end == 1 {
		return
	}
	score, position := scores[v], uint32(1)
	for child := uint32(2); child < end; child = 2 * position {
		// heap[end] still holds v, so the right child is always readable.
		var right uint32
		if *at(scores, *at(heap, child+1)) > *at(scores, *at(heap, child)) {
			right = 1
		}
		child += right
		larger := *at(heap, child)
		if *at(scores, larger) <= score {
			break
		}
		*at(heap, position), *at(o.positions, larger) = larger, position
		position = child
	}
	*at(heap, position), *at(o.positions, v) = v, position
}

func (o *order) bump(v uint32) { o.add(v, o.increment) }

func (o *order) add(v uint32, score float64) {
	*at(o.scores, v) += score
	if position := *at(o.positions, v); position != 0 {
		o.raise(v, position)
	}
}

func (o *order) decay() {
	if o.increment /= scoreDecay; o.increment > 1e100 {
		for v := range o.scores {
			o.scores[v] *= 1e-100
		}
		o.increment *= 1e-100
	}
}

// nextVariable returns the open variable of highest score, or 0.
func (s *Solver) nextVariable() uint32 {
	for len(s.order.heap) > 1 {
		if v := s.order.heap[1]; *at(s.values, 2*v) == 0 {
			return v
		}
		s.order.pop()
	}
	return 0
}

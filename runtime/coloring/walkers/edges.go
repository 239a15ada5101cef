package walkers

// NearlyProper returns the lanes in which exactly one of the edges lies within a color.
func (s *Swarm) NearlyProper(edges [][2]int32) Lanes {
	var once, twice Lanes
	for _, edge := range edges {
		alike := s.Alike(edge[0], edge[1])
		for i := range words {
			twice[i] |= once[i] & alike[i]
			once[i] |= alike[i]
		}
	}
	s.work += 15 * int64(len(edges))
	return once.Without(twice)
}

// Alike returns the lanes in which two vertices have the same color.
func (s *Swarm) Alike(u, v int32) (alike Lanes) {
	u0, u1, u2 := &s.planes[0][u], &s.planes[1][u], &s.planes[2][u]
	v0, v1, v2 := &s.planes[0][v], &s.planes[1][v], &s.planes[2][v]
	for i := range words {
		alike[i] = ^((u0[i] ^ v0[i]) | (u1[i] ^ v1[i]) | (u2[i] ^ v2[i]))
	}
	return alike
}

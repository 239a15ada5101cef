// Package geom holds exact point sets in the plane, the isometries that act on
// them, and the search for their pairs at distance 1. A point is an
// [exact.Number]: x + iy.
//
//   - Building a [Set]: [NewSet], [Set.Union], [Set.Sum], [Set.Power], [Set.Map], [Set.Closure].
//   - Asking about one: [Set.Find], [Set.Within], [Set.Circle], [Set.PairsAt], [Set.Symmetries].
//   - Making an [Isometry]: [Rotation], [Reflection], [Translation], with [Theta] for an angle.
//   - Constructing with a compass: [Meet], [Set.MeetingPoints], [SpindleTurn].
package geom

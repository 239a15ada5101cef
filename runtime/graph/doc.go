// Package graph holds immutable simple graphs, abstract or with exact points,
// and reads and writes them in the usual file formats.
//
//	making a graph   [FromPoints], which finds the edges exactly; [FromEdges]; [Graph.Induced]
//	asking it        [Graph.Order], [Graph.Neighbors], [Graph.Edges], [Graph.Points], [Graph.Components]
//	files            [Read], [ReadAll], [ReadEdges], [Graph.Write]
//
// Vertices count from 0.
package graph

// Package plot draws graphs and charts, and builds reports.
//
//	Drawing  one graph, with a coloring, highlights, parts and labels
//	Figure   several drawings side by side, at one scale
//	Chart    series of numbers on linear or logarithmic axes
//	Report   one HTML page of text, tables and pictures
//
// The first three are Pictures. A Picture is written as SVG, PDF, PNG, TikZ or HTML,
// according to the ending of a file name; the HTML of a graph is an interactive
// viewer. Drawing.Preview returns a picture for the terminal.
//
// The same input gives the same bytes, on every processor. No file refers to
// another or to the network, and text is never taken as markup.
package plot

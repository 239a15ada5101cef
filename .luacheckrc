std = "lua51"
max_line_length = 120
read_globals = {
  "exact", "geom", "graph", "coloring", "sat", "proof", "plot", "run",
  "sparse",
  "presume", "lattice", "json", "campaign", "parts", "shapes", "trim", "search", "experiment", "sqrt", "point", "help",
}

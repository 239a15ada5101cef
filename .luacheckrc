std = "lua51"
max_line_length = 120
read_globals = {
  "exact", "geom", "graph", "coloring", "sat", "proof", "plot", "run",
  "lattice", "json", "sqrt", "point", "help",
  "boundary", "campaign", "experiment", "parts", "presume", "search", "shapes", "sparse", "trim",
}

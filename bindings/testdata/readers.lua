local t = require "testing"

-- Spindle reads what it prints.
for _, G in ipairs{shapes.moser(), shapes.heptagon_vectors()} do
  local lines, rows = {}, {}
  for v = 1, #G do lines[v], rows[v] = tostring(G[v]), {G[v]:x(), tostring(G[v]:y())} end
  t.equal(graph.read(t.write("printed.txt", table.concat(lines, "\n"))), G)
  t.equal(graph.read(run.csv("points.csv", {"x", "y"}, rows)), G)
  G:write("packed.vtx.zip")
  t.equal(graph.read "packed.vtx.zip", G)
end

t.write("two.g6", "Bw\nBg\n")
t.fails("two.g6#2", graph.read, "two.g6")
t.contains(graph.read "two.g6#2", "3 vertices and 2 edges")
t.equal(#graph.read(t.write("two.g6#1", "A_")), 2)
t.equal(#graph.read_all "two.g6", 2)
t.equal(#graph.read_all("two.g6", {first = 2, count = 5}), 1)
t.equal(#graph.read_all("two.g6", {first = 3}), 0)
t.equal(#graph.read_all "packed.vtx.zip", 1)

local cells = {"=1+1", "+1+1", "-2+3", "@SUM(A1)", " =1", "\tx", "-1+cmd|' /C calc'!A0"}
local rows = {{-1.5}, {"-1e-3"}, {-sqrt(3) / 2}, {"-1/2"}, {"-"}, {"a=b"}}
local want = "'=h\n-1.5\n-1e-3\n-sqrt(3)/2\n-1/2\n-\na=b\n"
for _, cell in ipairs(cells) do rows[#rows + 1], want = {cell}, want .. "'" .. cell .. "\n" end
t.equal(t.read(run.csv("text.csv", {"=h"}, rows)), want)

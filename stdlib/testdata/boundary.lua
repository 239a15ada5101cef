local t = require "testing"

local function listed(patterns)
  local rows = {}
  for i, row in ipairs(patterns.rows) do rows[i] = table.concat(row) end
  table.sort(rows)
  return table.concat(rows, " ")
end

-- Whichever optional points go, the formula has exactly the given patterns on the rest.
local points = graph.of{0, 2, 4, 6, 8}
for _ = 1, 20 do
  local rows, optional = {}, {}
  for i = 1, math.random(12) do
    rows[i] = {}
    for place = 1, #points do rows[i][place] = math.random(3) end
  end
  for v = 1, #points do
    if math.random(3) > 1 then optional[#optional + 1] = v end
  end
  local F = boundary.encode(points, 3, {on = points, rows = rows}, points:subgraph(optional))
  for subset = 0, 2 ^ #optional - 1 do
    local gone, expected, seen = {}, {}, {}
    for i, v in ipairs(optional) do gone[v] = math.floor(subset / 2 ^ (i - 1)) % 2 == 1 end
    for _, row in ipairs(rows) do
      local rest = ""
      for place, color in ipairs(row) do rest = gone[place] and rest or rest .. color end
      if not seen[rest] then expected[#expected + 1], seen[rest] = rest, true end
    end
    table.sort(expected)
    local kept = points:filter(function(_, v) return not gone[v] end)
    t.equal(listed(coloring.patterns(F:on(kept), kept)), table.concat(expected, " "))
  end
end

local nine = graph.of{0, 2, 4, 6, 8, 10, 12, 14, 16}
t.fails("9 optional points are more than 8", boundary.encode, nine, 2, {on = nine, rows = {}}, nine)
t.fails("optional", boundary.encode, nine, 2, {on = nine, rows = {}})

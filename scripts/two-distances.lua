-- With two forbidden distances, 1 and the golden ratio, the plane needs six colors. Jaan Parts showed that with 31
-- points; this finds such a graph from the regular pentagon, whose sides and diagonals have just those lengths.
local p = run.parameters{
  description = "Finds a 6-chromatic graph with the distances 1 and (1 + sqrt(5))/2, from a sum of pentagons.",
  {"attempts", 2, "attempts to shrink the sum, for each kind of pair", type = "integer"},
}
assert(p.attempts >= 1, "attempts must be at least 1")

local phi = (1 + sqrt(5)) / 2
local zeta = geom.turn(1/5)
local pentagon = graph.of{1 / (zeta - 1)}:closure(zeta):with_distances{1, phi}
local sum = pentagon:minkowski_power(5)
local function sizes(G) return ("%d points, %d + %d edges"):format(#G, G:edge_count(1), G:edge_count(phi)) end
print("the sum of five pentagons: " .. sizes(sum))

-- Pairs at the same distance are much alike, so one of each distance will do.
local same = coloring.forced_pairs(sum, 5)
local function norm(q) return q * q:conjugate() end
local pairs_to_try, seen = {}, {}
for _, pair in ipairs(same) do
  local u, v = sum[pair[1]], sum[pair[2]]
  local square = tostring(norm(u - v))
  if not seen[square] then pairs_to_try[#pairs_to_try + 1], seen[square] = {u, v}, true end
end
print(("%d pairs are alike in every 5-coloring, at %d distances"):format(#same, #pairs_to_try))

-- The pair stays forced as long as no coloring gives it two colors, which may as well be 1 and 2.
local function shrunk(pair)
  local F = coloring.encode(sum, 5, {fixed = {{pair[1], 1}, {pair[2], 2}}, symmetry_breaking = false})
  return search.improve(F, {pool = sum, steps = 30}):graph()
end
local G, u, v
for _, pair in ipairs(pairs_to_try) do
  local H = campaign.best_of(function() return shrunk(pair) end, p.attempts)
  if H and (not G or #H < #G) then G, u, v = H, unpack(pair) end
end
assert(G, "the run was stopped before any attempt had ended")
print(("a pair at squared distance %s is forced by %s"):format(tostring(norm(u - v)), sizes(G)))

-- In the spindle, u has the color of v and of its image, and those two are adjacent.
local spindle = G:spindle(u, v)
print("its spindle: " .. sizes(spindle))
run.finish(spindle, {colors = 5})

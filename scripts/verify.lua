-- `spindle verify` as a run: its cubes are journaled, so it can be resumed, and they can go to a cluster.

local params = run.parameters{
  description = "Prove the chromatic number of a graph in a run that can be resumed or sent to Slurm.",
  {"graph", "", "the graph's file; without one, the Moser spindle"},
  {"distances", "", "the lengths that make an edge, with commas between; without them, as the file says"},
  {"chromatic", 0, "a claim about the chromatic number; 0 for none"},
  {"critical", false, "claim that no vertex can go"},
  {"proof", true, "check a proof that fewer colors will not do"},
  {"engine", "auto", "auto, cdcl or lookahead"},
}

local G = params.graph == "" and shapes.moser() or graph.read(params.graph)
if params.distances ~= "" then
  local distances = {}
  for text in params.distances:gmatch "[^,]+" do distances[#distances + 1] = exact.number(text) end
  G = G:with_distances(distances)
end
print(("%d vertices, %d edges"):format(#G, G:edge_count()))

local found = coloring.certify(G, run.path "certificate",
  {critical = params.critical, proof = params.proof, engine = params.engine})
local basis = {kept = "proof checked and kept", dropped = "proof checked and dropped", none = "WITHOUT PROOF"}
print(("chromatic number %d (%s)"):format(found.chromatic_number, basis[found.proof]))
if not G:has_points() then
  print "an abstract graph: nothing shows that it is a unit-distance graph"
elseif not found.unit_distance then
  print("not a unit-distance graph, but a " .. tostring(G))
end
if found.omitted_pairs > 0 then print(("omitted pairs: %d"):format(found.omitted_pairs)) end
if found.critical then print(found.proved and "vertex-critical" or "vertex-critical, WITHOUT PROOF") end

local unproved = found.proved and "" or " (WITHOUT PROOF)"
if params.chromatic ~= 0 and params.chromatic ~= found.chromatic_number then
  local doubt = params.chromatic < found.chromatic_number and unproved or ""
  error(("the claim is false%s: the chromatic number is not %d"):format(doubt, params.chromatic), 0)
end
if found.removable_vertex then
  error(("the claim is false%s: vertex %d can go"):format(unproved, found.removable_vertex), 0)
end

-- How much a proof of F4+ depends on the seed, and what OptimizeProof makes of it (section 6.2 of the paper).
local p = run.parameters{
  description = "Refutes F4+ with many seeds, and optimizes the smallest and the largest proof.",
  {"seeds", 100, "random starts of the solver", type = "integer"},
  {"steps", 20, "of OptimizeProof", type = "integer"},
}
assert(p.seeds >= 2 and p.steps >= 1, "seeds must be at least 2, and steps at least 1")
local experiment = require "experiment"
local page = experiment.page("proof-sizes", "Proof sizes",
  "The paper used glucose 3.0 and DRAT-trim, and we use our own solver and optimizer. So a size counts as agreeing " ..
  "if it is at most twice the paper's. The paper's sizes after optimization are read off its plots.")

local F4plus = experiment.F4plus()

local proofs = run.map(function(_, seed)
  return {seed = seed, lemmas = #sat.refute(F4plus, {seed = seed})}
end, p.seeds, {label = "seeds"})

local rows, sizes, smallest, largest = {}, {}, proofs[1], proofs[1]
for i, P in ipairs(proofs) do
  rows[i], sizes[i] = {i, ("%d"):format(P.seed), P.lemmas}, P.lemmas
  if P.lemmas < smallest.lemmas then smallest = P end
  if P.lemmas > largest.lemmas then largest = P end
end
page.data("seeds.csv", {"run", "seed", "lemmas"}, rows)
table.sort(sizes)
page.figure("seeds.svg", plot.chart(sizes, {style = "scatter", x_label = "rank", y_label = "lemmas", log_y = true}),
  ("The proofs of %d seeds, from small to large."):format(p.seeds))

-- A seed gives the same proof again, so none needs to be kept.
local histories = run.map(function(P)
  return (select(3, trim.optimize(sat.refute(F4plus, {seed = P.seed}), F4plus, {steps = p.steps, patience = p.steps})))
end, {smallest, largest}, {label = "OptimizeProof"})

local luck = {rule = "at most twice"}
page.compare(("smallest of %d proofs: lemmas"):format(p.seeds), 1809, smallest.lemmas, luck)
page.compare(("largest of %d proofs: lemmas"):format(p.seeds), 49838, largest.lemmas, luck)
page.compare("proof without a seed: lemmas", 2475, #sat.refute(F4plus), luck)

local steps = {}
for i, paper in ipairs{
  {name = "smallest", lemmas = 1530, clauses = 12200, vertices = 963},
  {name = "largest", lemmas = 42100, clauses = 28400, vertices = 1609},
} do
  local core, lemmas, last = {name = "core", y = {}}, {name = "proof", y = {}}, histories[i][p.steps]
  for step, row in ipairs(histories[i]) do
    core.y[step], lemmas.y[step] = row.clauses, row.lemmas
    steps[#steps + 1] = {paper.name, step, row.lemmas, row.clauses, row.size}
  end
  page.figure(paper.name .. ".svg", plot.chart({core, lemmas}, {x_label = "step", y_label = "clauses", y_min = 0}),
    ("Figure 9: OptimizeProof on the %s proof."):format(paper.name))
  local after = ("%s after %d steps: "):format(paper.name, p.steps)
  page.compare(after .. "lemmas", paper.lemmas, last.lemmas, luck)
  page.compare(after .. "clauses of the core", paper.clauses, last.clauses, luck)
  page.compare(after .. "vertices", paper.vertices, last.size, luck)
end
page.compare("the smaller proof gives the smaller graph", true, histories[1][p.steps].size < histories[2][p.steps].size)
page.data("steps.csv", {"proof", "step", "lemmas", "core_clauses", "vertices"}, steps)
return page.finish()

local p = run.parameters{{"rounds", 2, "how many maps"}}
local G, total = graph.of{point(0, 0), point(1, 0)}, 0
for round = 1, p.rounds do
  local results = run.map(function(i, seed)
    local number = 4 * (round - 1) + i
    assert(number > tonumber(os.getenv "JOURNALED" or 0), "a finished task ran again")
    while number == 7 and os.getenv "HOLD" do end
    print("task", number, seed)
    return {score = number * #G, padding = ("x"):rep(200 * i)}
  end, 4, {interruptible = true})
  for _, result in pairs(results) do total = total + result.score end
  run.best(G)
  if run.stopping() then break end
end
run.csv("total.csv", {"total"}, {{total}})

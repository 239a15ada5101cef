local t = require "testing"

local pool = shapes.golomb():union((shapes.golomb():nearby(2))):closure(geom.turn(1 / 3))
local arena = presume.arena(pool, 3)

-- The Golomb graph holds no spindle, so only new points can bring it down to seven.
t.equal(#presume.minimize(arena, shapes.golomb(), {sweeps = 200}), 9)
local found = presume.improve(arena, shapes.golomb(), {effort = 0.05, sweeps = 200})
t.equal(#found, 7)
t.equal(coloring.chromatic_number(found), 4)

local symmetric = presume.improve(arena, pool, {symmetry = geom.turn(1 / 3), effort = 0.02, sweeps = 200})
t.equal(symmetric:rotate(geom.turn(1 / 3)) == symmetric, true)
t.equal(coloring.chromatic_number(symmetric), 4)

local none, lessons = presume.improve(arena, shapes.golomb():without{1, 2}, {sweeps = 200})
t.equal(none, nil)
local population = {shapes.golomb():without{1, 2, 3}, shapes.golomb()}
presume.learn(arena, lessons, population)
t.equal(population, {shapes.golomb()})

t.fails("must lie in the arena's pool", presume.improve, arena, graph.of{point(9, 9)})
t.fails("no group of symmetries of order 5", presume.subgroup, arena, 5)
t.fails("does not map the graph onto itself", coloring.presumer, pool, 3, nil, {symmetries = {geom.turn(1 / 4)}})
t.fails("the pool can be colored with 4 colors", presume.finish, presume.arena(shapes.moser(), 4), {}, {sweeps = 10})

-- With a tiny budget the walkers miss the colorings of V151 + V31, so it is presumed to need five colors.
-- The exhaustive engine then colors it, and the search must learn that and refuse to call it a result.
local hard = shapes.V31():minkowski_power(2):within(1) + shapes.V31()
t.equal(coloring.color(hard, 4, {engine = "walkers", budget = 50}).status, "unknown")
local misled = {pool = hard, colors = 4, symmetries = {}, subgroups = {}, starts = {}, lessons = {}}
t.fails("the pool can be colored", presume.finish, misled, {hard}, {sweeps = 1, critical = false})
t.equal(#misled.lessons > 0 and coloring.check(hard, misled.lessons[#misled.lessons]), true)

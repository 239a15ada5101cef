local t = require "testing"
local experiment = require "experiment"

local twelve, eighteen = experiment.contacts()
t.equal(twelve:contains(point(sqrt(11/3), 1 / sqrt(3))), true)
t.equal(shapes.G2167():contains(eighteen), true)
-- They are where G2167 touches the small parts: the origin aside, each has a neighbor in theta4(P715).
local small = shapes.P715():rotate(geom.theta(4)):without(point(0, 0))
for _, q in ipairs(eighteen:points()) do t.equal(#small:circle(1, {about = q}) > 0, true) end

t.equal((experiment.median{3, 1, 2}), 2)
t.fails("no median", experiment.median, {})

local page = experiment.page("rules", "Rules")
local cases = {
  {"yes", 7, 7}, {"NO", 2720, 2722}, {"yes", false, false}, {"NO", true, false}, {"unknown", true, "unknown"},
  {"-", nil, 3}, {"yes", 511, 511, "at most"}, {"NO", 511, 512, "at most"}, {"unknown", 5, "unknown", "at most"},
  {"yes", 10, 1, "at most twice"}, {"NO", 10, 21, "at most twice"}, {"yes", 24, 12, "within a factor of 2"},
  {"NO", 24, 11, "within a factor of 2"}, {"NO", 24, 49, "within a factor of 2"}, {"yes", 100, 90, "within a tenth"},
  {"NO", 100, 111, "within a tenth"},
}
for i, case in ipairs(cases) do page.compare("case " .. i, case[2], case[3], {rule = case[4]}) end
t.fails("no rule 'about'", page.compare, "claim", 1, 1, {rule = "about"})
t.fails("our value is missing", page.compare, "claim", 1, nil)
local rows = page.finish()
t.equal(#rows, #cases)
for i, row in ipairs(rows) do t.equal(row[4]:match "^%S+", cases[i][1]) end

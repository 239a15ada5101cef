package bindings

import (
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/runtime/plot"
)

func init() {
	kit.Record("Series", "The points of one line of a chart.",
		"y: number[]",
		"x?: number[] -- by default 1, 2, 3, ...",
		"name?: string -- for the legend; series of one name share their color",
		"style?: 'line'|'step'|'scatter' -- by default the chart's",
		"dashed?: boolean")
	kit.Register(kit.Func{
		Name: "plot.chart",
		Params: []string{"series: table -- a list of Series or of lists of numbers; or just one of them",
			picturePathParam},
		Options: []string{
			pictureTitleOption, "x_label: string", "y_label: string", "log_x: boolean = false",
			"log_y: boolean = false",
			"x_min: number", "x_max: number", "y_min: number", "y_max: number",
			"style: 'line'|'step'|'scatter' = 'line' -- a step holds each value until the next", pictureWidthOption,
		},
		Returns: "Picture",
		Doc: "Draws a line, step or scatter chart. An empty series, a value that is not finite, " +
			"and zero or less on a log axis are errors.",
		Example: `local chart = plot.chart({
  {name = "proof", y = {49838, 45100, 42100}},
  {name = "core", x = {1, 2, 3}, y = {31000, 29000, 28400}},
}, "sizes.svg", {x_label = "step", y_label = "clauses", log_y = true})
print(chart) --> chart of 2 series`,
		Run: func(c *kit.Call) (any, error) {
			chart := plot.Chart{Title: c.String("title"), X: chartAxis(c, "x"), Y: chartAxis(c, "y"),
				Width: c.Int("width")}
			list := []kit.Arg{c.Arg("series")}
			if list[0].Table().RawGetInt(1).Type() == lua.LTTable {
				list = list[0].List()
			}
			for _, series := range list {
				chart.Series = append(chart.Series, chartSeries(c, series))
			}
			return finishPicture(c, chart, "chart of %d series", len(list))
		},
	})
}

func chartAxis(c *kit.Call, name string) plot.Axis {
	limit := func(option string) *float64 {
		if !c.Has(option) {
			return nil
		}
		return new(c.Float(option))
	}
	return plot.Axis{Label: c.String(name + "_label"), Log: c.Bool("log_" + name), Min: limit(name + "_min"),
		Max: limit(name + "_max")}
}

func chartSeries(c *kit.Call, a kit.Arg) plot.Series {
	values := a
	if len(kit.Keys(a.Table())) > 0 {
		onlyFields(a, false, "name", "x", "y", "style", "dashed")
		values = a.Field("y")
	}
	series := plot.Series{Name: optionalText(a.Field("name")), Y: kit.Each(values.List(), kit.Arg.Float)}
	if x := a.Field("x"); !x.IsNil() {
		series.X = kit.Each(x.List(), kit.Arg.Float)
	}
	if dashed := a.Field("dashed"); !dashed.IsNil() {
		series.Dashed = dashed.Bool()
	}
	style := a.Field("style")
	if style.IsNil() {
		style = c.Arg("style")
	}
	series.Style = plot.Style(slices.Index([]string{plot.Line: "line", plot.Step: "step", plot.Scatter: "scatter"},
		style.Text()))
	if series.Style < 0 {
		style.Fail(`expected "line", "step" or "scatter", got %s`, kit.Describe(style.Value))
	}
	return series
}

// onlyFields refuses a table with other keys than the given names and, if it
// may be a list, the numbers from 1 to its length.
func onlyFields(a kit.Arg, isList bool, names ...string) {
	table := a.Table()
	length := table.Len()
	for key, _ := table.Next(lua.LNil); key != lua.LNil; key, _ = table.Next(key) {
		name, _ := key.(lua.LString)
		index, isIndex := key.(lua.LNumber)
		switch {
		case isList && isIndex && index >= 1 && int(index) <= length, slices.Contains(names, string(name)):
		case isList && (isIndex || len(names) == 0):
			a.Fail("expected a list without gaps, but a key is %s", kit.Describe(key))
		default:
			a.Fail("%s", kit.UnknownOption(key, names))
		}
	}
}

func optionalText(a kit.Arg) string {
	if a.IsNil() {
		return ""
	}
	return a.Text()
}

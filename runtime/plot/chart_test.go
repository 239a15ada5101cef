package plot

import (
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
)

// A reader takes values off a chart by the labels of its axis.
func TestPointsLieAtTheirTicks(t *testing.T) {
	for _, test := range []struct {
		log    bool
		values []float64
	}{{false, []float64{-20, 0, 20, 60}}, {true, []float64{10, 100, 1000, 100000}}, {true, []float64{500, 600, 900}}} {
		chart := Chart{X: Axis{Log: test.log},
			Series: []Series{{X: test.values, Y: slices.Repeat([]float64{0.123}, len(test.values)), Style: Scatter}}}
		file := renderSVG(t, chart)
		labelAt := map[string]float64{}
		for _, text := range file.Texts {
			labelAt[text.Content] = text.X
		}
		marks := file.Groups[len(file.Groups)-1].Circles
		scale := func(value float64) float64 {
			if test.log {
				return math.Log(value / test.values[0])
			}
			return value - test.values[0]
		}
		last := len(test.values) - 1
		for i, value := range test.values {
			want := marks[0].X + (marks[last].X-marks[0].X)*scale(value)/scale(test.values[last])
			if label := labelAt[strconv.FormatFloat(value, 'f', -1, 64)]; math.Abs(marks[i].X-want) > 0.05 ||
				math.Abs(label-want) > 0.05 {
				t.Errorf("%v: its mark is at %v and its label at %v, want %v", value, marks[i].X, label, want)
			}
		}
	}
}

func TestStepsAndLimits(t *testing.T) {
	chart := Chart{Series: []Series{{Y: []float64{3, 2, 1}, Style: Step}}}
	steps := renderSVG(t, chart).segments("#" + blue.Hex())
	if len(steps) != 4 || imag(steps[0][0]) != imag(steps[0][1]) || real(steps[1][0]) != real(steps[1][1]) ||
		imag(steps[1][1]) <= imag(steps[1][0]) {
		t.Errorf("the steps are %v, want across and then down", steps)
	}
	chart = Chart{Y: Axis{Max: new(5.0)}, Series: []Series{{Y: []float64{1, 1e90, 2}}}}
	file := renderSVG(t, chart)
	segments := file.segments("#" + blue.Hex())
	if marks := file.Groups[len(file.Groups)-1].Circles; len(segments) != 2 || len(marks) != 2 ||
		imag(segments[0][1]) < 0 {
		t.Errorf("a point past the limit is not clipped: %v, %v", segments, marks)
	}
}

func TestSeriesOfOneNameShareAnEntry(t *testing.T) {
	values := []float64{1, 2}
	chart := Chart{Series: []Series{{Name: "plain", Y: values}, {Y: values}, {Name: "plain", Y: values},
		{Name: "interact", Y: values}}}
	if got := chart.accents(); !slices.Equal(got, []int{0, 1, 0, 2}) || len(chart.legend()) != 2 {
		t.Errorf("looks %v with legend %v", got, chart.legend())
	}
}

func TestEveryRangeGetsAReadableAxis(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		axis := Axis{Log: random.IntN(2) == 0}
		exponents := []int{2, 6, 80}[random.IntN(3)]
		value := func() float64 { return decimal(1+random.Int64N(999), random.IntN(2*exponents)-exponents) }
		first := value()
		if !axis.Log {
			first *= float64(random.IntN(3) - 1)
		}
		values := newSpread()
		values.add(first)
		values.add(first + value()*float64(random.IntN(2)))
		low, high, ticks := axis.scale(values)
		labels := map[string]bool{}
		for _, tick := range ticks {
			if written, _ := strconv.ParseFloat(tick.Label, 64); !tick.IsMinor() &&
				(written != tick.Value || labels[tick.Label]) {
				t.Fatalf("%v: the tick %v is mislabelled", values, tick)
			}
			labels[tick.Label] = true
		}
		delete(labels, "")
		if low > values.low || high < values.high || low >= high || axis.Log && low <= 0 || len(labels) < 2 ||
			len(labels) > 13 {
			t.Fatalf("%v on %+v: from %v to %v with ticks %v", values, axis, low, high, ticks)
		}
	}
}

func TestBadCharts(t *testing.T) {
	one := func(y ...float64) []Series { return []Series{{Name: "core", Y: y}} }
	for want, chart := range map[string]Chart{
		"at least one series":               {},
		"series 1 (core): it has no points": {Series: one()},
		"point 2: y is not a number":        {Series: one(1, math.NaN())},
		"point 1: y is +Inf":                {Series: one(math.Inf(1))},
		"point 3: y is 0, but a log axis":   {Series: one(2, 1, 0), Y: Axis{Log: true}},
		"series 1: point 1: x is -1, but a log": {Series: []Series{{X: []float64{-1}, Y: []float64{1}}},
			X: Axis{Log: true}},
		"1 x values but 2 y values":              {Series: []Series{{X: []float64{1}, Y: []float64{1, 2}}}},
		"no style 7":                             {Series: []Series{{Y: []float64{1}, Style: 7}}},
		"a limit of the y axis is 0, but a log":  {Series: one(1), Y: Axis{Log: true, Min: new(0.0)}},
		"the x axis runs from 2 to 2":            {Series: one(1), X: Axis{Min: new(2.0), Max: new(2.0)}},
		"1000001 points, and the limit is 10000": {Series: one(make([]float64, mostChartPoints+1)...)},
	} {
		wantError(t, chart.Write(t.Context(), "a.svg", io.Discard), want)
	}
}

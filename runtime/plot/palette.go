package plot

import "github.com/spindle-udg/spindle/runtime/plot/internal/scene"

// Masataka Okabe and Kei Ito's colors, which stay apart under the common kinds
// of color blindness.
const (
	blue      scene.Color = 0x0072b2
	vermilion scene.Color = 0xd55e00
	yellow    scene.Color = 0xf0e442
	green     scene.Color = 0x009e73
	purple    scene.Color = 0xcc79a7
	sky       scene.Color = 0x56b4e9
	orange    scene.Color = 0xe69f00
	black     scene.Color = 0x000000
)

const (
	ink        scene.Color = 0x1f2328
	faintInk   scene.Color = 0x59636e
	plainFill  scene.Color = 0x3b4652
	uncolored  scene.Color = 0xb4b8bd
	sparseEdge scene.Color = 0x4d545c
	denseEdge  scene.Color = 0x8f969e
	gridLine   scene.Color = 0xe4e6e9
	alarm      scene.Color = 0xe0001b
)

// whiteColor is the fifth color. It is white, as in Heule's paper.
const whiteColor = 4

// colorFill returns the fill for a color of a coloring. Only the first nine
// are safe for the color-blind; the rest merely differ.
func colorFill(color int) scene.Color {
	safe := [...]scene.Color{blue, vermilion, yellow, green, scene.White, purple, sky, black, orange}
	if color < len(safe) {
		return safe[color]
	}
	cell := scene.Color((color - len(safe) + 1) * 47 % 125) // strides through a 5 x 5 x 5 cube
	return 0x281830 + 0x30*(cell/25<<16+cell/5%5<<8+cell%5)
}

// accent returns the color and shape of a part or a series. The first thirty
// pairs differ.
func accent(index int) (scene.Color, scene.Shape) {
	colors := [...]scene.Color{blue, vermilion, green, purple, orange, sky}
	return colors[index%len(colors)], scene.Shape(index) % scene.Shapes
}

package exact

import (
	"strings"
	"testing"
)

func TestOtherSystemsSpellings(t *testing.T) {
	for want, spellings := range map[string][]string{
		"1201":  {"1.201E+03", "12010e-1", "1.201*^3", "1201.`", "1.201`16.*^3", "Integer(1201)", "1.201e3"},
		"12010": {"1.201E+04"},
		"1/2":   {"S(1)/2", "Rational(1, 2)", "0.5`16", "50e-2", "QQ(1/2)", `Cos[\[Pi]/3]`, "Root[2 # - 1 &, 1]"},
		"sqrt(3)/2": {
			"1/2*sqrt(3)", "3**Rational(1, 2)/2", "sin(pi/3)", `\[Sqrt]3/2`, `Sin[60 \[Degree]]`, "im(exp(I*pi/3))",
			"Root[-3 + 4*#1^2 & , 2, 0]", "-Root[3 - 4 #^2&, 1]", "Root[(2 # - Sqrt[3]) (# + 5) &, 2]",
		},
		"-1/2 - sqrt(3)/2*i": {"zeta3^2", "Root[1 + #1 + #1^2 &, 1, 0]", `\[ExponentialE]^(-2 \[ImaginaryI] \[Pi]/3)`},
	} {
		for _, text := range spellings {
			if got := parse(t, text).String(); got != want {
				t.Errorf("%s is read as %s, want %s", text, got, want)
			}
		}
	}
}

func TestRefusedSpellings(t *testing.T) {
	for cause, spellings := range map[string][]string{
		"looks rounded": {
			"866e-3", "8660254E-7", "866.e-3", "0.0866e1", "866*^-3", "0.866`3", "86600e-5", "33e-2",
			"6.123e-17", "1.23457E+11",
		},
		"quadratic":      {"Root[#^3 - 2 &, 1]", "Root[#^2 + (#^3 - #) &, 1]", "Root[# # # - # + 1 &, 1]"},
		"polynomial":     {"Root[Sqrt[#] - 2 &, 1]", "Root[1/(# + 2) &, 1]", "Root[2^# &, 1]", "Root[#^-1 &, 1]"},
		"no root number": {"Root[#^2 - 2 &, 3]", "Root[# &, 2]", "Root[1 &, 1]"},
		"multiple of pi": {"Root[Cos[Pi #] &, 1]"},
		"unexpected":     {"#1", "Root[#2 - 1 &, 1]", `\[Alpha]`, `\[`},
		"CRootOf":        {"CRootOf(x**3 - 2, 0)"},
	} {
		for _, text := range spellings {
			if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), cause) {
				t.Errorf("%s: got %v, want %q", text, err, cause)
			}
		}
	}
}

package compiler

// The layout of an instruction, from the high bits: 6 of opcode, 8 of A, 9 of
// C and 9 of B. C and B together also serve as one wide operand.
const (
	opcodeShift, aShift, cShift = 26, 18, 9

	maxOperand  = 1<<9 - 1
	maxWide     = 1<<18 - 1
	jumpBias    = maxWide >> 1
	constantBit = 1 << 8 // marks an operand as the index of a constant
)

// Instruction is one instruction of gopher-lua's machine.
type Instruction uint32

// Opcode returns one of gopher-lua's OP_ constants.
func (i Instruction) Opcode() int { return int(i >> opcodeShift) }

// A returns the first operand, which is always a register.
func (i Instruction) A() int { return int(i>>aShift) & 0xff }

// B returns the second operand.
func (i Instruction) B() int { return int(i) & maxOperand }

// C returns the third operand.
func (i Instruction) C() int { return int(i>>cShift) & maxOperand }

// Wide returns the operand that B and C form together.
func (i Instruction) Wide() int { return int(i) & maxWide }

// Jump returns the distance of a jump.
func (i Instruction) Jump() int { return i.Wide() - jumpBias }

// ConstantIndex tells whether an operand names a constant and not a register, and which.
func ConstantIndex(operand int) (int, bool) {
	return operand &^ constantBit, operand&constantBit != 0
}

// emit appends an instruction and returns its position. A wide operand goes in b.
func (f *function) emit(opcode, a, b, c int) int {
	return f.emitWord(opcode<<opcodeShift | a<<aShift | c<<cShift | b)
}

func (f *function) emitWord(word int) int {
	f.code = append(f.code, uint32(word))
	f.lines = append(f.lines, f.line)
	return len(f.code) - 1
}

// aim points jumps at the instruction at target.
func (f *function) aim(target int, jumps ...int) {
	for _, jump := range jumps {
		offset := target - jump - 1
		if offset < -jumpBias || offset > jumpBias {
			f.fail("control structure too long")
		}
		f.code[jump] |= uint32(offset + jumpBias)
	}
}

// land points jumps at the next instruction.
func (f *function) land(jumps ...int) { f.aim(len(f.code), jumps...) }

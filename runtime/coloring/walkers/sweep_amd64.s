//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// sweep.go has the same steps in Go. All four kernels use these registers:
//
//	DI the pass    R8, R9, R10 the planes   R11 the noise    R12 the generator
//	SI, R13 the program and its end         BX the vertex    CX its degree
//	vectors: 0 spoiled   1, 2 a >= 1, 2   3, 4, 5 b >= 1, 2, 3   6, 7, 8 the old color   9, 10, 11 the new one

#define BEGIN \
	MOVQ pass_planes+0(DI), R8   \
	MOVQ pass_planes+8(DI), R9   \
	MOVQ pass_planes+16(DI), R10 \
	MOVQ pass_noise(DI), R11     \
	MOVL pass_state(DI), R12     \
	MOVQ pass_program(DI), SI    \
	MOVQ pass_program+8(DI), R13 \
	LEAQ (SI)(R13*4), R13        \
	VPXOR Y0, Y0, Y0

#define HALF(offset) \
	ADDQ offset, R8  \
	ADDQ offset, R9  \
	ADDQ offset, R10 \
	ADDQ offset, R11 \
	LEAQ pass_spoiled(DI)(offset*1), R14

#define VERTEX \
	MOVL   (SI), BX                     \
	MOVL   4(SI), CX                    \
	ADDQ   $8, SI                       \
	IMUL3L $const_noiseFactor, R12, R12 \
	ADDL   $const_noiseAddend, R12      \
	VPXOR  Y1, Y1, Y1                   \
	VPXOR  Y2, Y2, Y2                   \
	VPXOR  Y3, Y3, Y3                   \
	VPXOR  Y4, Y4, Y4                   \
	VPXOR  Y5, Y5, Y5

#define NOISE_OFFSET \
	MOVL R12, AX \
	SHRL $(32-const_noiseBits), AX

// OFFER leaves a random color in DX, and BIT turns one of its bits into a mask.
#define OFFER \
	MOVL    R12, DX             \
	SHRL    $12, DX             \
	MOVBLZX DX, DX              \
	IMULL   pass_colors(DI), DX \
	SHRL    $8, DX

#define BIT(n, x, vector) \
	BTL          $n, DX \
	SBBQ         AX, AX \
	VMOVQ        AX, x  \
	VPBROADCASTQ x, vector

// Truth tables of VPTERNLOGQ $table, c, b, a, which sets a.
#define OR_AND $0xf8    // a | b & c
#define OR_XOR $0xf6    // a | (b ^ c)
#define NOR_XOR $0x09   // ^(a | (b ^ c))
#define EQUAL_AND $0x82 // ^(a ^ b) & c
#define XNOR $0xc3      // ^(a ^ b)
#define MAJORITY $0xe8
#define OR3 $0xfe
#define XOR3 $0x96
#define CHOOSE $0xca    // a ? b : c
#define REPLACE $0xb8   // b ? c : a

// DECIDE512 leaves in Z12 the lanes that take the move.
#define DECIDE512 \
	NOISE_OFFSET                                     \
	VPTERNLOGQ OR_AND, noise_double(R11)(AX*1), Z1, Z2 \
	VMOVDQA64  Z3, Z13                               \
	VPTERNLOGQ $0xef, noise_create(R11)(AX*1), Z1, Z13 \
	VPTERNLOGQ CHOOSE, Z13, Z2, Z4                   \
	VPANDNQ    Z4, Z5, Z12                           \
	VPTERNLOGQ REPLACE, Z3, Z12, Z1                  \
	VPORQ      Z1, Z0, Z0

// COMPARE512 finds the lanes in which a neighbor has the old color, and the new one.
#define COMPARE512(place, old, new) \
	MOVL       place, AX                  \
	VMOVDQU64  (R8)(AX*1), new            \
	VMOVDQU64  (R9)(AX*1), old            \
	VPTERNLOGQ XNOR, Z6, Z6, new          \
	VPTERNLOGQ EQUAL_AND, new, Z7, old    \
	VPANDNQ    new, old, new

// This is the hot loop of every search, so it takes two neighbors at a time and
// counts b in binary: Z3 is the low bit, and Z4 and Z5 say that there were one and two carries.
TEXT ·sweepFourAVX512(SB), NOSPLIT, $0-8
	MOVQ p+0(FP), DI
	BEGIN
	JMP  more

vertex:
	VERTEX
	VMOVDQU64 (R8)(BX*1), Z6
	VMOVDQU64 (R9)(BX*1), Z7
	SHRL      $1, CX
	JCC       even
	COMPARE512((SI), Z1, Z3)
	ADDQ      $4, SI

even:
	TESTL CX, CX
	JZ    decide

pair:
	COMPARE512((SI), Z12, Z13)
	COMPARE512(4(SI), Z14, Z15)
	VMOVDQA64  Z12, Z16
	VPTERNLOGQ MAJORITY, Z1, Z14, Z16
	VPTERNLOGQ OR3, Z12, Z14, Z1
	VPORQ      Z16, Z2, Z2
	VMOVDQA64  Z13, Z17
	VPTERNLOGQ MAJORITY, Z3, Z15, Z17
	VPTERNLOGQ XOR3, Z13, Z15, Z3
	VPTERNLOGQ OR_AND, Z17, Z4, Z5
	VPORQ      Z17, Z4, Z4
	ADDQ       $8, SI
	DECL       CX
	JNZ        pair

decide:
	VPTERNLOGQ OR_AND, Z3, Z4, Z5
	VPORQ      Z4, Z3, Z3
	DECIDE512
	VPXORQ     Z12, Z7, Z7
	VPXORQ     Z7, Z6, Z6
	VMOVDQU64  Z7, (R9)(BX*1)
	VMOVDQU64  Z6, (R10)(BX*1)

more:
	CMPQ      SI, R13
	JB        vertex
	VMOVDQU64 Z0, pass_spoiled(DI)
	VZEROUPPER
	RET

TEXT ·sweepManyAVX512(SB), NOSPLIT, $0-8
	MOVQ p+0(FP), DI
	BEGIN
	JMP  more

vertex:
	VERTEX
	OFFER
	BIT(0, X9, Z9)
	BIT(1, X10, Z10)
	BIT(2, X11, Z11)
	VMOVDQU64 (R8)(BX*1), Z6
	VMOVDQU64 (R9)(BX*1), Z7
	VMOVDQU64 (R10)(BX*1), Z8
	TESTL     CX, CX
	JZ        decide

neighbor:
	MOVL       (SI), AX
	VMOVDQU64  (R8)(AX*1), Z14
	VMOVDQU64  (R9)(AX*1), Z15
	VMOVDQU64  (R10)(AX*1), Z16
	VPXORQ     Z14, Z6, Z12
	VPTERNLOGQ OR_XOR, Z15, Z7, Z12
	VPTERNLOGQ NOR_XOR, Z16, Z8, Z12
	VPXORQ     Z14, Z9, Z13
	VPTERNLOGQ OR_XOR, Z15, Z10, Z13
	VPTERNLOGQ NOR_XOR, Z16, Z11, Z13
	VPTERNLOGQ OR_AND, Z12, Z1, Z2
	VPORQ      Z12, Z1, Z1
	VPTERNLOGQ OR_AND, Z13, Z4, Z5
	VPTERNLOGQ OR_AND, Z13, Z3, Z4
	VPORQ      Z13, Z3, Z3
	ADDQ       $4, SI
	DECL       CX
	JNZ        neighbor

decide:
	DECIDE512
	VPTERNLOGQ REPLACE, Z9, Z12, Z6
	VPTERNLOGQ REPLACE, Z10, Z12, Z7
	VPTERNLOGQ REPLACE, Z11, Z12, Z8
	VMOVDQU64  Z6, (R8)(BX*1)
	VMOVDQU64  Z7, (R9)(BX*1)
	VMOVDQU64  Z8, (R10)(BX*1)

more:
	CMPQ      SI, R13
	JB        vertex
	VMOVDQU64 Z0, pass_spoiled(DI)
	VZEROUPPER
	RET

// COUNT256 counts a neighbor: Y12 has the lanes with the old color, Y13 those with the new.
#define COUNT256 \
	VPAND Y12, Y1, Y14 \
	VPOR  Y14, Y2, Y2  \
	VPOR  Y12, Y1, Y1  \
	VPAND Y13, Y4, Y14 \
	VPOR  Y14, Y5, Y5  \
	VPAND Y13, Y3, Y14 \
	VPOR  Y14, Y4, Y4  \
	VPOR  Y13, Y3, Y3

#define REPLACE256(mask, new, old) \
	VPXOR new, old, Y14  \
	VPAND mask, Y14, Y14 \
	VPXOR Y14, old, old

// DECIDE256 leaves in Y12 the lanes that take the move. Y15 is all ones.
#define DECIDE256 \
	NOISE_OFFSET                            \
	VPAND  noise_double(R11)(AX*1), Y1, Y13 \
	VPOR   Y13, Y2, Y2                      \
	VPXOR  Y15, Y3, Y12                     \
	VPOR   noise_create(R11)(AX*1), Y1, Y13 \
	VPOR   Y13, Y12, Y12                    \
	REPLACE256(Y4, Y2, Y12)                 \
	VPANDN Y12, Y5, Y12                     \
	REPLACE256(Y12, Y3, Y1)                 \
	VPOR   Y1, Y0, Y0

TEXT ·sweepFourAVX2(SB), NOSPLIT, $0-16
	MOVQ     p+0(FP), DI
	MOVQ     half+8(FP), AX
	BEGIN
	HALF(AX)
	VPCMPEQD Y15, Y15, Y15
	JMP      more

vertex:
	VERTEX
	VMOVDQU (R8)(BX*1), Y6
	VMOVDQU (R9)(BX*1), Y7
	VPXOR   Y15, Y6, Y8
	TESTL   CX, CX
	JZ      decide

neighbor:
	MOVL   (SI), AX
	VPXOR  (R8)(AX*1), Y8, Y9
	VPXOR  (R9)(AX*1), Y7, Y10
	VPANDN Y9, Y10, Y12
	VPAND  Y9, Y10, Y13
	COUNT256
	ADDQ   $4, SI
	DECL   CX
	JNZ    neighbor

decide:
	DECIDE256
	VPXOR   Y12, Y7, Y7
	VPXOR   Y7, Y6, Y6
	VMOVDQU Y7, (R9)(BX*1)
	VMOVDQU Y6, (R10)(BX*1)

more:
	CMPQ    SI, R13
	JB      vertex
	VMOVDQU Y0, (R14)
	VZEROUPPER
	RET

// MATCH256 finds the lanes in which the neighbor at AX has the color x, y, z.
#define MATCH256(x, y, z, result) \
	VPXOR (R8)(AX*1), x, result \
	VPXOR (R9)(AX*1), y, Y14    \
	VPOR  Y14, result, result   \
	VPXOR (R10)(AX*1), z, Y14   \
	VPOR  Y14, result, result   \
	VPXOR Y15, result, result

TEXT ·sweepManyAVX2(SB), NOSPLIT, $0-16
	MOVQ     p+0(FP), DI
	MOVQ     half+8(FP), AX
	BEGIN
	HALF(AX)
	VPCMPEQD Y15, Y15, Y15
	JMP      more

vertex:
	VERTEX
	OFFER
	BIT(0, X9, Y9)
	BIT(1, X10, Y10)
	BIT(2, X11, Y11)
	VMOVDQU (R8)(BX*1), Y6
	VMOVDQU (R9)(BX*1), Y7
	VMOVDQU (R10)(BX*1), Y8
	TESTL   CX, CX
	JZ      decide

neighbor:
	MOVL (SI), AX
	MATCH256(Y6, Y7, Y8, Y12)
	MATCH256(Y9, Y10, Y11, Y13)
	COUNT256
	ADDQ $4, SI
	DECL CX
	JNZ  neighbor

decide:
	DECIDE256
	REPLACE256(Y12, Y9, Y6)
	REPLACE256(Y12, Y10, Y7)
	REPLACE256(Y12, Y11, Y8)
	VMOVDQU Y6, (R8)(BX*1)
	VMOVDQU Y7, (R9)(BX*1)
	VMOVDQU Y8, (R10)(BX*1)

more:
	CMPQ    SI, R13
	JB      vertex
	VMOVDQU Y0, (R14)
	VZEROUPPER
	RET

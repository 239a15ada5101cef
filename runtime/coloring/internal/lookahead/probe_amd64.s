//go:build !purego

#include "textflag.h"
#include "rounds.h"

// A try is a chain of dependent steps that ends in a mispredicted branch. So where a bitset is one register, all
// tries of a vertex advance in step: the chains overlap, and there is one such branch.
//
// A try has six registers: the four colors, the settled vertices and the forced ones. R13 points at scratch space:
// a bitset, a byte 1, and from 128 on the probed vertex three times, its neighbors, and the vertex three times more.

#define FIRST(step)  step(Z0, Z1, Z2, Z3, Z4, Z5, R9)
#define SECOND(step) step(Z6, Z7, Z8, Z9, Z10, Z11, R10)
#define THIRD(step)  step(Z12, Z13, Z14, Z15, Z16, Z17, R11)
#define FOURTH(step) step(Z18, Z19, Z20, Z21, Z22, Z23, R12)

#define TWO(step)   FIRST(step); SECOND(step)
#define THREE(step) TWO(step); THIRD(step)
#define FOUR(step)  THREE(step); FOURTH(step)

// BEGIN gives the vertex the lowest color in CX, and points out at the place for the result.
#define BEGIN(a, b, c, d, settled, forced, out) \
	TZCNTL     CX, AX                      \
	BLSRL      CX, CX                      \
	SHLL       $6, AX                      \
	LEAQ       (AX)(AX*4), out             \
	ADDQ       DI, out                     \
	NEGQ       AX                          \
	VMOVDQA64  320(R13)(AX*1), a           \
	VMOVDQA64  384(R13)(AX*1), b           \
	VMOVDQA64  448(R13)(AX*1), c           \
	VMOVDQA64  512(R13)(AX*1), d           \
	VPANDNQ    (SI), a, a                  \
	VPANDNQ    64(SI), b, b                \
	VPANDNQ    128(SI), c, c               \
	VPANDNQ    192(SI), d, d               \
	VPORQ      256(SI), Z24, settled

// BURY makes a try that has failed one without colors, in which every vertex is settled.
#define BURY(a, b, c, d, settled, forced, out) \
	VPORQ      a, settled, Z26          \
	VPORQ      b, Z26, Z26              \
	VPTERNLOGQ $0x01, c, d, Z26         \
	VPTESTMQ   Z26, Z26, K1             \
	KORTESTW   K1, K1                   \
	SETEQ      AX                       \
	NEGB       AX                       \
	KMOVW      AX, K1                   \
	KNOTW      K1, K2                   \
	VMOVDQA64.Z a, K1, a                \
	VMOVDQA64.Z b, K1, b                \
	VMOVDQA64.Z c, K1, c                \
	VMOVDQA64.Z d, K1, d                \
	VPTERNLOGQ $0xff, a, a, K2, settled

#define ADVANCE(a, b, c, d, settled, forced, out) \
	SETTLE(a, settled, forced) \
	SETTLE(b, settled, forced) \
	SETTLE(c, settled, forced) \
	SETTLE(d, settled, forced)

// END stores the colors and adds them to Z24 to Z27.
#define END(a, b, c, d, settled, forced, out) \
	VMOVDQU64 a, (out)    \
	VMOVDQU64 b, 64(out)  \
	VMOVDQU64 c, 128(out) \
	VMOVDQU64 d, 192(out) \
	VPORQ     a, Z24, Z24 \
	VPORQ     b, Z25, Z25 \
	VPORQ     c, Z26, Z26 \
	VPORQ     d, Z27, Z27

#define PROBE(each, again, failed, quiet) \
	each(BEGIN)                     \
again:                              \
	VPXORQ     Z28, Z28, Z28        \
	VPXORQ     Z29, Z29, Z29        \
	each(SCAN)                      \
	VPTESTMD   Z29, Z29, K2         \
	VPTESTMD   Z28, Z28, K3         \
	KORTESTW   K2, K2               \
	JNZ        failed               \
	KORTESTW   K3, K3               \
	JZ         quiet                \
	each(ADVANCE)                   \
	JMP        again                \
failed:                             \
	each(BURY)                      \
	JMP        again                \
quiet:                              \
	VPXORQ     Z24, Z24, Z24        \
	VPXORQ     Z25, Z25, Z25        \
	VPXORQ     Z26, Z26, Z26        \
	VPXORQ     Z27, Z27, Z27        \
	each(END)                       \
	JMP        compare

#define HAS_COLOR(offset) \
	MOVBLZX offset(SI)(AX*1), BX \
	BTL     DX, BX               \
	ADCL    CX, CX

// func skimVector(s, tries, rows *uint64, candidates []uint16, union *uint64) (passed int)
TEXT ·skimVector(SB), NOSPLIT, $640-64
	MOVQ s+0(FP), SI
	MOVQ tries+8(FP), DI
	MOVQ rows+16(FP), R8
	MOVQ candidates_base+24(FP), R14
	XORL R15, R15
	LEAQ 63(SP), R13
	ANDQ $-64, R13
	MOVB $1, 64(R13)

candidate:
	CMPQ      R15, candidates_len+32(FP)
	JAE       done
	MOVWLZX   (R14)(R15*2), R9
	MOVL      R9, AX
	MOVL      R9, DX
	SHRL      $3, AX
	ANDL      $7, DX
	XORL      CX, CX
	HAS_COLOR(192)
	HAS_COLOR(128)
	HAS_COLOR(64)
	HAS_COLOR(0)
	SHLL      $7, R9
	VMOVDQU64 128(R8)(R9*1), Z25
	VMOVDQU64 192(R8)(R9*1), Z24
	VMOVDQA64 Z24, 128(R13)
	VMOVDQA64 Z24, 192(R13)
	VMOVDQA64 Z24, 256(R13)
	VMOVDQA64 Z25, 320(R13)
	VMOVDQA64 Z24, 384(R13)
	VMOVDQA64 Z24, 448(R13)
	VMOVDQA64 Z24, 512(R13)
	POPCNTL   CX, AX
	CMPL      AX, $2
	JB        next
	JA        several
	PROBE(TWO, again2, failed2, quiet2)

several:
	CMPL AX, $3
	JA   all
	PROBE(THREE, again3, failed3, quiet3)

all:
	PROBE(FOUR, again4, failed4, quiet4)

compare:
	VPXORQ     (SI), Z24, Z0
	VPTERNLOGQ $0xf6, 64(SI), Z25, Z0
	VPTERNLOGQ $0xf6, 128(SI), Z26, Z0
	VPTERNLOGQ $0xf6, 192(SI), Z27, Z0
	VPTESTMD   Z0, Z0, K1
	KORTESTW   K1, K1
	JNZ        narrowed

next:
	ADDQ $1280, DI
	INCQ R15
	JMP  candidate

narrowed:
	MOVQ       union+48(FP), DI
	VMOVDQU64  Z24, (DI)
	VMOVDQU64  Z25, 64(DI)
	VMOVDQU64  Z26, 128(DI)
	VMOVDQU64  Z27, 192(DI)
	VMOVDQA64  Z24, Z0
	VPTERNLOGQ $0xe8, Z26, Z25, Z0  // two of the first three colors
	VPTERNLOGQ $0xfe, Z26, Z25, Z24 // any of them
	VPTERNLOGQ $0x07, Z27, Z24, Z0  // fewer than two of the four: settled
	VMOVDQU64  Z0, 256(DI)

done:
	MOVQ R15, passed+56(FP)
	VZEROUPPER
	RET

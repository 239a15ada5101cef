//go:build !purego

#include "textflag.h"
#include "rounds.h"

#define LOG(color, vertex, bitset) \
	VMOVDQA64 color, Z6            \
	SETTLE(color, Z4, Z5)          \
	SHRL      $7, DX               \
	MOVW      DX, vertex(DI)(CX*2) \
	VPXORQ    color, Z6, Z6        \
	VMOVDQU64 Z6, bitset(R9)

// func settleVector(s, rows *uint64, vertices *uint16, taken *uint64) (slots, empty int)
TEXT ·settleVector(SB), NOSPLIT, $192-48
	MOVQ      s+0(FP), SI
	MOVQ      rows+8(FP), R8
	MOVQ      vertices+16(FP), DI
	MOVQ      taken+24(FP), R9
	LEAQ      63(SP), R13
	ANDQ      $-64, R13
	MOVB      $1, 64(R13)
	XORL      CX, CX
	VMOVDQU64 (SI), Z0
	VMOVDQU64 64(SI), Z1
	VMOVDQU64 128(SI), Z2
	VMOVDQU64 192(SI), Z3
	VMOVDQU64 256(SI), Z4

round:
	SCAN(Z0, Z1, Z2, Z3, Z4, Z5, R9)
	VPTESTMB Z27, Z27, K2
	VPTESTMD Z5, Z5, K3
	KORTESTQ K2, K2
	JNZ      conflict
	KORTESTW K3, K3
	JZ       quiet
	LOG(Z0, 0, 0)
	LOG(Z1, 2, 64)
	LOG(Z2, 4, 128)
	LOG(Z3, 6, 192)
	ADDQ     $4, CX
	ADDQ     $256, R9
	JMP      round

conflict:
	VMOVDQA64 Z27, (R13)
	KMOVQ     K2, AX
	TZCNTQ    AX, AX
	MOVBLZX   (R13)(AX*1), DX
	TZCNTL    DX, DX
	LEAQ      (DX)(AX*8), DX
	JMP       done

quiet:
	VMOVDQU64 Z0, (SI)
	VMOVDQU64 Z1, 64(SI)
	VMOVDQU64 Z2, 128(SI)
	VMOVDQU64 Z3, 192(SI)
	VMOVDQU64 Z4, 256(SI)
	MOVQ      $-1, DX

done:
	MOVQ CX, slots+32(FP)
	MOVQ DX, empty+40(FP)
	VZEROUPPER
	RET

// steps holds 0 to 15, and variables 1, 5, 9, ..., 253: those of color 0 of 64 vertices.
DATA steps<>+0(SB)/8, $0x0706050403020100
DATA steps<>+8(SB)/8, $0x0f0e0d0c0b0a0908
GLOBL steps<>(SB), RODATA|NOPTR, $16

DATA variables<>+0(SB)/8, $0x1d1915110d090501
DATA variables<>+8(SB)/8, $0x3d3935312d292521
DATA variables<>+16(SB)/8, $0x5d5955514d494541
DATA variables<>+24(SB)/8, $0x7d7975716d696561
DATA variables<>+32(SB)/8, $0x9d9995918d898581
DATA variables<>+40(SB)/8, $0xbdb9b5b1ada9a5a1
DATA variables<>+48(SB)/8, $0xddd9d5d1cdc9c5c1
DATA variables<>+56(SB)/8, $0xfdf9f5f1ede9e5e1
GLOBL variables<>(SB), RODATA|NOPTR, $64

// BACK lists the hits of a slot, whose places follow those in Z4, and adds its vertex to Z7 if there are any. No
// vertex of a round took a color that another of that round needs, so the four do not wait for each other.
#define BACK(needed, vertex, bitset) \
	VPSUBD        Z5, Z4, Z4           \
	VPANDQ        bitset(R9), needed, Z6 \
	VPTESTMQ      Z6, Z6, K1           \
	VPCOMPRESSQ   Z6, K1, Z6           \
	VMOVDQU64     Z6, (R10)(CX*8)      \
	VMOVDQA64     Z4, Z6               \
	VPCOMPRESSD   Z6, K1, Z6           \
	VMOVDQU       Y6, (R11)(CX*4)      \
	KMOVW         K1, AX               \
	MOVWLZX       vertex(DI)(BX*2), DX \
	POPCNTL       AX, AX               \
	CMOVLEQ       R12, DX              \
	ADDQ          AX, CX               \
	SHLL          $7, DX               \
	VPORQ         192(R8)(DX*1), Z7, Z7

// func traceBackVector(needed, rows *uint64, vertices *uint16, taken *uint64, start, end int,
//	words *uint64, places *uint32) int
TEXT ·traceBackVector(SB), NOSPLIT, $0-72
	MOVQ         needed+0(FP), SI
	MOVQ         rows+8(FP), R8
	MOVQ         vertices+16(FP), DI
	MOVQ         end+40(FP), BX
	MOVQ         words+48(FP), R10
	MOVQ         places+56(FP), R11
	MOVQ         BX, R9
	SHLQ         $6, R9
	ADDQ         taken+24(FP), R9
	MOVL         $512, R12
	XORL         CX, CX
	LEAL         (BX*8), AX
	VPBROADCASTD AX, Z4
	VPMOVZXBD    steps<>(SB), Z5
	VPADDD       Z5, Z4, Z4
	MOVL         $8, AX
	VPBROADCASTD AX, Z5
	VMOVDQU64    (SI), Z0
	VMOVDQU64    64(SI), Z1
	VMOVDQU64    128(SI), Z2
	VMOVDQU64    192(SI), Z3

round:
	SUBQ   $4, BX
	SUBQ   $256, R9
	VPXORQ Z7, Z7, Z7
	BACK(Z3, 6, 192)
	BACK(Z2, 4, 128)
	BACK(Z1, 2, 64)
	BACK(Z0, 0, 0)
	VPORQ  Z7, Z0, Z0
	VPORQ  Z7, Z1, Z1
	VPORQ  Z7, Z2, Z2
	VPORQ  Z7, Z3, Z3
	CMPQ   BX, start+32(FP)
	JA     round

	VMOVDQU64 Z0, (SI)
	VMOVDQU64 Z1, 64(SI)
	VMOVDQU64 Z2, 128(SI)
	VMOVDQU64 Z3, 192(SI)
	MOVQ      CX, ret+64(FP)
	VZEROUPPER
	RET

// func premisesVector(list *int32, needed, base, outer *uint64) int
TEXT ·premisesVector(SB), NOSPLIT, $0-40
	MOVQ         list+0(FP), DI
	MOVQ         needed+8(FP), SI
	MOVQ         base+16(FP), R8
	MOVQ         outer+24(FP), R9
	VMOVDQU64    variables<>(SB), Z0
	MOVL         $256, AX
	VPBROADCASTD AX, Z1
	XORL         CX, CX
	XORL         R10, R10 // the color
	XORL         BX, BX   // the offset of a word

color:
	VMOVDQU64    (R8)(BX*1), Z3
	VPANDNQ      (SI)(BX*1), Z3, Z3
	VPORQ        (R9)(BX*1), Z3, Z3
	VMOVDQU64    Z3, (R9)(BX*1)
	VPBROADCASTD R10, Z2

word:
	MOVQ          (R8)(BX*1), AX
	ANDNQ         (SI)(BX*1), AX, AX
	KMOVQ         AX, K1
	VMOVDQA64     Z0, Z3
	VPCOMPRESSB   Z3, K1, Z3
	LEAQ          (DI)(CX*4), DX
	POPCNTQ       AX, AX
	ADDQ          AX, CX

sixteen:
	VPMOVZXBD X3, Z4
	VPADDD    Z2, Z4, Z4
	VMOVDQU64 Z4, (DX)
	SUBQ      $16, AX
	JLE       listed
	ADDQ      $64, DX
	VALIGNQ   $2, Z3, Z3, Z3
	JMP       sixteen

listed:
	VPADDD Z1, Z2, Z2
	ADDQ   $8, BX
	TESTQ  $63, BX
	JNZ    word
	INCL   R10
	CMPL   R10, $4
	JB     color
	MOVQ   CX, ret+32(FP)
	VZEROUPPER
	RET

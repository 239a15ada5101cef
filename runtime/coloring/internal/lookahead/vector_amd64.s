//go:build !purego

#include "textflag.h"

// A bitset is stride bytes long and is handled in chunks of 64. A vertex has
// two bitsets in rows, its neighbors and itself; two empty ones come before
// those of vertex 0.

// GIVEN points row at what the tried vertex (AX; DX for itself) takes from a color.
#define GIVEN(color, row) \
	CMPQ    CX, $color \
	MOVQ    AX, row    \
	CMOVQNE DX, row

// TAKE sets the chunk at offset AX of each color at DI to that at from, less
// the rows R9 to R12. It leaves DX and R14 at the settled vertices.
#define TAKE_ONE(row) \
	VMOVDQU64 (row)(AX*1), Z8     \
	VPANDNQ   (R14)(AX*1), Z8, Z8 \
	VMOVDQU64 Z8, (DX)(AX*1)      \
	ADDQ      SI, R14             \
	ADDQ      SI, DX

#define TAKE(from) \
	MOVQ from, R14 \
	MOVQ DI, DX    \
	TAKE_ONE(R9)   \
	TAKE_ONE(R10)  \
	TAKE_ONE(R11)  \
	TAKE_ONE(R12)

// SETTLE points row at the first forced vertex (Z7) of a color's chunk, or at
// the empty rows, and applies it to the chunk in registers. It has no branch,
// which would be mispredicted.
#define SETTLE(color, slot, row) \
	VPANDQ    Z7, color, Z8          \
	VMOVDQA64 Z8, slot(R13)          \
	VPTESTMB  Z7, color, K1          \
	KMOVQ     K1, AX                 \
	TZCNTQ    AX, AX                 \
	MOVBLZX   slot(R13)(AX*1), DX    \
	TZCNTL    DX, DX                 \
	LEAQ      (AX)(BX*1), row        \
	LEAQ      1(DX)(row*8), row      \
	IMULQ     SI, row                \
	LEAQ      (R8)(row*2), row       \
	CMPQ      AX, $64                \
	CMOVQEQ   R8, row                \
	VPTERNLOGQ $0x50, (row)(BX*1), color, color \
	VPORQ     (row)(R15*1), Z4, Z4

// func tryVector(next, s, rows *uint64, stride, v, color int) bool
TEXT ·tryVector(SB), NOSPLIT, $384-49
	MOVQ  next+0(FP), DI
	MOVQ  rows+16(FP), R8
	MOVQ  stride+24(FP), SI
	MOVQ  v+32(FP), AX
	MOVQ  color+40(FP), CX
	LEAQ  63(SP), R13
	ANDQ  $-64, R13
	LEAQ  2(AX)(AX*1), AX
	IMULQ SI, AX
	ADDQ  R8, AX
	LEAQ  (AX)(SI*1), DX
	MOVQ  DX, R15
	GIVEN(0, R9)
	GIVEN(1, R10)
	GIVEN(2, R11)
	GIVEN(3, R12)
	XORL  AX, AX

given:
	TAKE(s+8(FP))
	VMOVDQU64 (R15)(AX*1), Z8
	VPORQ     (R14)(AX*1), Z8, Z8
	VMOVDQU64 Z8, (DX)(AX*1)
	ADDQ      $64, AX
	CMPQ      AX, SI
	JB        given
	XORL      BX, BX              // the offset of the chunk in hand
	XORL      CX, CX              // the bytes seen since the last change

load:
	LEAQ      (DI)(BX*1), AX
	LEAQ      (SI)(BX*1), R15
	VMOVDQU64 (AX), Z0            // Z0 to Z3: the colors
	VMOVDQU64 (AX)(SI*1), Z1
	VMOVDQU64 (AX)(SI*2), Z2
	VMOVDQU64 (AX)(SI*4), Z4      // the settled vertices
	ADDQ      SI, AX
	VMOVDQU64 (AX)(SI*2), Z3

scan:
	VMOVDQA64  Z0, Z5
	VMOVDQA64  Z0, Z6
	VMOVDQA64  Z4, Z7
	VPTERNLOGQ $0xe8, Z2, Z1, Z5 // two of the first three colors
	VPTERNLOGQ $0xfe, Z2, Z1, Z6 // any of them
	VPTERNLOGQ $0xf8, Z3, Z6, Z7 // settled, or one of them and the fourth
	VPTERNLOGQ $0x11, Z5, Z7, Z7 // neither: the vertex is forced
	VPTERNLOGQ $0x11, Z3, Z6, Z6 // no color at all
	VPTESTMD   Z6, Z6, K2
	VPTESTMD   Z7, Z7, K3
	KORTESTW   K2, K2
	JNZ        conflict
	KORTESTW   K3, K3
	JZ         quiet
	SETTLE(Z0, 0, R9)
	SETTLE(Z1, 64, R10)
	SETTLE(Z2, 128, R11)
	SETTLE(Z3, 192, R12)
	XORL       CX, CX
	XORL       AX, AX

spread:
	TAKE(DI)
	ADDQ $64, AX
	CMPQ AX, SI
	JB   spread
	JMP  scan

quiet:
	LEAQ      (DI)(BX*1), AX
	VMOVDQU64 Z4, (AX)(SI*4)
	XORL      AX, AX
	ADDQ      $64, BX
	CMPQ      BX, SI
	CMOVQEQ   AX, BX
	ADDQ      $64, CX
	CMPQ      CX, SI
	JB        load
	MOVB      $1, ret+48(FP)
	VZEROUPPER
	RET

conflict:
	MOVB $0, ret+48(FP)
	VZEROUPPER
	RET

// func coveredVector(s, a, b, c, d *uint64, stride int) bool
TEXT ·coveredVector(SB), NOSPLIT, $0-49
	MOVQ   s+0(FP), SI
	MOVQ   a+8(FP), AX
	MOVQ   b+16(FP), BX
	MOVQ   c+24(FP), CX
	MOVQ   d+32(FP), DX
	MOVQ   stride+40(FP), DI
	SHLQ   $2, DI
	VPXORQ Z0, Z0, Z0

chunk:
	VMOVDQU64  -64(AX)(DI*1), Z1
	VMOVDQU64  -64(BX)(DI*1), Z2
	VPTERNLOGQ $0xfe, -64(CX)(DI*1), Z2, Z1
	VPORQ      -64(DX)(DI*1), Z1, Z1
	VPTERNLOGQ $0xf2, -64(SI)(DI*1), Z1, Z0 // Z0 |= s &^ Z1
	SUBQ       $64, DI
	JNZ        chunk
	VPTESTMD   Z0, Z0, K1
	KORTESTW   K1, K1
	SETEQ      ret+48(FP)
	VZEROUPPER
	RET

// A weight is below 64, so that four of them fit a byte.
#define ADD_LOST(offset) \
	MOVQ   (DI)(offset*1), AX     \
	ANDNQ  (SI)(offset*1), AX, AX \
	KMOVQ  AX, K1                 \
	VPADDB Z1, Z2, K1, Z2

// func lossVector(s, try *uint64, weights *uint8, stride, words int) int
TEXT ·lossVector(SB), NOSPLIT, $0-48
	MOVQ   s+0(FP), SI
	MOVQ   try+8(FP), DI
	MOVQ   weights+16(FP), DX
	MOVQ   stride+24(FP), R9
	MOVQ   words+32(FP), CX
	XORL   R8, R8
	LEAQ   (R9)(R9*1), R10
	LEAQ   (R9)(R9*2), R11
	VPXORQ Z0, Z0, Z0
	VPXORQ Z3, Z3, Z3

word:
	VMOVDQU64     (DX), Z1
	VPXORQ        Z2, Z2, Z2
	ADD_LOST(R8)
	ADD_LOST(R9)
	ADD_LOST(R10)
	ADD_LOST(R11)
	VPSADBW       Z3, Z2, Z2
	VPADDQ        Z2, Z0, Z0
	ADDQ          $64, DX
	ADDQ          $8, SI
	ADDQ          $8, DI
	DECQ          CX
	JNZ           word
	VEXTRACTI64X4 $1, Z0, Y1
	VPADDQ        Y1, Y0, Y0
	VEXTRACTI128  $1, Y0, X1
	VPADDQ        X1, X0, X0
	VPSHUFD       $0x4e, X0, X1
	VPADDQ        X1, X0, X0
	VMOVQ         X0, AX
	MOVQ          AX, ret+40(FP)
	VZEROUPPER
	RET

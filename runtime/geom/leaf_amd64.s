//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// LOAD takes the next eight sites of b, as far as K1 says that there are any.
#define LOAD(offset, xs, ys) \
	VMOVUPD.Z offset(R8), K1, xs \
	VMOVUPD.Z offset(R9), K1, ys \
	KSHIFTRD  $8, K1, K1

// NEAR compares eight sites with the one in Z0 and Z1.
#define NEAR(xs, ys, near) \
	VSUBPD Z0, xs, Z2  \
	VSUBPD Z1, ys, Z3  \
	VMULPD Z2, Z2, Z2  \
	VMULPD Z3, Z3, Z3  \
	VADDPD Z3, Z2, Z2  \
	VSUBPD Z24, Z2, Z2 \
	VMULPD Z2, Z2, Z2  \
	VCMPPD $2, Z25, Z2, near

// func matchVectors(m *matches, a, b *leaf, middle, halfWidthSquared float64) (rows uint32)
TEXT ·matchVectors(SB), NOSPLIT, $0-44
	MOVQ  b+16(FP), BX
	MOVQ  leaf_xs(BX), R8
	MOVQ  leaf_ys(BX), R9
	MOVQ  (leaf_xs+8)(BX), CX
	MOVL  $-1, R10
	BZHIL CX, R10, R10 // a bit for each site of b
	KMOVD R10, K1
	LOAD(0, Z16, Z17)
	LOAD(64, Z18, Z19)
	LOAD(128, Z20, Z21)
	LOAD(192, Z22, Z23)
	VBROADCASTSD middle+24(FP), Z24
	VBROADCASTSD halfWidthSquared+32(FP), Z25

	MOVQ m+0(FP), DI
	MOVQ a+8(FP), BX
	MOVQ leaf_xs(BX), R8
	MOVQ leaf_ys(BX), R9
	MOVQ (leaf_xs+8)(BX), CX
	XORL DX, DX

site:
	VBROADCASTSD -8(R8)(CX*8), Z0
	VBROADCASTSD -8(R9)(CX*8), Z1
	NEAR(Z16, Z17, K1)
	NEAR(Z18, Z19, K2)
	NEAR(Z20, Z21, K3)
	NEAR(Z22, Z23, K4)
	KUNPCKBW K1, K2, K1
	KUNPCKBW K3, K4, K3
	KUNPCKWD K1, K3, K1
	KMOVD    K1, AX
	ANDL     R10, AX
	MOVL     AX, -4(DI)(CX*4)
	NEGL     AX     // carries unless it is 0
	ADCL     DX, DX
	DECQ     CX
	JNE      site

	MOVL DX, rows+40(FP)
	VZEROUPPER
	RET

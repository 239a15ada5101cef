// Macros for propagation where a bitset is one register. R8 points at the rows, and R13 at scratch space of 64 bytes
// and then a byte 1.

// SCAN finds the forced vertices, and adds them to Z28 and those without a color (Z27) to Z29.
#define SCAN(a, b, c, d, settled, forced, out) \
	VMOVDQA64  a, Z26                      \
	VMOVDQA64  a, Z27                      \
	VMOVDQA64  settled, forced             \
	VPTERNLOGQ $0xe8, c, b, Z26            \
	VPTERNLOGQ $0xfe, c, b, Z27            \
	VPTERNLOGQ $0xf8, d, Z27, forced       \
	VPTERNLOGQ $0x11, Z26, forced, forced  \
	VPTERNLOGQ $0x01, d, settled, Z27      \
	VPORQ      forced, Z28, Z28            \
	VPORQ      Z27, Z29, Z29

// SETTLE propagates the first forced vertex of a color. With none it arrives at vertex 512, whose rows are empty.
#define SETTLE(color, settled, forced) \
	VPANDQ     forced, color, Z26                 \
	VMOVDQA64  Z26, (R13)                         \
	VPTESTMB   forced, color, K1                  \
	KMOVQ      K1, AX                             \
	TZCNTQ     AX, AX                             \
	MOVBLZX    (R13)(AX*1), DX                    \
	TZCNTL     DX, DX                             \
	LEAL       (DX)(AX*8), DX                     \
	SHLL       $7, DX                             \
	VPTERNLOGQ $0x50, 128(R8)(DX*1), color, color \
	VPORQ      192(R8)(DX*1), settled, settled

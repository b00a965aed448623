#include "textflag.h"

// Leaves in Y1 the products of the 8 places before CX.
#define PRODUCTS \
	VMOVUPS -32(SI)(CX*4), Y1     \
	VMULPS  -32(DI)(CX*4), Y1, Y1

// func bestAVX(rates, weights *float32, n int) (index, count int)
TEXT ·bestAVX(SB), NOSPLIT, $0-40
	MOVQ         rates+0(FP), SI
	MOVQ         weights+8(FP), DI
	MOVQ         n+16(FP), CX
	MOVQ         CX, R8
	VBROADCASTSS tiny<>(SB), Y0

most:
	PRODUCTS
	VMAXPS Y0, Y1, Y0
	SUBQ   $8, CX
	JNE    most

	// Spread the largest over all lanes.
	VPERM2F128 $1, Y0, Y0, Y1
	VMAXPS     Y1, Y0, Y0
	VPERMILPS  $0x4e, Y0, Y1
	VMAXPS     Y1, Y0, Y0
	VPERMILPS  $0xb1, Y0, Y1
	VMAXPS     Y1, Y0, Y0

	MOVQ R8, CX
	XORL DX, DX     // the count
	MOVL $1, R9     // the places that match, in the lowest vector that has any
	MOVL $8, R10    // and where that vector ends

equal:
	PRODUCTS
	VCMPPS    $0, Y1, Y0, Y1
	VMOVMSKPS Y1, AX
	POPCNTL   AX, BX
	CMOVQNE   AX, R9
	CMOVQNE   CX, R10
	ADDQ      BX, DX
	SUBQ      $8, CX
	JNE       equal

	VZEROUPPER
	TZCNTL R9, R9
	LEAQ   -8(R10)(R9*1), R9
	MOVQ   R9, index+24(FP)
	MOVQ   DX, count+32(FP)
	RET

// The smallest positive number.
DATA  tiny<>(SB)/4, $1
GLOBL tiny<>(SB), RODATA|NOPTR, $4

// func decayAVX(values *float64, n int, keep, least float64)
TEXT ·decayAVX(SB), NOSPLIT, $0-32
	MOVQ         values+0(FP), SI
	MOVQ         n+8(FP), CX
	VBROADCASTSD keep+16(FP), Y0
	VBROADCASTSD least+24(FP), Y1

next:
	VMULPD  -64(SI)(CX*8), Y0, Y2
	VMULPD  -32(SI)(CX*8), Y0, Y3
	VMAXPD  Y1, Y2, Y2
	VMAXPD  Y1, Y3, Y3
	VMOVUPD Y2, -64(SI)(CX*8)
	VMOVUPD Y3, -32(SI)(CX*8)
	SUBQ    $8, CX
	JNE     next
	VZEROUPPER
	RET

#include "go_asm.h"
#include "textflag.h"

// Leaves the products of the bid at SI in Y2 and Y3.
#define PRODUCTS \
	MOVQ         Bid_Rates(SI), AX  \
	VBROADCASTSS Bid_Weight(SI), Y3 \
	VMULPS       (AX), Y3, Y2       \
	VMULPS       32(AX), Y3, Y3

// func rankAVX(bids []Bid)
TEXT ·rankAVX(SB), NOSPLIT, $0-24
	MOVQ   bids_base+0(FP), SI
	MOVQ   bids_len+8(FP), DI
	IMULQ  $Bid__size, DI
	ADDQ   SI, DI
	CMPQ   SI, DI
	JEQ    done
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1

best:
	PRODUCTS
	VMAXPS Y2, Y0, Y0
	VMAXPS Y3, Y1, Y1
	ADDQ   $Bid__size, SI
	CMPQ   SI, DI
	JNE    best
	MOVQ   bids_base+0(FP), SI

wins:
	PRODUCTS
	VCMPPS    $0, Y2, Y0, Y2
	VCMPPS    $0, Y3, Y1, Y3
	VMOVMSKPS Y2, AX
	VMOVMSKPS Y3, BX
	SHLL      $8, BX
	ORL       BX, AX
	MOVW      AX, Bid_Wins(SI)
	ADDQ      $Bid__size, SI
	CMPQ      SI, DI
	JNE       wins
	VZEROUPPER

done:
	RET

// func topAVX(values []float32) (index, count int)
// It needs 8 values or more, and goes through them from the end. The first 8 may overlap the next.
TEXT ·topAVX(SB), NOSPLIT, $0-40
	MOVQ   values_base+0(FP), SI
	MOVQ   values_len+8(FP), CX
	VXORPS Y0, Y0, Y0
	VMAXPS (SI), Y0, Y0

best:
	VMAXPS -32(SI)(CX*4), Y0, Y0
	SUBQ   $8, CX
	CMPQ   CX, $8
	JGT    best

	// Spread the largest over all lanes.
	VPERM2F128 $1, Y0, Y0, Y1
	VMAXPS     Y1, Y0, Y0
	VPERMILPS  $0x4e, Y0, Y1
	VMAXPS     Y1, Y0, Y0
	VPERMILPS  $0xb1, Y0, Y1
	VMAXPS     Y1, Y0, Y0

	MOVQ values_len+8(FP), CX
	XORL DI, DI               // the index
	XORL DX, DX               // the count

equal:
	SUBQ      $8, CX
	VCMPPS    $0, (SI)(CX*4), Y0, Y1
	VMOVMSKPS Y1, AX
	BSFL      AX, BX
	ADDQ      CX, BX
	POPCNTL   AX, AX
	CMOVQNE   BX, DI
	ADDQ      AX, DX
	CMPQ      CX, $8
	JGE       equal

	// CX values are left.
	VCMPPS    $0, (SI), Y0, Y1
	VMOVMSKPS Y1, AX
	MOVL      $1, BX
	SHLL      CX, BX
	DECL      BX
	ANDL      BX, AX
	BSFL      AX, BX
	POPCNTL   AX, AX
	CMOVQNE   BX, DI
	ADDQ      AX, DX

	VZEROUPPER
	MOVQ DI, index+24(FP)
	MOVQ DX, count+32(FP)
	RET

// Adds to DX how many of the 8 steps at an offset from SI are at most Y0.
#define REACHED(offset) \
	VCMPPS    $13, offset(SI), Y0, Y1 \
	VMOVMSKPS Y1, AX                  \
	POPCNTL   AX, AX                  \
	ADDQ      AX, DX

// func reachedAVX(s *Steps, x float32) int
TEXT ·reachedAVX(SB), NOSPLIT, $0-24
	MOVQ         s+0(FP), SI
	VBROADCASTSS x+8(FP), Y0
	XORL         DX, DX
	REACHED(0)
	REACHED(32)
	REACHED(64)
	REACHED(96)
	VZEROUPPER
	MOVQ         DX, ret+16(FP)
	RET

// func Prefetch(value *float32)
TEXT ·Prefetch(SB), NOSPLIT, $0-8
	MOVQ       value+0(FP), AX
	PREFETCHT1 (AX)
	RET

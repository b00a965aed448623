#include "textflag.h"

// A row is taken as two vectors that overlap: places 0 to 7, and 5 to 12.
#define UPPER 20

DATA  places<>+0(SB)/8, $0x0000000100000000
DATA  places<>+8(SB)/8, $0x0000000300000002
DATA  places<>+16(SB)/8, $0x0000000500000004
DATA  places<>+24(SB)/8, $0x0000000700000006
DATA  places<>+32(SB)/8, $0x0000000900000008
DATA  places<>+40(SB)/8, $0x0000000b0000000a
DATA  places<>+48(SB)/4, $12
GLOBL places<>(SB), RODATA|NOPTR, $52

DATA  one<>(SB)/4, $0x3f800000
GLOBL one<>(SB), RODATA|NOPTR, $4

DATA  half<>(SB)/4, $0x3f000000
GLOBL half<>(SB), RODATA|NOPTR, $4

// Leaves in X0 the sum, in order, of the row in Y0 and Y1. It needs 64 bytes of stack.
#define SUM \
	VMOVUPS Y0, (SP)       \
	VMOVUPS Y1, 32(SP)     \
	VZEROUPPER             \
	VADDSS  4(SP), X0, X0  \
	VADDSS  8(SP), X0, X0  \
	VADDSS  12(SP), X0, X0 \
	VADDSS  16(SP), X0, X0 \
	VADDSS  20(SP), X0, X0 \
	VADDSS  24(SP), X0, X0 \
	VADDSS  28(SP), X0, X0 \
	VADDSS  44(SP), X0, X0 \
	VADDSS  48(SP), X0, X0 \
	VADDSS  52(SP), X0, X0 \
	VADDSS  56(SP), X0, X0 \
	VADDSS  60(SP), X0, X0

// func scaleAVX(to, from *Row, by float32)
TEXT ·scaleAVX(SB), NOSPLIT, $0-20
	MOVQ         to+0(FP), DI
	MOVQ         from+8(FP), SI
	VBROADCASTSS by+16(FP), Y2
	VMULPS       (SI), Y2, Y0
	VMULPS       UPPER(SI), Y2, Y1
	VMOVUPS      Y0, (DI)
	VMOVUPS      Y1, UPPER(DI)
	VZEROUPPER
	RET

#define EFFECTIVE(offset, out) \
	VMOVUPS offset(DI), Y3     \
	VMULPS  offset(SI), Y3, Y4 \
	VMULPS  offset(DX), Y3, Y5 \
	VADDPS  Y2, Y5, Y5         \
	VADDPS  Y2, Y4, Y6         \
	VDIVPS  Y6, Y5, Y5         \
	VMULPS  Y5, Y4, out

// func effectiveSINRsAVX(levels, means, softs *Row)
TEXT ·effectiveSINRsAVX(SB), NOSPLIT, $0-24
	MOVQ         levels+0(FP), DI
	MOVQ         means+8(FP), SI
	MOVQ         softs+16(FP), DX
	VBROADCASTSS one<>(SB), Y2
	EFFECTIVE(0, Y0)
	EFFECTIVE(UPPER, Y1)
	VMOVUPS      Y0, (DI)
	VMOVUPS      Y1, UPPER(DI)
	VZEROUPPER
	RET

#define LAYER(offset, out) \
	VMULPS offset(DI), Y7, Y3 \
	VMULPS offset(SI), Y3, Y4 \
	VMULPS Y3, Y3, Y5         \
	VMULPS offset(DX), Y5, Y5 \
	VADDPS Y4, Y5, Y5         \
	VADDPS Y2, Y4, Y4         \
	VDIVPS Y4, Y5, out

// func layerSINRsAVX(levels, gains, dets *Row)
TEXT ·layerSINRsAVX(SB), NOSPLIT, $0-24
	MOVQ         levels+0(FP), DI
	MOVQ         gains+8(FP), SI
	MOVQ         dets+16(FP), DX
	VBROADCASTSS one<>(SB), Y2
	VBROADCASTSS half<>(SB), Y7
	LAYER(0, Y0)
	LAYER(UPPER, Y1)
	VMOVUPS      Y0, (DI)
	VMOVUPS      Y1, UPPER(DI)
	VZEROUPPER
	RET

#define LEVEL(offset, out) \
	VMULPS offset(SI), Y4, Y8 \
	VADDPS Y3, Y8, Y8         \
	VMULPS offset(AX), Y5, Y9 \
	VADDPS Y9, Y8, Y8         \
	VMULPS offset(BX), Y6, Y9 \
	VADDPS Y9, Y8, Y8         \
	VMULPS offset(CX), Y7, Y9 \
	VADDPS Y9, Y8, Y8         \
	VDIVPS Y8, Y2, out

// func levelsAVX(to *Row, signal, noise, weight float32, steady *Row, rows *[3]*Row, weights *[3]float32)
TEXT ·levelsAVX(SB), NOSPLIT, $0-48
	MOVQ         to+0(FP), DI
	VBROADCASTSS signal+8(FP), Y2
	VBROADCASTSS noise+12(FP), Y3
	VBROADCASTSS weight+16(FP), Y4
	MOVQ         steady+24(FP), SI
	MOVQ         rows+32(FP), DX
	MOVQ         (DX), AX
	MOVQ         8(DX), BX
	MOVQ         16(DX), CX
	MOVQ         weights+40(FP), DX
	VBROADCASTSS (DX), Y5
	VBROADCASTSS 4(DX), Y6
	VBROADCASTSS 8(DX), Y7
	LEVEL(0, Y0)
	LEVEL(UPPER, Y1)
	VMOVUPS      Y0, (DI)
	VMOVUPS      Y1, UPPER(DI)
	VZEROUPPER
	RET

// func addScaledAVX(to, from *float32, n int, by float32)
TEXT ·addScaledAVX(SB), NOSPLIT, $0-28
	MOVQ         to+0(FP), DI
	MOVQ         from+8(FP), SI
	MOVQ         n+16(FP), CX
	VBROADCASTSS by+24(FP), Y1
	XORQ         AX, AX

next:
	VMULPS  (SI)(AX*4), Y1, Y0
	VADDPS  (DI)(AX*4), Y0, Y0
	VMOVUPS Y0, (DI)(AX*4)
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     next
	VZEROUPPER
	RET

// func sumMSEAVX(gains, noises *float32, n int, level float32) float32
TEXT ·sumMSEAVX(SB), NOSPLIT, $0-36
	MOVQ         gains+0(FP), SI
	MOVQ         noises+8(FP), DI
	MOVQ         n+16(FP), CX
	VBROADCASTSS level+24(FP), Y1
	VXORPS       Y0, Y0, Y0

next:
	VMOVD        CX, X2
	VPBROADCASTD X2, Y2
	VPCMPGTD     places<>(SB), Y2, Y2 // the places that are left
	VMASKMOVPS   (SI), Y2, Y3
	VMASKMOVPS   (DI), Y2, Y4
	VMULPS       Y1, Y3, Y3
	VADDPS       Y4, Y3, Y3
	VDIVPS       Y3, Y4, Y3
	VANDPS       Y2, Y3, Y3
	VADDPS       Y3, Y0, Y0
	ADDQ         $32, SI
	ADDQ         $32, DI
	SUBQ         $8, CX
	JGT          next
	VEXTRACTF128 $1, Y0, X1
	VADDPS       X1, X0, X0
	VHADDPS      X0, X0, X0
	VHADDPS      X0, X0, X0
	VZEROUPPER
	VMOVSS       X0, ret+32(FP)
	RET

// Leaves in out the capacities of the subbands at an offset.
#define CAPACITY(offset, out) \
	VMINPS     offset(SI), Y3, Y6          \
	VADDPS     Y5, Y6, Y6                  \
	VPSUBD     Y5, Y6, Y6                  \ // takes the bias off the exponent
	VPSLLD     $9, Y6, Y7                  \
	VPSRLD     $24, Y7, Y7                 \ // the first bits of the mantissa
	VPSRAD     $23, Y6, Y6                 \
	VCVTDQ2PS  Y6, Y6                      \
	VMULPS     Y4, Y6, Y6                  \
	VPCMPGTD   places<>+offset(SB), Y2, Y8 \ // the places that count
	VANDPS     Y8, Y6, Y6                  \
	VXORPS     out, out, out               \
	VGATHERDPS Y8, (DI)(Y7*4), out         \
	VADDPS     Y6, out, out

// func sumCapacitiesAVX(sinrs *Row, n int32, ceiling, octave float32, mantissas *[256]float32) float32
TEXT ·sumCapacitiesAVX(SB), NOSPLIT, $64-36
	MOVQ         sinrs+0(FP), SI
	VBROADCASTSS n+8(FP), Y2
	VBROADCASTSS ceiling+12(FP), Y3
	VBROADCASTSS octave+16(FP), Y4
	MOVQ         mantissas+24(FP), DI
	VBROADCASTSS one<>(SB), Y5
	CAPACITY(0, Y0)
	CAPACITY(UPPER, Y1)
	SUM
	VMOVSS       X0, ret+32(FP)
	RET

// func Prefetch(row *Row)
TEXT ·Prefetch(SB), NOSPLIT, $0-8
	MOVQ       row+0(FP), AX
	PREFETCHT0 (AX) // on an AMD EPYC, PREFETCHT1 saved no waiting
	PREFETCHT0 64(AX)
	RET

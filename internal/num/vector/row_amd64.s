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

// Leaves in out the terms of the subbands at an offset.
#define MSE(offset, out) \
	VPMULLD   places<>+offset(SB), Y3, Y7 \ // where each starts
	VPADDD    Y3, Y7, Y8                  \ // and ends
	VPMAXSD   Y4, Y7, Y7                  \
	VPMINSD   Y5, Y8, Y8                  \
	VPSUBUSW  Y7, Y8, Y8                  \ // the PRBs between, or 0
	VCVTDQ2PS Y8, Y8                      \
	VMULPS    offset(SI), Y2, Y7          \
	VADDPS    Y6, Y7, Y7                  \
	VDIVPS    Y7, Y8, out

// func sumMSEAVX(gains *Row, level float32, size, first, end int32) float32
TEXT ·sumMSEAVX(SB), NOSPLIT, $64-28
	MOVQ         gains+0(FP), SI
	VBROADCASTSS level+8(FP), Y2
	VBROADCASTSS size+12(FP), Y3
	VBROADCASTSS first+16(FP), Y4
	VBROADCASTSS end+20(FP), Y5
	VBROADCASTSS one<>(SB), Y6
	MSE(0, Y0)
	MSE(UPPER, Y1)
	SUM
	VMOVSS       X0, ret+24(FP)
	RET

// The same for the capacities.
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

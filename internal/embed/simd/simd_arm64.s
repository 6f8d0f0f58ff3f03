//go:build !purego

// The NEON kernels follow their twins in plain.go. A register holds four of the
// eight angles, so each kernel passes over the sources twice.

#include "textflag.h"

// Go's assembler lacks most vector instructions on floats, so the arithmetic is encoded
// here. Operands are register numbers, destination first, and all lanes have 32 bits.
#define ENCODE(op, d, n, m) WORD $((op) | (m)<<16 | (n)<<5 | (d))
#define Add(d, n, m)        ENCODE(0x4e20d400, d, n, m) // FADD
#define Sub(d, n, m)        ENCODE(0x4ea0d400, d, n, m) // FSUB
#define Mul(d, n, m)        ENCODE(0x6e20dc00, d, n, m) // FMUL
#define Div(d, n, m)        ENCODE(0x6e20fc00, d, n, m) // FDIV
#define Max(d, n, m)        ENCODE(0x4e20f400, d, n, m) // FMAX
#define AddProduct(d, n, m) ENCODE(0x4e20cc00, d, n, m) // FMLA
#define Abs(d, n)           ENCODE(0x4ea0f800, d, n, 0) // FABS
#define Negate(d, n)        ENCODE(0x6ea0f800, d, n, 0) // FNEG
#define NotNegative(d, n)   ENCODE(0x6ea0c800, d, n, 0) // FCMGE with zero
#define ToFloat(d, n)       ENCODE(0x4e21d800, d, n, 0) // SCVTF
#define ToNearestInt(d, n)  ENCODE(0x4e21a800, d, n, 0) // FCVTNS
#define AddInts(d, n, m)    ENCODE(0x4ea08400, d, n, m) // ADD
#define SubInts(d, n, m)    ENCODE(0x6ea08400, d, n, m) // SUB
#define And(d, n, m)        ENCODE(0x4e201c00, d, n, m) // AND
#define Or(d, n, m)         ENCODE(0x4ea01c00, d, n, m) // ORR
#define Select(d, n, m)     ENCODE(0x6e601c00, d, n, m) // BSL: n where d is set, or else m
#define ShiftLeft(d, n, k)  ENCODE(0x4f005400, d, n, 32+k) // SHL
#define ShiftRight(d, n, k) ENCODE(0x6f000400, d, n, 64-k) // USHR

// MulAdd sets d, which must differ from n and m, to n·m + c.
#define MulAdd(d, n, m, c) Or(d, c, c); AddProduct(d, n, m)

// The registers. Loads and stores name them as V0 to V31.
#define ANGLES    0
#define ANGLE     1 // of the source, as are the next two
#define LOG_SCALE 2
#define WEIGHT    3
#define COST      4
#define DEGREE    5
#define VARIANCE  6
#define X         7
#define A         8 // A to D are scratch
#define B         9
#define C         10
#define D         11
#define GAIN      12
#define FLOOR     12
#define BIAS      13

// The constants, each with its register. LOG, EXP and LOG1P are the
// polynomials of logGap, exp2 and log1p, from the constant term up.
#define ONE 14
DATA constants<>+0(SB)/4, $(1.0)
#define MANTISSA 15
DATA constants<>+4(SB)/4, $0x007fffff
#define LN2 16
DATA constants<>+8(SB)/4, $(0.69314718)
#define LOG0 17
DATA constants<>+12(SB)/4, $(-110.104251)
#define LOG1 18
DATA constants<>+16(SB)/4, $(2.7928365)
#define LOG2 19
DATA constants<>+20(SB)/4, $(-1.4405922)
#define LOG3 20
DATA constants<>+24(SB)/4, $(0.43393244)
#define LOG4 21
DATA constants<>+28(SB)/4, $(-0.054370934)
#define LEAST 22
DATA constants<>+32(SB)/4, $(-60.0)
#define EXP0 23
DATA constants<>+36(SB)/4, $(0.99992456)
#define EXP1 24
DATA constants<>+40(SB)/4, $(0.69313673)
#define EXP2 25
DATA constants<>+44(SB)/4, $(0.24263948)
#define EXP3 26
DATA constants<>+48(SB)/4, $(0.055838283)
#define LOG1P0 27
DATA constants<>+52(SB)/4, $(0.99993682)
#define LOG1P1 28
DATA constants<>+56(SB)/4, $(-0.49678875)
#define LOG1P2 29
DATA constants<>+60(SB)/4, $(0.30539998)
#define LOG1P3 30
DATA constants<>+64(SB)/4, $(-0.15602953)
#define LOG1P4 31
DATA constants<>+68(SB)/4, $(0.040663438)
GLOBL constants<>(SB), RODATA|NOPTR, $72

#define LOAD_CONSTANTS \
	MOVD    $constants<>(SB), R0; \
	VLD4R.P 16(R0), [V14.S4, V15.S4, V16.S4, V17.S4]; \
	VLD4R.P 16(R0), [V18.S4, V19.S4, V20.S4, V21.S4]; \
	VLD4R.P 16(R0), [V22.S4, V23.S4, V24.S4, V25.S4]; \
	VLD4R.P 16(R0), [V26.S4, V27.S4, V28.S4, V29.S4]; \
	VLD2R   (R0), [V30.S4, V31.S4]

// NEXT_LOG_CHI loads the source at R3, moves R3 on, and sets X to its LogScale + ln Δθ.
#define NEXT_LOG_CHI \
	VLD3R.P 12(R3), [V1.S4, V2.S4, V3.S4]; \
	SubInts(A, ANGLES, ANGLE); \
	ToFloat(A, A); \
	Abs(A, A); \
	Max(A, A, ONE); \
	ShiftRight(D, A, 23); \
	ToFloat(D, D); \
	And(A, A, MANTISSA); \
	Or(A, A, ONE); \
	MulAdd(B, A, LOG4, LOG3); \
	MulAdd(C, A, B, LOG2); \
	MulAdd(B, A, C, LOG1); \
	MulAdd(X, A, B, LOG0); \
	AddProduct(X, D, LN2); \
	Add(X, X, LOG_SCALE)

// func attractNEON(out *Sums, at *Angles, links []Source, floor float32)
TEXT ·attractNEON(SB), NOSPLIT, $0-44
	LOAD_CONSTANTS
	MOVD  out+0(FP), R0
	MOVD  at+8(FP), R1
	MOVWU floor+40(FP), R2
	VDUP  R2, V12.S4
	MOVD  $2, R2

half:
	VLD1.P 16(R1), [V0.S4]
	VEOR   V4.B16, V4.B16, V4.B16
	MOVD   links_base+16(FP), R3
	MOVD   links_len+24(FP), R4

source:
	NEXT_LOG_CHI
	Max(X, X, FLOOR)
	AddProduct(COST, X, WEIGHT)
	SUB  $1, R4
	CBNZ R4, source

	VST1.P [V4.S4], 16(R0)
	SUB    $1, R2
	CBNZ   R2, half
	RET

// func repelNEON(out *Repulsion, at *Angles, others []Source, gain, bias float32)
TEXT ·repelNEON(SB), NOSPLIT, $0-48
	LOAD_CONSTANTS
	MOVD  out+0(FP), R0
	MOVD  at+8(FP), R1
	MOVWU gain+40(FP), R2
	VDUP  R2, V12.S4
	MOVWU bias+44(FP), R2
	VDUP  R2, V13.S4
	MOVD  $2, R2

half:
	VLD1.P 16(R1), [V0.S4]
	FMOVQ  (R0), F4
	FMOVQ  32(R0), F5
	FMOVQ  64(R0), F6
	MOVD   others_base+16(FP), R3
	MOVD   others_len+24(FP), R4

source:
	NEXT_LOG_CHI
	MulAdd(D, X, GAIN, BIAS) // log₂ of the odds

	// X becomes the odds of the less likely outcome.
	Abs(A, D)
	Negate(A, A)
	Max(A, A, LEAST)
	ToNearestInt(X, A)
	ToFloat(B, X)
	Sub(A, A, B)
	MulAdd(B, A, EXP3, EXP2)
	MulAdd(C, A, B, EXP1)
	MulAdd(B, A, C, EXP0)
	ShiftLeft(X, X, 23)
	AddInts(X, X, B)

	MulAdd(A, X, LOG1P4, LOG1P3)
	MulAdd(B, X, A, LOG1P2)
	MulAdd(A, X, B, LOG1P1)
	MulAdd(B, X, A, LOG1P0)
	Mul(B, B, X)
	NotNegative(C, D)
	And(D, D, C)
	AddProduct(B, D, LN2)
	AddProduct(COST, B, WEIGHT)

	Add(A, X, ONE)
	Div(A, ONE, A) // the chance of the likelier outcome
	Mul(B, A, WEIGHT)
	Select(C, ONE, X)
	AddProduct(DEGREE, B, C)
	Mul(A, A, X)
	AddProduct(VARIANCE, B, A)
	SUB  $1, R4
	CBNZ R4, source

	FMOVQ F4, (R0)
	FMOVQ F5, 32(R0)
	FMOVQ F6, 64(R0)
	ADD   $16, R0
	SUB   $1, R2
	CBNZ  R2, half
	RET

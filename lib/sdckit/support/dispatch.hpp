// Attributes for hot loops: the loader picks the widest version that the processor runs.
#pragma once

#if defined(__x86_64__) && defined(__GLIBC__)
#define SDCKIT_DISPATCH __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define SDCKIT_DISPATCH
#endif

// For templates, which Clang cannot clone. Without AVX-512 no multiplication is fused with an
// addition, so every version gives the same bits.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define SDCKIT_DISPATCH_TEMPLATE __attribute__((target_clones("avx2", "default")))
#else
#define SDCKIT_DISPATCH_TEMPLATE
#endif

// For a loop that is made of templates. They are inlined into each version, and so use its vectors.
#define SDCKIT_DISPATCH_INLINED __attribute__((flatten)) SDCKIT_DISPATCH_TEMPLATE

/* Vector instructions, chosen when the library is loaded. */
#ifndef BT_SIMD_H
#define BT_SIMD_H

#include <stdint.h> /* tells whether this is glibc, whose loader makes the choice */

/* Put before a static function, it compiles the function, and all that can be inlined in it, once
 * for any x86-64 and once for AVX2. Neither has a fused multiply-add, so both give the same bits.
 * Loops vectorise best with a constant count and restrict pointers.
 *
 * The choice is made before a sanitizer's own start-up, which instrumented code does not survive.
 */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__) && !defined(BT_NO_CLONES)
#define BT_VECTORIZED __attribute__((target_clones("default", "avx2"), flatten))
#else
#define BT_VECTORIZED
#endif

#endif

/* toom: big integer multiplication, division, gcds, roots, conversion and powers. MIT or Apache-2.0.
 *
 * A number is an array of limbs, the least significant first. It may be empty or have leading zeros.
 * Each function exists for 64-bit limbs, where it is described, and for 32-bit ones.
 *
 * Every pointer must be valid for its length, and may be null if that is zero. Operands may overlap
 * one another; results and scratch may overlap nothing, and need not have been written.
 * On an error the results are untouched. The modulus_ steps state their own exceptions to both rules.
 * A function that returns a length returns SIZE_MAX for arguments that are refused.
 *
 * Any number of threads may call at once. Nothing is constant-time.
 *
 * This file is made by cbindgen: TOOM_UPDATE_HEADER=1 cargo test -p toom-c
 */

#ifndef TOOM_H
#define TOOM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/*
 What a call returns. Later versions may add errors.
 */
typedef enum toom_status {
  /*
   Success.
   */
  TOOM_STATUS_OK = 0,
  /*
   A pointer is null, and its length is not zero.
   */
  TOOM_STATUS_NULL_POINTER = 1,
  /*
   A pointer is not aligned for its type.
   */
  TOOM_STATUS_MISALIGNED = 2,
  /*
   A result or the scratch overlaps another buffer.
   */
  TOOM_STATUS_OVERLAP = 3,
  /*
   A result is too short, or for a high product too long.
   */
  TOOM_STATUS_RESULT_LENGTH = 4,
  /*
   The scratch is too short.
   */
  TOOM_STATUS_SCRATCH_LENGTH = 5,
  /*
   A length overflows.
   */
  TOOM_STATUS_TOO_LARGE = 6,
  /*
   The scratch could not be allocated.
   */
  TOOM_STATUS_OUT_OF_MEMORY = 7,
  /*
   The divisor or the modulus is zero.
   */
  TOOM_STATUS_DIVISION_BY_ZERO = 8,
  /*
   The radix is not from 2 to 256.
   */
  TOOM_STATUS_RADIX = 9,
  /*
   A digit is not below the radix.
   */
  TOOM_STATUS_DIGIT = 10,
  /*
   A bug in toom. The results hold anything.
   */
  TOOM_STATUS_INTERNAL = 11,
  /*
   There is no inverse, as the operand shares a factor with the modulus.
   */
  TOOM_STATUS_NO_INVERSE = 12,
  /*
   The n of a Jacobi symbol is even.
   */
  TOOM_STATUS_EVEN_MODULUS = 13,
  /*
   The degree of a root is zero.
   */
  TOOM_STATUS_ZERO_DEGREE = 14,
  /*
   A shift is by a whole limb or more.
   */
  TOOM_STATUS_SHIFT = 15,
  /*
   An operand is not a residue of this modulus.
   */
  TOOM_STATUS_RESIDUE = 16,
} toom_status;

/*
 A prepared modulus.
 */
typedef struct toom_modulus_u32 toom_modulus_u32;

/*
 A prepared modulus.
 */
typedef struct toom_modulus_u64 toom_modulus_u64;

/*
 The scratch and the threads of a call. A null pointer to it, or all zeros, means that the call
 allocates its scratch and uses one thread.
 */
typedef struct toom_options {
  /*
   Limbs that the call may overwrite, or null to have it allocate.
   */
  void *scratch;
  /*
   How many; the operation's `_scratch_len` says how many suffice.
   */
  size_t scratch_len;
  /*
   The most threads, counting the caller's. They start only for large operands.
   */
  size_t threads;
} toom_options;

/*
 The operands of one power in a batch.
 */
typedef struct toom_power_u64 {
  /*
   The base.
   */
  const uint64_t *base;
  /*
   Its limbs.
   */
  size_t base_len;
  /*
   The exponent.
   */
  const uint64_t *exponent;
  /*
   Its limbs.
   */
  size_t exponent_len;
  /*
   The modulus.
   */
  const uint64_t *modulus;
  /*
   Its limbs, and so those of the result.
   */
  size_t modulus_len;
} toom_power_u64;

typedef struct toom_power_u32 {
  const uint32_t *base;
  size_t base_len;
  const uint32_t *exponent;
  size_t exponent_len;
  const uint32_t *modulus;
  size_t modulus_len;
} toom_power_u32;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/*
 The meaning of any status, in a static string.
 */
const char *toom_status_message(int status);

/*
 `out = a * b`. `out` has at least `a_len + b_len` limbs, and is padded with zeros.
 */
enum toom_status toom_mul_u64(uint64_t *out,
                              size_t out_len,
                              const uint64_t *a,
                              size_t a_len,
                              const uint64_t *b,
                              size_t b_len,
                              const struct toom_options *options);

/*
 The scratch of `mul`.
 */
size_t toom_mul_scratch_len_u64(size_t a_len, size_t b_len, size_t threads);

/*
 `out = a * a`. `out` has at least `2 * a_len` limbs, and is padded with zeros.
 */
enum toom_status toom_sqr_u64(uint64_t *out,
                              size_t out_len,
                              const uint64_t *a,
                              size_t a_len,
                              const struct toom_options *options);

/*
 The scratch of `sqr`.
 */
size_t toom_sqr_scratch_len_u64(size_t a_len, size_t threads);

/*
 Scratch that suffices for every `mul` and `sqr` of operands up to these lengths.
 */
size_t toom_max_scratch_len_u64(size_t a_len, size_t b_len, size_t threads);

/*
 Scratch that suffices for every function here whose operands and results have at most `len` limbs. Digits
 count as their `max_limbs`, and a batch as all its moduli. It never falls as `len` grows.
 */
size_t toom_arithmetic_max_scratch_len_u64(size_t len,
                                           size_t threads);

/*
 `acc += a * b`, with what leaves the top in `*carry`. `acc` has at least `a_len + b_len` limbs.
 */
enum toom_status toom_add_mul_u64(uint64_t *acc,
                                  size_t acc_len,
                                  bool *carry,
                                  const uint64_t *a,
                                  size_t a_len,
                                  const uint64_t *b,
                                  size_t b_len,
                                  const struct toom_options *options);

/*
 `acc -= a * b`, with what leaves the top in `*borrow`. `acc` has at least `a_len + b_len` limbs.
 */
enum toom_status toom_sub_mul_u64(uint64_t *acc,
                                  size_t acc_len,
                                  bool *borrow,
                                  const uint64_t *a,
                                  size_t a_len,
                                  const uint64_t *b,
                                  size_t b_len,
                                  const struct toom_options *options);

/*
 The scratch of `add_mul` and of `sub_mul`.
 */
size_t toom_add_mul_scratch_len_u64(size_t a_len, size_t b_len, size_t threads);

/*
 The low `out_len` limbs of `a * b`.
 */
enum toom_status toom_mul_low_u64(uint64_t *out,
                                  size_t out_len,
                                  const uint64_t *a,
                                  size_t a_len,
                                  const uint64_t *b,
                                  size_t b_len,
                                  const struct toom_options *options);

/*
 The scratch of `mul_low`.
 */
size_t toom_mul_low_scratch_len_u64(size_t out_len, size_t a_len, size_t b_len, size_t threads);

/*
 The top `out_len` of the `a_len + b_len` limbs of `a * b`, exactly.
 */
enum toom_status toom_mul_high_u64(uint64_t *out,
                                   size_t out_len,
                                   const uint64_t *a,
                                   size_t a_len,
                                   const uint64_t *b,
                                   size_t b_len,
                                   const struct toom_options *options);

/*
 The scratch of `mul_high`.
 */
size_t toom_mul_high_scratch_len_u64(size_t out_len, size_t a_len, size_t b_len, size_t threads);

/*
 `out = a * b` modulo the largest number of `out_len` limbs, and below it.
 */
enum toom_status toom_mul_wrapped_u64(uint64_t *out,
                                      size_t out_len,
                                      const uint64_t *a,
                                      size_t a_len,
                                      const uint64_t *b,
                                      size_t b_len,
                                      const struct toom_options *options);

/*
 The scratch of `mul_wrapped`.
 */
size_t toom_mul_wrapped_scratch_len_u64(size_t out_len, size_t a_len, size_t b_len, size_t threads);

/*
 The next length from `min` at which `mul_wrapped` is fast.
 */
size_t toom_wrapped_len_u64(size_t min);

/*
 Divides `a` by `b`. With n the limbs of `b` after its leading zeros, the remainder has at least n
 limbs, and the quotient at least `a_len + 1 - n`. Both are padded with zeros.
 */
enum toom_status toom_div_rem_u64(uint64_t *quotient,
                                  size_t quotient_len,
                                  uint64_t *remainder,
                                  size_t remainder_len,
                                  const uint64_t *a,
                                  size_t a_len,
                                  const uint64_t *b,
                                  size_t b_len,
                                  const struct toom_options *options);

/*
 The scratch of `div_rem`. It takes the divisor itself, whose leading zeros do not count.
 */
size_t toom_div_rem_scratch_len_u64(size_t a_len, const uint64_t *b, size_t b_len, size_t threads);

/*
 Divides `a` by a `b` that leaves no remainder. If it does, the quotient is some other value. `quotient` is as for
 `div_rem`.
 */
enum toom_status toom_div_exact_u64(uint64_t *quotient,
                                    size_t quotient_len,
                                    const uint64_t *a,
                                    size_t a_len,
                                    const uint64_t *b,
                                    size_t b_len,
                                    const struct toom_options *options);

/*
 The scratch of `div_exact`.
 */
size_t toom_div_exact_scratch_len_u64(size_t a_len, size_t b_len, size_t threads);

/*
 `a` modulo one limb.
 */
enum toom_status toom_rem_limb_u64(uint64_t *remainder,
                                   const uint64_t *a,
                                   size_t a_len,
                                   uint64_t divisor);

/*
 `acc *= factor`, with the limb that leaves the top in `*carry`.
 */
enum toom_status toom_mul_limb_u64(uint64_t *acc, size_t acc_len, uint64_t *carry, uint64_t factor);

/*
 `acc <<= bits`, for less than a limb. The bits that leave the top go to the bottom of `*pushed_out`.
 */
enum toom_status toom_shl_u64(uint64_t *acc,
                              size_t acc_len,
                              uint64_t *pushed_out,
                              uint32_t bits);

/*
 `acc >>= bits`, for less than a limb. The bits that leave the bottom go to the top of `*pushed_out`.
 */
enum toom_status toom_shr_u64(uint64_t *acc,
                              size_t acc_len,
                              uint64_t *pushed_out,
                              uint32_t bits);

/*
 The square root of `a`, rounded down, and `a` less the square of that. With n for half of the limbs of `a` after its
 leading zeros, rounded up, the root has at least n limbs, and the remainder n + 1. Both are padded with zeros.
 */
enum toom_status toom_sqrt_rem_u64(uint64_t *root,
                                   size_t root_len,
                                   uint64_t *remainder,
                                   size_t remainder_len,
                                   const uint64_t *a,
                                   size_t a_len,
                                   const struct toom_options *options);

/*
 The scratch of `sqrt_rem`.
 */
size_t toom_sqrt_rem_scratch_len_u64(size_t a_len, size_t threads);

/*
 The root of `a` of this degree, rounded down, and whether it is exact. Degree 2 is the square root without its
 remainder. `root` has at least the limbs of `a` after its leading zeros, over the degree and rounded up, and is
 padded with zeros.
 */
enum toom_status toom_nth_root_u64(uint64_t *root,
                                   size_t root_len,
                                   bool *is_exact,
                                   const uint64_t *a,
                                   size_t a_len,
                                   uint32_t degree,
                                   const struct toom_options *options);

/*
 The scratch of `nth_root`.
 */
size_t toom_nth_root_scratch_len_u64(size_t a_len, uint32_t degree, size_t threads);

/*
 The greatest common divisor, padded with zeros. `out` has at least the limbs of the shorter operand after its
 leading zeros, or of the other if one is zero. The gcd of 0 and 0 is 0.
 */
enum toom_status toom_gcd_u64(uint64_t *out,
                              size_t out_len,
                              const uint64_t *a,
                              size_t a_len,
                              const uint64_t *b,
                              size_t b_len,
                              const struct toom_options *options);

/*
 The Jacobi symbol (a/n) for an odd `n`: 0 if they share a factor, and otherwise 1 or -1.
 */
enum toom_status toom_jacobi_u64(int32_t *symbol,
                                 const uint64_t *a,
                                 size_t a_len,
                                 const uint64_t *n,
                                 size_t n_len,
                                 const struct toom_options *options);

/*
 The scratch of `gcd` and of `jacobi`.
 */
size_t toom_gcd_scratch_len_u64(size_t a_len, size_t b_len, size_t threads);

/*
 NOT CONSTANT-TIME: never give it a private key. The gcd, and the smallest cofactors: gcd = y * b - x * a if
 `*is_x_negative`, and otherwise x * a - y * b. `gcd` is as for that function. `x` has at least the limbs of `b`,
 and `y` those of `a`, after their leading zeros and at least one. If `y_len` is 0, y is not computed.
 */
enum toom_status toom_gcd_ext_u64(uint64_t *gcd,
                                  size_t gcd_len,
                                  uint64_t *x,
                                  size_t x_len,
                                  uint64_t *y,
                                  size_t y_len,
                                  bool *is_x_negative,
                                  const uint64_t *a,
                                  size_t a_len,
                                  const uint64_t *b,
                                  size_t b_len,
                                  const struct toom_options *options);

/*
 The scratch of `gcd_ext`.
 */
size_t toom_gcd_ext_scratch_len_u64(size_t a_len, size_t b_len, size_t threads);

/*
 NOT CONSTANT-TIME: never give it a private key. The inverse of `a` modulo `modulus`, below that, or else
 `TOOM_STATUS_NO_INVERSE`. `out` has at least the limbs of the modulus after its leading zeros, and is padded
 with zeros.
 */
enum toom_status toom_inv_mod_u64(uint64_t *out,
                                  size_t out_len,
                                  const uint64_t *a,
                                  size_t a_len,
                                  const uint64_t *modulus,
                                  size_t modulus_len,
                                  const struct toom_options *options);

/*
 The scratch of `inv_mod`.
 */
size_t toom_inv_mod_scratch_len_u64(size_t a_len, size_t modulus_len, size_t threads);

/*
 Writes the digits of `a`, and their number to `*count`. They are values and not characters, the most
 significant first, with no leading zero; zero is one digit. `max_digits` of them suffice.
 */
enum toom_status toom_to_radix_u64(uint8_t *digits,
                                   size_t digits_len,
                                   size_t *count,
                                   const uint64_t *a,
                                   size_t a_len,
                                   uint32_t radix,
                                   const struct toom_options *options);

/*
 The scratch of `to_radix`.
 */
size_t toom_to_radix_scratch_len_u64(size_t a_len, uint32_t radix, size_t threads);

/*
 Digits that suffice for any number of `len` limbs.
 */
size_t toom_max_digits_u64(size_t len, uint32_t radix);

/*
 Writes the value of `digits`, padded with zeros, and its length without those to `*count`.
 `max_limbs` suffice. On `TOOM_STATUS_DIGIT`, `*count` is the position of the first bad digit.
 */
enum toom_status toom_from_radix_u64(uint64_t *out,
                                     size_t out_len,
                                     size_t *count,
                                     const uint8_t *digits,
                                     size_t digits_len,
                                     uint32_t radix,
                                     const struct toom_options *options);

/*
 The scratch of `from_radix`.
 */
size_t toom_from_radix_scratch_len_u64(size_t digits_len, uint32_t radix, size_t threads);

/*
 Limbs that suffice for any number of `digits_len` digits.
 */
size_t toom_max_limbs_u64(size_t digits_len, uint32_t radix);

/*
 NOT CONSTANT-TIME: never give it a private key. `out = base^exponent mod modulus`, where 0^0 is 1. `out` has
 at least the limbs of the modulus after its leading zeros, and is padded with zeros.
 */
enum toom_status toom_pow_mod_u64(uint64_t *out,
                                  size_t out_len,
                                  const uint64_t *base,
                                  size_t base_len,
                                  const uint64_t *exponent,
                                  size_t exponent_len,
                                  const uint64_t *modulus,
                                  size_t modulus_len,
                                  const struct toom_options *options);

/*
 The scratch of `pow_mod`, for any base. It takes the modulus itself, whose leading zeros do not count.
 */
size_t toom_pow_mod_scratch_len_u64(size_t exponent_len,
                                    const uint64_t *modulus,
                                    size_t modulus_len,
                                    size_t threads);

/*
 NOT CONSTANT-TIME: never give it a private key. `pow_mod` for each of `count` jobs. The results follow each
 other in `out`, each in its `modulus_len` limbs, and then zeros. Jobs of similar lengths are fastest side by side.
 */
enum toom_status toom_pow_mod_many_u64(uint64_t *out,
                                       size_t out_len,
                                       const struct toom_power_u64 *jobs,
                                       size_t count,
                                       const struct toom_options *options);

/*
 The scratch of `pow_mod_many`.
 */
size_t toom_pow_mod_many_scratch_len_u64(const struct toom_power_u64 *jobs,
                                         size_t count,
                                         size_t threads);

/*
 NOT CONSTANT-TIME: never give it a private key. Prepares a modulus for the `modulus_` steps, which any number of threads
 may then call at once. It allocates, so end it with `modulus_free`. The steps use up to `threads` threads.

 A residue is `modulus_residue_len` limbs in a form that only this modulus knows. Congruent numbers have equal residues,
 and that of zero is all zeros. The result of a step may be the very same limbs as an operand.
 */
enum toom_status toom_modulus_new_u64(struct toom_modulus_u64 **prepared,
                                      const uint64_t *modulus,
                                      size_t modulus_len,
                                      size_t threads);

/*
 Frees a modulus from `modulus_new`, or does nothing for null.
 */
enum toom_status toom_modulus_free_u64(struct toom_modulus_u64 *modulus);

/*
 The limbs of a residue.
 */
size_t toom_modulus_residue_len_u64(const struct toom_modulus_u64 *modulus);

/*
 The scratch of every step, where a power has an exponent of up to `exponent_len` limbs. Of its options, a step takes
 only the scratch.
 */
size_t toom_modulus_scratch_len_u64(const struct toom_modulus_u64 *modulus,
                                    size_t exponent_len);

/*
 The residue of `a`, which may have any length.
 */
enum toom_status toom_modulus_to_residue_u64(const struct toom_modulus_u64 *modulus,
                                             uint64_t *out,
                                             size_t len,
                                             const uint64_t *a,
                                             size_t a_len,
                                             const struct toom_options *options);

/*
 The value of a residue. `out` has at least the limbs of the modulus after its leading zeros, and is padded with zeros.
 */
enum toom_status toom_modulus_from_residue_u64(const struct toom_modulus_u64 *modulus,
                                               uint64_t *out,
                                               size_t out_len,
                                               const uint64_t *a,
                                               size_t len,
                                               const struct toom_options *options);

/*
 `out = a + b`, for residues of `len` limbs.
 */
enum toom_status toom_modulus_add_u64(const struct toom_modulus_u64 *modulus,
                                      uint64_t *out,
                                      const uint64_t *a,
                                      const uint64_t *b,
                                      size_t len);

/*
 `out = a - b`.
 */
enum toom_status toom_modulus_sub_u64(const struct toom_modulus_u64 *modulus,
                                      uint64_t *out,
                                      const uint64_t *a,
                                      const uint64_t *b,
                                      size_t len);

/*
 `out = a * b`. The same pointer twice is squared.
 */
enum toom_status toom_modulus_mul_u64(const struct toom_modulus_u64 *modulus,
                                      uint64_t *out,
                                      const uint64_t *a,
                                      const uint64_t *b,
                                      size_t len,
                                      const struct toom_options *options);

/*
 `acc *= factor`, which is a plain number.
 */
enum toom_status toom_modulus_mul_limb_u64(const struct toom_modulus_u64 *modulus,
                                           uint64_t *acc,
                                           size_t len,
                                           uint64_t factor,
                                           const struct toom_options *options);

/*
 `acc = -acc`.
 */
enum toom_status toom_modulus_neg_u64(const struct toom_modulus_u64 *modulus,
                                      uint64_t *acc,
                                      size_t len);

/*
 `acc /= 2`, or `TOOM_STATUS_NO_INVERSE` if the modulus is even.
 */
enum toom_status toom_modulus_halve_u64(const struct toom_modulus_u64 *modulus,
                                        uint64_t *acc,
                                        size_t len);

/*
 Raises `acc` to a power, which is a plain number.
 */
enum toom_status toom_modulus_pow_u64(const struct toom_modulus_u64 *modulus,
                                      uint64_t *acc,
                                      size_t len,
                                      const uint64_t *exponent,
                                      size_t exponent_len,
                                      const struct toom_options *options);

/*
 Sets `gcd` to the greatest common divisor of `a` and the modulus. If that is 1, `out` is the inverse of `a`. Otherwise
 `out` is zero, and the status is `TOOM_STATUS_NO_INVERSE`. `gcd` is as the result of `modulus_from_residue`. Here `out`
 may not be `a`.
 */
enum toom_status toom_modulus_inv_u64(const struct toom_modulus_u64 *modulus,
                                      uint64_t *out,
                                      uint64_t *gcd,
                                      size_t gcd_len,
                                      const uint64_t *a,
                                      size_t len,
                                      const struct toom_options *options);

enum toom_status toom_mul_u32(uint32_t *out,
                              size_t out_len,
                              const uint32_t *a,
                              size_t a_len,
                              const uint32_t *b,
                              size_t b_len,
                              const struct toom_options *options);

size_t toom_mul_scratch_len_u32(size_t a_len, size_t b_len, size_t threads);

enum toom_status toom_sqr_u32(uint32_t *out,
                              size_t out_len,
                              const uint32_t *a,
                              size_t a_len,
                              const struct toom_options *options);

size_t toom_sqr_scratch_len_u32(size_t a_len, size_t threads);

size_t toom_max_scratch_len_u32(size_t a_len, size_t b_len, size_t threads);

size_t toom_arithmetic_max_scratch_len_u32(size_t len, size_t threads);

enum toom_status toom_add_mul_u32(uint32_t *acc,
                                  size_t acc_len,
                                  bool *carry,
                                  const uint32_t *a,
                                  size_t a_len,
                                  const uint32_t *b,
                                  size_t b_len,
                                  const struct toom_options *options);

enum toom_status toom_sub_mul_u32(uint32_t *acc,
                                  size_t acc_len,
                                  bool *borrow,
                                  const uint32_t *a,
                                  size_t a_len,
                                  const uint32_t *b,
                                  size_t b_len,
                                  const struct toom_options *options);

size_t toom_add_mul_scratch_len_u32(size_t a_len, size_t b_len, size_t threads);

enum toom_status toom_mul_low_u32(uint32_t *out,
                                  size_t out_len,
                                  const uint32_t *a,
                                  size_t a_len,
                                  const uint32_t *b,
                                  size_t b_len,
                                  const struct toom_options *options);

size_t toom_mul_low_scratch_len_u32(size_t out_len, size_t a_len, size_t b_len, size_t threads);

enum toom_status toom_mul_high_u32(uint32_t *out,
                                   size_t out_len,
                                   const uint32_t *a,
                                   size_t a_len,
                                   const uint32_t *b,
                                   size_t b_len,
                                   const struct toom_options *options);

size_t toom_mul_high_scratch_len_u32(size_t out_len, size_t a_len, size_t b_len, size_t threads);

enum toom_status toom_mul_wrapped_u32(uint32_t *out,
                                      size_t out_len,
                                      const uint32_t *a,
                                      size_t a_len,
                                      const uint32_t *b,
                                      size_t b_len,
                                      const struct toom_options *options);

size_t toom_mul_wrapped_scratch_len_u32(size_t out_len, size_t a_len, size_t b_len, size_t threads);

size_t toom_wrapped_len_u32(size_t min);

enum toom_status toom_div_rem_u32(uint32_t *quotient,
                                  size_t quotient_len,
                                  uint32_t *remainder,
                                  size_t remainder_len,
                                  const uint32_t *a,
                                  size_t a_len,
                                  const uint32_t *b,
                                  size_t b_len,
                                  const struct toom_options *options);

size_t toom_div_rem_scratch_len_u32(size_t a_len, const uint32_t *b, size_t b_len, size_t threads);

enum toom_status toom_div_exact_u32(uint32_t *quotient,
                                    size_t quotient_len,
                                    const uint32_t *a,
                                    size_t a_len,
                                    const uint32_t *b,
                                    size_t b_len,
                                    const struct toom_options *options);

size_t toom_div_exact_scratch_len_u32(size_t a_len, size_t b_len, size_t threads);

enum toom_status toom_rem_limb_u32(uint32_t *remainder,
                                   const uint32_t *a,
                                   size_t a_len,
                                   uint32_t divisor);

enum toom_status toom_mul_limb_u32(uint32_t *acc, size_t acc_len, uint32_t *carry, uint32_t factor);

enum toom_status toom_shl_u32(uint32_t *acc, size_t acc_len, uint32_t *pushed_out, uint32_t bits);

enum toom_status toom_shr_u32(uint32_t *acc, size_t acc_len, uint32_t *pushed_out, uint32_t bits);

enum toom_status toom_sqrt_rem_u32(uint32_t *root,
                                   size_t root_len,
                                   uint32_t *remainder,
                                   size_t remainder_len,
                                   const uint32_t *a,
                                   size_t a_len,
                                   const struct toom_options *options);

size_t toom_sqrt_rem_scratch_len_u32(size_t a_len, size_t threads);

enum toom_status toom_nth_root_u32(uint32_t *root,
                                   size_t root_len,
                                   bool *is_exact,
                                   const uint32_t *a,
                                   size_t a_len,
                                   uint32_t degree,
                                   const struct toom_options *options);

size_t toom_nth_root_scratch_len_u32(size_t a_len, uint32_t degree, size_t threads);

enum toom_status toom_gcd_u32(uint32_t *out,
                              size_t out_len,
                              const uint32_t *a,
                              size_t a_len,
                              const uint32_t *b,
                              size_t b_len,
                              const struct toom_options *options);

enum toom_status toom_jacobi_u32(int32_t *symbol,
                                 const uint32_t *a,
                                 size_t a_len,
                                 const uint32_t *n,
                                 size_t n_len,
                                 const struct toom_options *options);

size_t toom_gcd_scratch_len_u32(size_t a_len, size_t b_len, size_t threads);

enum toom_status toom_gcd_ext_u32(uint32_t *gcd,
                                  size_t gcd_len,
                                  uint32_t *x,
                                  size_t x_len,
                                  uint32_t *y,
                                  size_t y_len,
                                  bool *is_x_negative,
                                  const uint32_t *a,
                                  size_t a_len,
                                  const uint32_t *b,
                                  size_t b_len,
                                  const struct toom_options *options);

size_t toom_gcd_ext_scratch_len_u32(size_t a_len, size_t b_len, size_t threads);

enum toom_status toom_inv_mod_u32(uint32_t *out,
                                  size_t out_len,
                                  const uint32_t *a,
                                  size_t a_len,
                                  const uint32_t *modulus,
                                  size_t modulus_len,
                                  const struct toom_options *options);

size_t toom_inv_mod_scratch_len_u32(size_t a_len, size_t modulus_len, size_t threads);

enum toom_status toom_to_radix_u32(uint8_t *digits,
                                   size_t digits_len,
                                   size_t *count,
                                   const uint32_t *a,
                                   size_t a_len,
                                   uint32_t radix,
                                   const struct toom_options *options);

size_t toom_to_radix_scratch_len_u32(size_t a_len, uint32_t radix, size_t threads);

size_t toom_max_digits_u32(size_t len, uint32_t radix);

enum toom_status toom_from_radix_u32(uint32_t *out,
                                     size_t out_len,
                                     size_t *count,
                                     const uint8_t *digits,
                                     size_t digits_len,
                                     uint32_t radix,
                                     const struct toom_options *options);

size_t toom_from_radix_scratch_len_u32(size_t digits_len, uint32_t radix, size_t threads);

size_t toom_max_limbs_u32(size_t digits_len, uint32_t radix);

enum toom_status toom_pow_mod_u32(uint32_t *out,
                                  size_t out_len,
                                  const uint32_t *base,
                                  size_t base_len,
                                  const uint32_t *exponent,
                                  size_t exponent_len,
                                  const uint32_t *modulus,
                                  size_t modulus_len,
                                  const struct toom_options *options);

size_t toom_pow_mod_scratch_len_u32(size_t exponent_len,
                                    const uint32_t *modulus,
                                    size_t modulus_len,
                                    size_t threads);

enum toom_status toom_pow_mod_many_u32(uint32_t *out,
                                       size_t out_len,
                                       const struct toom_power_u32 *jobs,
                                       size_t count,
                                       const struct toom_options *options);

size_t toom_pow_mod_many_scratch_len_u32(const struct toom_power_u32 *jobs,
                                         size_t count,
                                         size_t threads);

enum toom_status toom_modulus_new_u32(struct toom_modulus_u32 **prepared,
                                      const uint32_t *modulus,
                                      size_t modulus_len,
                                      size_t threads);

enum toom_status toom_modulus_free_u32(struct toom_modulus_u32 *modulus);

size_t toom_modulus_residue_len_u32(const struct toom_modulus_u32 *modulus);

size_t toom_modulus_scratch_len_u32(const struct toom_modulus_u32 *modulus, size_t exponent_len);

enum toom_status toom_modulus_to_residue_u32(const struct toom_modulus_u32 *modulus,
                                             uint32_t *out,
                                             size_t len,
                                             const uint32_t *a,
                                             size_t a_len,
                                             const struct toom_options *options);

enum toom_status toom_modulus_from_residue_u32(const struct toom_modulus_u32 *modulus,
                                               uint32_t *out,
                                               size_t out_len,
                                               const uint32_t *a,
                                               size_t len,
                                               const struct toom_options *options);

enum toom_status toom_modulus_add_u32(const struct toom_modulus_u32 *modulus,
                                      uint32_t *out,
                                      const uint32_t *a,
                                      const uint32_t *b,
                                      size_t len);

enum toom_status toom_modulus_sub_u32(const struct toom_modulus_u32 *modulus,
                                      uint32_t *out,
                                      const uint32_t *a,
                                      const uint32_t *b,
                                      size_t len);

enum toom_status toom_modulus_mul_u32(const struct toom_modulus_u32 *modulus,
                                      uint32_t *out,
                                      const uint32_t *a,
                                      const uint32_t *b,
                                      size_t len,
                                      const struct toom_options *options);

enum toom_status toom_modulus_mul_limb_u32(const struct toom_modulus_u32 *modulus,
                                           uint32_t *acc,
                                           size_t len,
                                           uint32_t factor,
                                           const struct toom_options *options);

enum toom_status toom_modulus_neg_u32(const struct toom_modulus_u32 *modulus,
                                      uint32_t *acc,
                                      size_t len);

enum toom_status toom_modulus_halve_u32(const struct toom_modulus_u32 *modulus,
                                        uint32_t *acc,
                                        size_t len);

enum toom_status toom_modulus_pow_u32(const struct toom_modulus_u32 *modulus,
                                      uint32_t *acc,
                                      size_t len,
                                      const uint32_t *exponent,
                                      size_t exponent_len,
                                      const struct toom_options *options);

enum toom_status toom_modulus_inv_u32(const struct toom_modulus_u32 *modulus,
                                      uint32_t *out,
                                      uint32_t *gcd,
                                      size_t gcd_len,
                                      const uint32_t *a,
                                      size_t len,
                                      const struct toom_options *options);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* TOOM_H */

/* Prints 2^128 - 1 squared, and divides it again. The calls allocate their own scratch. */
#include <stdio.h>
#include <stdlib.h>
#include <toom.h>

static void check(toom_status status) {
  if (status == TOOM_STATUS_OK) return;
  fprintf(stderr, "toom: %s\n", toom_status_message(status));
  exit(EXIT_FAILURE);
}

int main(void) {
  const uint64_t a[2] = {UINT64_MAX, UINT64_MAX};
  uint64_t square[4], quotient[3], remainder[2];
  check(toom_sqr_u64(square, 4, a, 2, NULL));
  check(toom_div_rem_u64(quotient, 3, remainder, 2, square, 4, a, 2, NULL));

  uint8_t digits[80];
  size_t count;
  check(toom_to_radix_u64(digits, sizeof digits, &count, square, 4, 10, NULL));
  for (size_t i = 0; i < count; i++) putchar('0' + digits[i]);
  putchar('\n');
  return quotient[1] == a[1] && remainder[0] == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

/* What a host in C can rely on. Under valgrind, it also shows that nothing depends on unwritten memory. */
#define _GNU_SOURCE
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <toom.h>

#include "../../preload/tests/check.h"

static uint64_t *unwritten(size_t len) { return malloc(len * sizeof(uint64_t) + 1); }

static void expect_written(toom_status status, uint64_t *limbs, size_t len) {
  volatile size_t zeros = 0;
  CHECK(status == TOOM_STATUS_OK);
  for (size_t i = 0; i < len; i++)
    if (!limbs[i]) zeros++;
  CHECK(zeros < len);
  free(limbs);
}

static void use_unwritten_memory(void) {
  for (size_t n = 1; n < 3000; n += 1 + n / 2) {
    size_t m = n - n / 4, wrap = toom_wrapped_len_u64(n), room = toom_max_digits_u64(n, 10), count;
    uint64_t *a = unwritten(2 * n), *out;
    uint8_t *digits = malloc(room);
    for (size_t i = 0; i < 2 * n; i++) a[i] = (i + n) * 0x9e3779b97f4a7c15u | 1;
    out = unwritten(n + m), expect_written(toom_mul_u64(out, n + m, a, n, a + n, m, NULL), out, n + m);
    out = unwritten(2 * n), expect_written(toom_sqr_u64(out, 2 * n, a, n, NULL), out, 2 * n);
    out = unwritten(n), expect_written(toom_mul_low_u64(out, n, a, n, a + n, n, NULL), out, n);
    out = unwritten(n), expect_written(toom_mul_high_u64(out, n, a, n, a + n, n, NULL), out, n);
    for (size_t other = 0; other <= n; other += n)
      out = unwritten(wrap), expect_written(toom_mul_wrapped_u64(out, wrap, a, n, a + other, n, NULL), out, wrap);
    out = unwritten(2 * n + 1);
    expect_written(toom_div_rem_u64(out, n + 1, out + n + 1, n, a, 2 * n, a + 1, n, NULL), out, 2 * n + 1);
    CHECK(toom_to_radix_u64(digits, room, &count, a, n, 10, NULL) == TOOM_STATUS_OK);
    out = unwritten(n + 1), expect_written(toom_from_radix_u64(out, n + 1, &count, digits, count, 10, NULL), out, n + 1);
    free(digits), free(a);
  }
}

static void *square_with_request_pending(void *finished) {
  enum { LONG = 300000 };
  static uint64_t a[LONG] = {3}, square[2 * LONG];
  a[LONG - 1] = 1;
  pthread_cancel(pthread_self());
  toom_status status = toom_sqr_u64(square, 2 * LONG, a, LONG, &(toom_options){.threads = 3});
  *(bool *)finished = status == TOOM_STATUS_OK && square[0] == 9 && square[LONG - 1] == 6;
  pthread_testcancel();
  return NULL;
}

static void cancel(void) {
  pthread_t thread;
  void *outcome;
  bool finished = false;
  CHECK(!pthread_create(&thread, NULL, square_with_request_pending, &finished) && !pthread_join(thread, &outcome));
  CHECK(outcome == PTHREAD_CANCELED && finished);
}

int main(int count, char **arguments) {
  static const struct test tests[] = {{"unwritten", use_unwritten_memory}, {"cancel", cancel}, {NULL, NULL}};
  return run_named(tests, count, arguments);
}

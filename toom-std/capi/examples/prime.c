/* Prints the first probable prime above 2^256. Nothing here is constant-time, so it must not make keys. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <toom.h>

enum { LEN = 5, BATCH = 16 };

static const uint64_t ONE[LEN] = {1};

static void check(toom_status status) {
  if (status == TOOM_STATUS_OK) return;
  fprintf(stderr, "toom: %s\n", toom_status_message(status));
  exit(EXIT_FAILURE);
}

/* Fermat's test with further bases. */
static bool passes_again(const toom_power_u64 *job) {
  for (uint64_t base = 3; base < 20; base += 2) {
    uint64_t power[LEN];
    check(toom_pow_mod_u64(power, LEN, &base, 1, job->exponent, LEN, job->modulus, LEN, NULL));
    if (memcmp(power, ONE, sizeof ONE)) return false;
  }
  return true;
}

int main(void) {
  const uint64_t two = 2;
  uint64_t candidates[BATCH][LEN] = {{0}}, exponents[BATCH][LEN] = {{0}}, powers[BATCH * LEN];
  toom_power_u64 jobs[BATCH];
  for (uint64_t offset = 1;;) {
    for (int i = 0; i < BATCH; i++, offset += 2) {
      candidates[i][0] = offset, exponents[i][0] = offset - 1;
      candidates[i][LEN - 1] = exponents[i][LEN - 1] = 1;
      jobs[i] = (toom_power_u64){&two, 1, exponents[i], LEN, candidates[i], LEN};
    }
    check(toom_pow_mod_many_u64(powers, BATCH * LEN, jobs, BATCH, NULL));
    for (int i = 0; i < BATCH; i++) {
      if (memcmp(powers + i * LEN, ONE, sizeof ONE) || !passes_again(&jobs[i])) continue;
      printf("2^256 + %u\n", (unsigned)candidates[i][0]);
      return EXIT_SUCCESS;
    }
  }
}

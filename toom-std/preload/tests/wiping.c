/* A host that wipes what GMP frees is left with no copy of its modulus, but perhaps on the stack. */
#define _GNU_SOURCE
#include <gmp.h>
#include <string.h>

#include "check.h"

static void wipe_and_free(void *block, size_t bytes) {
  explicit_bzero(block, bytes);
  free(block);
}

static void *move(void *old, size_t old_bytes, size_t bytes) {
  void *block = memcpy(malloc(bytes), old, old_bytes < bytes ? old_bytes : bytes);
  wipe_and_free(old, old_bytes);
  return block;
}

/* Computed, so that the program itself holds no copy. The top bit is set, so no shift hides one. */
static mp_limb_t secret_limb(mp_size_t index) { return ~((mp_limb_t)(index + 1) * 0x1e3779b6u); }

static int has_copy(void) {
  FILE *maps = fopen("/proc/self/maps", "r");
  char line[1024], mode[5];
  unsigned long start, end;
  int found = 0;
  CHECK(maps);
  while (fgets(line, sizeof line, maps)) {
    if (sscanf(line, "%lx-%lx %4s", &start, &end, mode) != 3 || mode[1] != 'w' || strstr(line, "[stack]")) continue;
    for (mp_srcptr at = (mp_srcptr)start; at + 2 < (mp_srcptr)end; at++)
      found |= at[0] == secret_limb(50) && at[1] == secret_limb(51) && at[2] == secret_limb(52);
  }
  fclose(maps);
  return found;
}

int main(void) {
  mp_set_memory_functions(NULL, move, wipe_and_free);
  for (mp_size_t len = 300; len <= 9600; len *= 32) {
    mpz_t modulus, x;
    mpz_init(modulus), mpz_init_set_ui(x, 3);
    mp_ptr limbs = mpz_limbs_write(modulus, len);
    for (mp_size_t i = 0; i < len; i++) limbs[i] = secret_limb(i);
    mpz_limbs_finish(modulus, len);
    mpz_powm_ui(x, x, 1u << 20 | 1, modulus);
    CHECK(has_copy());
    mpz_clears(modulus, x, NULL);
    CHECK(!has_copy());
  }
  return 0;
}

/* A plugin whose constructor waits for a thread that multiplies, while the loader holds its lock. */
#include <gmp.h>
#include <pthread.h>

int is_filled;

/* Long enough for threads of ours. */
static void *fill(void *unused) {
  mpz_t power;
  mpz_init(power);
  mpz_ui_pow_ui(power, 3, 30 * 1000002);
  is_filled = mpz_fdiv_ui(power, 1000003) == 1;
  return unused;
}

__attribute__((constructor)) static void on_load(void) {
  pthread_t thread;
  if (!pthread_create(&thread, NULL, fill, NULL)) pthread_join(thread, NULL);
}

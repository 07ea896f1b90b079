/* The speed of each of JOBS under the preload, over that of a second copy of the same GMP, which is
 * loaded so that it binds to its own functions. They take turns, and a ratio is a median. */
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define STRING(name) #name

enum { MAX_ROUNDS = 101 };
static void *libraries[2];

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static double seconds(int job, int side, long count) {
#define RUN(name, ...)                                                 \
  if (job-- == 0) {                                                    \
    __typeof__(&name) function = dlsym(libraries[side], STRING(name)); \
    double start = now();                                              \
    while (count--) function(__VA_ARGS__);                             \
    return now() - start;                                              \
  }
  JOBS(RUN)
  abort();
}

static int compare(const void *x, const void *y) { return *(const double *)x > *(const double *)y ? 1 : -1; }

static double gain(int job) {
  long count = 1;
  double ratios[MAX_ROUNDS], batch;
  seconds(job, 0, 1);
  while ((batch = seconds(job, 1, count)) < 2e-4) count *= 2;
  int rounds = batch < 3e-3 ? MAX_ROUNDS : 9;
  for (int round = 0; round < rounds; round++) ratios[round] = seconds(job, 1, count) / seconds(job, 0, count);
  qsort(ratios, rounds, sizeof *ratios, compare);
  return ratios[rounds / 2];
}

static void load_second_gmp(void) {
  Dl_info gmp;
  if (!dladdr(gmp_version, &gmp) || !(libraries[1] = dlmopen(LM_ID_NEWLM, gmp.dli_fname, RTLD_NOW))) {
    fputs("a second copy of GMP could not be loaded\n", stderr);
    exit(1);
  }
  libraries[0] = RTLD_DEFAULT;
}

static void print_gains(long limbs) {
#define COUNT(...) +1
  printf("| %ld |", limbs);
  for (int job = 0; job < 0 JOBS(COUNT); job++) printf(" %.2f |", gain(job));
  putchar('\n');
}

/* Hosts that do unusual things to their process, each of which plain GMP allows. */
#define _GNU_SOURCE
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <gmp.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <ucontext.h>
#include <unistd.h>

#include "check.h"

/* Long enough for threads. */
enum { LONG = 300000 };
static mp_limb_t ones[LONG], square[2 * LONG];

/* (β^n - 1)² is β^2n - 2β^n + 1. */
static void square_ones(mp_size_t n) {
  square[0] = square[n] = 0;
  mpn_sqr(square, ones, n);
  CHECK(square[0] == 1 && square[n] == ~(mp_limb_t)1 && (n == 1 || mpn_zero_p(square + 1, n - 1)));
}

static timer_t start_timer(int number, long first, long interval) {
  timer_t timer;
  struct sigevent event = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = number};
  CHECK(!timer_create(CLOCK_MONOTONIC, &event, &timer));
  CHECK(!timer_settime(timer, 0, &(struct itimerspec){{0, interval}, {0, first}}, NULL));
  return timer;
}

static volatile sig_atomic_t ticks, strays;
static void tick(int number) { (void)number, gettid() == getpid() ? ticks++ : strays++; }

/* A signal that waited for the whole call would come once. */
static void signals(void) {
  const char *threads = getenv("TOOM_THREADS");
  int numbers[] = {SIGUSR1, SIGPWR, SIGTERM, SIGINT, SIGALRM};
  for (int i = 0; i < (threads && atoi(threads) > 1 ? 3 : 5); i++) {
    signal(numbers[i], tick);
    timer_t timer = start_timer(numbers[i], 50000, 50000);
    int most = 0;
    for (int turn = 0; turn < 5 && most < 30; turn++) {
      ticks = 0;
      mpn_sqr(square, ones, LONG);
      most = ticks;
    }
    CHECK(!timer_delete(timer) && most >= 30 && !strays);
  }
}

static sigjmp_buf escape;
static void jump(int number) { siglongjmp(escape, number); }

/* As PARI's allocator, this one is not left by a jump. */
static void hold_alarms(int how) {
  sigset_t set;
  sigemptyset(&set), sigaddset(&set, SIGALRM), sigaddset(&set, SIGINT);
  sigprocmask(how, &set, NULL);
}

static void *allocate(size_t bytes) {
  hold_alarms(SIG_BLOCK);
  void *block = malloc(bytes);
  return hold_alarms(SIG_UNBLOCK), block;
}

static void release(void *block, size_t bytes) { (void)bytes, hold_alarms(SIG_BLOCK), free(block), hold_alarms(SIG_UNBLOCK); }

static void leave_by_longjmp(void) {
  static const mp_size_t lens[] = {20, 300, 900, 2000, 6000, LONG};
  mp_set_memory_functions(allocate, NULL, release);
  signal(SIGALRM, jump), signal(SIGINT, jump);
  /* The first thread has `malloc` take its locks from here on. */
  square_ones(LONG);
  for (volatile int i = 0; i < 240; i++) {
    if (!sigsetjmp(escape, 1)) {
      start_timer(i % 7 ? SIGALRM : SIGINT, 100000 + 9973 * i, 0);
      for (;;) mpn_sqr(square, ones, lens[i % 6]);
    }
    /* A thread that ran on would spoil this. */
    square_ones(lens[i % 5]);
  }
  square_ones(LONG);
}

static int count_threads(void) {
  int count = 0;
  DIR *tasks = opendir("/proc/self/task");
  CHECK(tasks);
  for (struct dirent *task; (task = readdir(tasks));) count += task->d_name[0] != '.';
  return closedir(tasks), count;
}

/* The alarm waits for a division, which keeps its threads. It must not wait for a power, which would take hours. */
static void leave_an_operation(void) {
  static mp_limb_t remainder[LONG / 4];
  mpz_t power, base, modulus;
  mp_set_memory_functions(allocate, NULL, release);
  signal(SIGALRM, jump);
  mpz_init(power), mpz_roinit_n(base, square, 1), mpz_roinit_n(modulus, ones, 8000);
  for (volatile int i = 0; i < 20; i++) {
    if (!sigsetjmp(escape, 1)) {
      start_timer(SIGALRM, 1000000 * (1 + i), 0);
      for (square[0] = 3; i % 2;) mpz_powm(power, base, modulus, modulus);
      for (;;) mpn_tdiv_qr(square, remainder, 0, ones, LONG, ones, LONG / 4);
    }
    /* The system lists a thread for a moment after it is joined. */
    for (int turn = 0; count_threads() > 1; turn++) CHECK(turn < 5000 && !usleep(1000));
  }
  square_ones(LONG);
}

static void *square_with_request_pending(void *finished) {
  pthread_cancel(pthread_self());
  square_ones(LONG);
  *(int *)finished = 1;
  pthread_testcancel();
  return NULL;
}

static void *outcome_of(void *(*work)(void *), void *argument, long cancel_after) {
  pthread_t thread;
  void *outcome;
  CHECK(!pthread_create(&thread, NULL, work, argument));
  if (cancel_after) usleep(cancel_after), pthread_cancel(thread);
  CHECK(!pthread_join(thread, &outcome));
  return outcome;
}

static void cancel(void) {
  int finished = 0;
  CHECK(outcome_of(square_with_request_pending, &finished, 0) == PTHREAD_CANCELED && finished);
}

static void *from_pool(size_t bytes) {
  static _Alignas(16) char pool[64 << 20];
  static size_t used;
  if ((used += (bytes + 15) & -16) > sizeof pool) used = (bytes + 15) & -16;
  return pool + sizeof pool - used;
}

static void keep(void *block, size_t bytes) { (void)block, (void)bytes; }

static void *multiply_for_ever(void *len) {
  mp_size_t n = *(mp_size_t *)len;
  pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, NULL);
  for (;;) {
    mpn_sqr(square, ones, n), mpn_mul(square, ones, n + 1, ones, n);
    if (n < 5000) mpn_tdiv_qr(square, square + n + 1, 0, ones, 2 * n, ones, n);
  }
  return NULL;
}

/* As PARI ends its workers. */
static void cancel_anywhere(void) {
  mp_size_t lens[] = {1, 3, 8, 12, 15, 21, 24, 40, 100, 500, 3000};
  mp_set_memory_functions(from_pool, NULL, keep);
  for (int i = 0; i < 660; i++) CHECK(outcome_of(multiply_for_ever, &lens[i % 11], 200 + i) == PTHREAD_CANCELED);
  CHECK(outcome_of(multiply_for_ever, &(mp_size_t){LONG - 1}, 3000) == PTHREAD_CANCELED);
}

static void *end_thread(size_t bytes) { (void)bytes, pthread_exit(ones); }

static void *divide_with_short_quotient(void *unused) {
  ones[LONG - 3] = 1;
  mpn_tdiv_qr(square, square + 9, 0, ones, LONG, ones, LONG - 2);
  return unused;
}

/* An allocator may unwind, as one that throws `std::bad_alloc` does, out of a call that we left to GMP. */
static void unwind(void) {
  square_ones(5000);
  mp_set_memory_functions(end_thread, NULL, keep);
  CHECK(outcome_of(divide_with_short_quotient, NULL, 0) == ones);
}

static void *square_and_watch_errno(void *unused) {
  for (mp_size_t n = 1; n < LONG; n *= 3) {
    errno = EDOM;
    square_ones(n);
    CHECK(errno == EDOM);
  }
  return unused;
}

static void keep_errno(void) {
  CHECK(errno == 0);
  mp_set_memory_functions(from_pool, NULL, keep);
  outcome_of(square_and_watch_errno, NULL, 0);
  /* Now every request for memory or a thread fails. */
  struct rlimit before;
  CHECK(!getrlimit(RLIMIT_DATA, &before) && !setrlimit(RLIMIT_DATA, &(struct rlimit){1, before.rlim_max}));
  square_and_watch_errno(NULL);
}

static void square_a_few(void) {
  for (mp_size_t n = 1; n < 200; n++) square_ones(n);
}

static void coroutine(void) {
  enum { GUARD = 1 << 16, STACK = 12 << 10 };
  static ucontext_t caller, inside;
  char *memory = mmap(NULL, GUARD + STACK, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  square_a_few(), square_ones(5000);
  CHECK(!mprotect(memory + GUARD, STACK, PROT_READ | PROT_WRITE) && !getcontext(&inside));
  inside.uc_stack = (stack_t){.ss_sp = memory + GUARD, .ss_size = STACK}, inside.uc_link = &caller;
  makecontext(&inside, square_a_few, 0);
  CHECK(!swapcontext(&caller, &inside));
}

static void expect_child(void) {
  int status;
  CHECK(wait(&status) > 0 && status == 0);
}

static void daemon_with_a_file(void) {
  square_ones(5000);
  if (!fork()) close(STDERR_FILENO), exit(creat("records", 0600) != STDERR_FILENO);
  expect_child();
  struct stat records;
  CHECK(!stat("records", &records) && records.st_size == 0);
}

static void broken_pipe(void) {
  int ends[2];
  square_ones(5000);
  CHECK(!pipe(ends) && !close(ends[0]) && signal(SIGPIPE, SIG_DFL) != SIG_ERR);
  if (!fork()) dup2(ends[1], STDERR_FILENO), _exit(execlp("true", "true", NULL));
  expect_child();
}

int main(int count, char **arguments) {
  static const struct test tests[] = {
      {"signals", signals},     {"longjmp", leave_by_longjmp},  {"cancel", cancel},
      {"unwind", unwind},       {"errno", keep_errno},          {"cancel-anywhere", cancel_anywhere},
      {"coroutine", coroutine}, {"daemon", daemon_with_a_file}, {"broken-pipe", broken_pipe},
      {"interrupt", leave_an_operation}, {NULL, NULL}};
  memset(ones, 0xff, sizeof ones);
  return run_named(tests, count, arguments);
}

// How a program and its threads start and end.
#include <stdlib.h>
#include <string.h>

#include "runtime.h"

enum { kPage = 4096, kUsualStack = 8 << 20 };

extern char __txc_tls_start[], __txc_tdata_end[], __txc_tls_end[];
int main(int argc, char** argv, char** envp);
void __libc_init_array(void);

static struct {
  pthread_mutex_t mutex;
  pthread_t all;
  int running;
} threads OWN_LINE = {PTHREAD_MUTEX_INITIALIZER, NULL, 1};

// With a first chunk of heap, so that a transaction seldom has to ask the kernel.
static pthread_t new_thread(size_t stack_size) {
  const size_t below = (stack_size + sizeof(struct __txc_thread) + kPage - 1) / kPage * kPage;
  char* pages = map_pages(below + (uintptr_t)__txc_tls_end - (uintptr_t)__txc_tls_start);
  if (pages == NULL) return NULL;
  pthread_t thread = (pthread_t)(pages + below) - 1;
  thread->stack_size = stack_size;
  grow_arena(&thread->arena);
  return thread;
}

static void enter(pthread_t thread) {
  const size_t given = (uintptr_t)__txc_tdata_end - (uintptr_t)__txc_tls_start;
  char* variables = (char*)(thread + 1);
  memcpy(variables, __txc_tls_start, given);
  if (thread->has_been_used)
    memset(variables + given, 0, (uintptr_t)__txc_tls_end - (uintptr_t)__txc_tdata_end);
  thread->has_been_used = true;
  __asm__ volatile("mv tp, %0" : : "r"(variables) : "memory");
}

__asm__(
    ".section .text._start, \"ax\"\n"
    ".globl _start\n"
    "_start:\n"
    "  .option push\n"
    "  .option norelax\n"
    "  lla gp, __global_pointer$\n"
    "  .option pop\n"
    "  mv a0, sp\n"
    "  tail start_program\n"
    ".previous");

__attribute__((used, noreturn)) static void start_program(long* stack) {
  const int argc = (int)stack[0];
  char** argv = (char**)&stack[1];
  pthread_t first = new_thread(0);
  first->is_running = first->is_wanted = 1;
  enter(first);
  prepare_transactions();
  __libc_init_array();
  exit(main(argc, argv, argv + argc + 1));
}

__attribute__((noreturn)) static void start_thread(pthread_t thread) {
  enter(thread);
  pthread_exit(thread->start(thread->argument));
}

// One that has ended, and that nobody is going to join.
static pthread_t spare_thread(size_t stack_size) {
  for (pthread_t thread = threads.all; thread != NULL; thread = thread->next) {
    if (!LOAD(&thread->is_running) && !LOAD(&thread->is_wanted) && thread->stack_size >= stack_size)
      return thread;
  }
  pthread_t thread = new_thread(stack_size);
  if (thread == NULL) return NULL;
  thread->next = threads.all;
  return threads.all = thread;
}

int pthread_create(pthread_t* created, const pthread_attr_t* attr, void* (*start)(void*),
                   void* argument) {
  pthread_mutex_lock(&threads.mutex);
  pthread_t thread = spare_thread(attr != NULL ? attr->stack_size : kUsualStack);
  if (thread != NULL) thread->is_running = 1;
  pthread_mutex_unlock(&threads.mutex);
  if (thread == NULL) return EAGAIN;

  thread->is_wanted = attr == NULL || attr->detach_state == PTHREAD_CREATE_JOINABLE;
  thread->start = start;
  thread->argument = argument;
  *created = thread;
  ADD(&threads.running, 1);
  if (system_call(TXC_SYS_SPAWN, (long)start_thread, (long)thread, (long)thread) == 0) return 0;
  ADD(&threads.running, -1);
  thread->is_wanted = thread->is_running = 0;
  return EAGAIN;
}

void pthread_exit(void* result) {
  destroy_key_values();
  self()->result = result;
  if (ADD(&threads.running, -1) == 1) exit(0);
  for (;;) system_call(TXC_SYS_LEAVE, (long)&self()->is_running, 0, 0);
}

int pthread_join(pthread_t thread, void** result) {
  if (thread == self()) return EDEADLK;
  if (!thread->is_wanted) return EINVAL;
  while (LOAD(&thread->is_running)) sleep_while(&thread->is_running, 1, kNoDeadline);
  if (result != NULL) *result = LOAD(&thread->result);
  return pthread_detach(thread);
}

int pthread_detach(pthread_t thread) { return SWAP(&thread->is_wanted, 0) ? 0 : EINVAL; }
pthread_t pthread_self(void) { return self(); }
int pthread_equal(pthread_t one, pthread_t other) { return one == other; }

int pthread_attr_init(pthread_attr_t* attr) {
  *attr = (pthread_attr_t){kUsualStack, PTHREAD_CREATE_JOINABLE};
  return 0;
}

int pthread_attr_destroy(pthread_attr_t* attr) { return attr != NULL ? 0 : EINVAL; }

int pthread_attr_setdetachstate(pthread_attr_t* attr, int state) {
  if (state != PTHREAD_CREATE_JOINABLE && state != PTHREAD_CREATE_DETACHED) return EINVAL;
  attr->detach_state = state;
  return 0;
}

int pthread_attr_getdetachstate(const pthread_attr_t* attr, int* state) {
  *state = attr->detach_state;
  return 0;
}

int pthread_attr_setstacksize(pthread_attr_t* attr, size_t size) {
  if (size < PTHREAD_STACK_MIN || size > UINT32_MAX) return EINVAL;
  attr->stack_size = size;
  return 0;
}

int pthread_attr_getstacksize(const pthread_attr_t* attr, size_t* size) {
  *size = attr->stack_size;
  return 0;
}

int pthread_attr_setscope(pthread_attr_t* attr, int scope) {
  (void)attr;
  return scope == PTHREAD_SCOPE_SYSTEM ? 0 : ENOTSUP;
}

// Each thread's own values, and what runs once.
#include <stdlib.h>

#include "runtime.h"

// A key's number is reused, so a value counts only for the generation that it was set in.
static struct {
  int generation;  // odd while the key exists
  void (*destructor)(void*);
} keys[PTHREAD_KEYS_MAX] OWN_LINE;

static __thread struct key_value {
  int generation;
  void* value;
} * key_values;
static __thread pthread_key_t keys_set;  // none from here on has a value

static bool key_exists(pthread_key_t key) {
  return key < PTHREAD_KEYS_MAX && keys[key].generation % 2 != 0;
}

int pthread_key_create(pthread_key_t* created, void (*destructor)(void*)) {
  for (pthread_key_t key = 0; key < PTHREAD_KEYS_MAX; key++) {
    if (__atomic_fetch_or(&keys[key].generation, 1, __ATOMIC_SEQ_CST) % 2 != 0) continue;
    keys[key].destructor = destructor;
    *created = key;
    return 0;
  }
  return EAGAIN;
}

int pthread_key_delete(pthread_key_t key) {
  if (!key_exists(key)) return EINVAL;
  ADD(&keys[key].generation, 1);
  return 0;
}

void* pthread_getspecific(pthread_key_t key) {
  return key < keys_set && key_values[key].generation == keys[key].generation
             ? key_values[key].value
             : NULL;
}

int pthread_setspecific(pthread_key_t key, const void* value) {
  if (!key_exists(key)) return EINVAL;
  if (key_values == NULL) key_values = malloc(PTHREAD_KEYS_MAX * sizeof *key_values);
  if (key_values == NULL) return ENOMEM;
  while (keys_set <= key) key_values[keys_set++].value = NULL;
  key_values[key] = (struct key_value){keys[key].generation, (void*)value};
  return 0;
}

static void destroy_key_values(void) {
  for (int round = 0; round < PTHREAD_DESTRUCTOR_ITERATIONS; round++) {
    for (pthread_key_t key = 0; key < keys_set; key++) {
      void* value = pthread_getspecific(key);
      if (value == NULL || keys[key].destructor == NULL) continue;
      key_values[key].value = NULL;
      keys[key].destructor(value);
    }
  }
  free(key_values);
  key_values = NULL;
  keys_set = 0;
}

int pthread_once(pthread_once_t* once, void (*routine)(void)) {
  if (__atomic_load_n(&once->is_done, __ATOMIC_ACQUIRE)) return 0;
  pthread_mutex_lock(&once->mutex);
  if (!once->is_done) routine();
  SWAP(&once->is_done, 1);
  return pthread_mutex_unlock(&once->mutex);
}

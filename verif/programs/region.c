// Ten of its 210 transactions lie in the region of interest.
#include <txcache.h>

static volatile long counter;

static void add(int times) {
  while (times-- > 0) {
    tx_begin();
    counter++;
    tx_end();
  }
}

int main(void) {
  add(100);
  roi_begin();
  add(10);
  roi_end();
  add(100);
  return counter != 210;
}

/* The rest of what the STAMP benchmarks ask of a simulator, under -DSIMULATOR. */
#ifndef TXCACHE_SIMAPI_H
#define TXCACHE_SIMAPI_H

#include <stdio.h>

#include "txcache.h"

/* STAMP calls its regions of interest "simulation". */
#define goto_sim() roi_begin()
#define goto_real() roi_end()
/* It asks only so as to enter one before Sim_GetNumCpus(), which works anywhere. */
#define inSimulation 1

/* The number of harts, unless `--set threads=N` gives another. */
#define Sim_GetNumCpus() TXC_READ_CSR(TXC_CSR_THREADS)

#define Sim_Print printf
#define Sim_Print0 printf
#define Sim_Print1 printf
#define Sim_Print2 printf
#define Sim_Print3 printf

/* STAMP gives its own main this name. */
void mainX(int argc, const char** argv, const char** envp);

/* Weak, as each of a program's files includes this one. */
__attribute__((weak)) int main(int argc, char** argv, char** envp) {
  mainX(argc, (const char**)argv, (const char**)envp);
  roi_end();
  return 0;
}

#endif

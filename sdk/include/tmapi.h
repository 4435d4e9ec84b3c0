/* The transactions that the STAMP benchmarks ask of a simulator, under -DHTM -DSIMULATOR. */
#ifndef TXCACHE_TMAPI_H
#define TXCACHE_TMAPI_H

#include "txcache.h"

#define TM_BeginClosed() tx_begin()
#define TM_EndClosed() tx_end()
#define TM_Release(address) tx_release(address)

/* A program that may restart keeps an undo log under the lock, which slows the lock. STAMP restarts
   only after a race, which the lock rules out; with this macro, a restart there ends the run. */
#ifdef TXC_NO_RESTART_UNDER_LOCK
#define _TM_Abort() ((void)TXC_INSTRUCTION(TXC_TX_ABORT, 0), __builtin_unreachable())
#else
#define _TM_Abort() tx_restart()
#endif

#endif

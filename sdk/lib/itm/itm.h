// GCC's transactions, from -fgnu-tm, on tx_begin() and tx_end(). The names that start with _ITM_
// are those of its ABI.
//
// The compiler makes two copies of a transaction's code: a plain one, and one that calls a function
// for each access. The plain one runs, unless the transaction may cancel itself. Then the other
// does, and logs old values; a cancel puts those back, and commits. So an inner transaction can
// cancel alone, and a cancel that rests on inconsistent values is aborted like any other commit.
#pragma once

#include <stddef.h>

// Logs these bytes, if a transaction that may cancel is open.
void _ITM_LB(const void* place, size_t bytes);
// If such a one is open, `release` is to be called for the block: if it cancels, or once the
// outermost commits. The second returns false otherwise.
void __txc_itm_on_cancel(void (*release)(void*), void* block);
_Bool __txc_itm_on_commit(void (*release)(void*), void* block);

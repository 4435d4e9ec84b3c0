// The same for C++: new, delete and exceptions, by their mangled names. A logging copy's name has
// _ZGTt in place of _Z.
#include "itm.h"

#define NEW_AND_DELETE(new, delete)                                                         \
  void* _Z##new##m(size_t bytes);                                                           \
  void* _Z##new##mRKSt9nothrow_t(size_t bytes, const void* tag);                            \
  void _Z##delete##Pv(void* block);                                                         \
  void* _ZGTt##new##m(size_t bytes) { return undoable(_Z##new##m(bytes), _Z##delete##Pv); } \
  void* _ZGTt##new##mRKSt9nothrow_t(size_t bytes, const void* tag) {                        \
    return undoable(_Z##new##mRKSt9nothrow_t(bytes, tag), _Z##delete##Pv);                  \
  }                                                                                         \
  void _ZGTt##delete##Pv(void* block) {                                                     \
    if (!__txc_itm_on_commit(_Z##delete##Pv, block)) _Z##delete##Pv(block);                 \
  }                                                                                         \
  void _ZGTt##delete##Pvm(void* block) { _ZGTt##delete##Pv(block); }                        \
  void _ZGTt##delete##PvRKSt9nothrow_t(void* block) { _ZGTt##delete##Pv(block); }

static void* undoable(void* block, void (*release)(void*)) {
  __txc_itm_on_cancel(release, block);
  return block;
}

NEW_AND_DELETE(nw, dl)
NEW_AND_DELETE(na, da)

void* __cxa_allocate_exception(size_t bytes);
void __cxa_free_exception(void* exception);
void __cxa_throw(void* exception, void* type, void (*destroy)(void*));
void* __cxa_begin_catch(void* exception);
void __cxa_end_catch(void);

void* _ITM_cxa_allocate_exception(size_t bytes) { return __cxa_allocate_exception(bytes); }
void _ITM_cxa_free_exception(void* exception) { __cxa_free_exception(exception); }
void _ITM_cxa_throw(void* exception, void* type, void (*destroy)(void*)) {
  __cxa_throw(exception, type, destroy);
}
void* _ITM_cxa_begin_catch(void* exception) { return __cxa_begin_catch(exception); }
void _ITM_cxa_end_catch(void) { __cxa_end_catch(); }

// The entry points of the handlers of TokenTM and LiteTM. They have no state but what `self` points
// to and what lies in the memory of layout.h, and they need only what platform.h declares.
//
// Each returns the response, or just the status, that the program gets. If the hart's abort is
// pending, or the thread `is_adopted`, the platform calls txc_token_roll_back before any other but
// a switch.
#pragma once

#include "thread.h"

// Each hart starts with the thread of its own number. Any other thread starts switched out, with no
// hart. `machine` must outlive the thread.
void txc_token_init(struct txc_thread* self, const struct txc_token_machine* machine, int id,
                    void* hart);

// A retry keeps the age of the attempt that aborted. A trap means that the scheduler makes the
// thread wait, and that it must begin again later.
enum txc_status txc_token_begin(struct txc_thread* self, bool is_retry);
enum txc_status txc_token_commit(struct txc_thread* self);

// Completes a request of the program that has trapped. The port must have answered all the hart's
// other requests. If several have trapped, the platform passes them on in their order.
struct txc_response txc_token_resume(struct txc_thread* self, const struct txc_request* request,
                                     struct txc_response trap);

// `request` is the program's OpEarlyRelease, which has not reached the port.
struct txc_response txc_token_release_early(struct txc_thread* self,
                                            const struct txc_request* request);

// Undoes the transaction, acknowledges the hart's abort, and sets `aborted` and `cause`.
void txc_token_roll_back(struct txc_thread* self);

// A transaction survives a switch. If a rival has begun to roll it back meanwhile, the switch in
// sets `is_adopted`.
void txc_token_switch_out(struct txc_thread* self);
void txc_token_switch_in(struct txc_thread* self, void* hart);

// ---- For a platform that translates addresses

// Copies a page and its tokens to the spare page's frame, and gives the spare page the old frame.
void txc_token_move_page(struct txc_thread* self, txc_addr page);

// The handler of a TLB shootdown. It returns 1 + the address of the page that is moving. The hart
// must call txc_token_await_page before its next access to that page.
txc_addr txc_token_take_shootdown(struct txc_thread* self);

// Returns 1 + the address of another page that is now moving, or else 0.
txc_addr txc_token_await_page(struct txc_thread* self, txc_addr page);

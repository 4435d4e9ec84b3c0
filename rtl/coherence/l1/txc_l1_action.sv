// Decides what the L1's lookup stage does with an access, and picks the victim. It has no state.
module txc_l1_action
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_policy_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter  cfg_t Cfg     = DefaultCfg,
    parameter  int   Ways    = 2,
    localparam int   WayBits = index_bits(Ways)
) (
    // The access
    input op_e op_i,
    input queue_status_t queue_status_i,
    input logic hit_i,
    input access_rule_t rule_i,
    input logic expired_i,  // its VID has already committed
    input logic slow_i,  // the VID comparison or the write buffer needs another cycle
    input logic primed_i,  // the last pass has read its word for the ALU
    input logic overflows_i,  // it stores, and the write buffer has no room

    // The cache
    input entry_t            ways_i       [Ways],
    input logic   [Ways-1:0] recent_i,
    input logic   [Ways-1:0] candidates_i,         // the ways that may be the victim
    input logic              fills_due_i,          // an MSHR has reserved a way of this set
    input logic              buffered_i,           // the line is in a writeback buffer
    input logic              pending_i,            // a prefetch or refetch of the line is under way
    input logic              buffer_free_i,
    input logic              mshr_free_i,
    input logic              frozen_i,             // an abort is being applied to the tags

    output action_e               action_o,
    output status_e               status_o,
    output logic                  forwarded_o,   // an older store supplies the load's data
    output logic                  primes_o,
    output logic                  prefetches_o,
    output logic                  too_large_o,   // the transaction does not fit, and must abort
    output logic                  evicts_o,
    output logic                  keeps_both_o,  // a new version goes into the victim's way
    output logic    [WayBits-1:0] victim_way_o,
    output logic    [   Ways-1:0] victims_o,
    output entry_t                victim_o
);

  // ---- The victim

  logic victim_found, victim_marked, victim_needs_put, victim_can_go;
  logic may_buffer, keep_pinned, old_can_go;
  rank_e victim_rank, old_rank;
  line_t victim;

  txc_victim #(
      .Cfg (Cfg),
      .Ways(Ways)
  ) u_victim (
      .ways_i,
      .recent_i,
      .candidates_i,
      .found_o(victim_found),
      .way_o(victim_way_o),
      .chosen_o(victims_o),
      .victim_o,
      .rank_o(victim_rank)
  );

  assign victim = victim_o.line;
  assign old_rank = rank(Cfg, rule_i.old);
  assign victim_marked = victim_found && is_marked(Cfg, victim);
  assign victim_needs_put = needs_put(Cfg, victim);

  // Evicting a pinned line may cause an abort, so wait for any fill that could be a better victim.
  assign may_buffer = buffer_free_i && queue_status_i.may_allocate;
  assign keep_pinned = fills_due_i && !is_maintenance(op_i);
  assign old_can_go = may_buffer && !(keep_pinned && old_rank == RankPinned);
  assign victim_can_go = victim_found && !victim_marked &&
      (!victim_needs_put || (may_buffer && !(keep_pinned && victim_rank == RankPinned)));

  // A new version stays beside the old one, unless the old one is itself the best victim.
  assign keeps_both_o = victim_found && victim_rank <= old_rank;

  // ---- The access

  logic may_request, may_miss, served, evicts_first;

  // A miss waits for the writeback of the same line, so that home sees the two in order.
  assign may_request = mshr_free_i && queue_status_i.may_allocate && !buffered_i && !pending_i;
  assign may_miss = may_request && (hit_i || victim_can_go);
  assign served = rule_i.allowed && (hit_i || rule_i.mode.needs_no_line);
  assign evicts_first = is_valid(rule_i.old) && keeps_both_o && victim_needs_put;
  assign forwarded_o = queue_status_i.forwards && !frozen_i && !queue_status_i.doomed && !expired_i;

  always_comb begin
    action_o = Stall;
    status_o = rule_i.token.trap == TrapNone ? StatusOk : StatusTrap;
    {evicts_o, primes_o, prefetches_o, too_large_o} = '0;
    if (forwarded_o) begin
      action_o = Answer;
    end else if (frozen_i || queue_status_i.blocked) begin
      action_o = NoAction;
    end else if (queue_status_i.doomed) begin
      action_o = Answer;
      status_o = StatusAbort;
    end else if (status_o == StatusTrap && !queue_status_i.bounced) begin
      action_o = Answer;
    end else if (is_maintenance(op_i)) begin
      if (victim_found) begin
        too_large_o = victim_marked;
        evicts_o = victim_can_go && !pending_i;
        if (evicts_o) action_o = Again;
      end else if (op_i == OpEvict) begin
        if (!buffered_i && !pending_i) action_o = Answer;
      end else if (may_request) begin
        action_o = Miss;
      end
    end else if (rule_i.token.needs_home) begin
      if (may_request) action_o = Miss;
    end else if (expired_i) begin
      action_o = Answer;
      status_o = StatusError;
    end else if (slow_i) begin
      action_o = Again;
    end else if (overflows_i) begin
      too_large_o = 1'b1;
    end else if (!served) begin
      if (may_miss) action_o = Miss;
      evicts_o = may_miss && !hit_i;
      too_large_o = !hit_i && victim_marked && !fills_due_i;
    end else if (rule_i.mode.releases) begin
      if (!(rule_i.mode.waits && pending_i)) action_o = Answer;
    end else if (needs_alu(op_i) && !primed_i && !evicts_first) begin
      primes_o = 1'b1;
      action_o = Again;
    end else if (!is_valid(rule_i.old)) begin
      action_o = Perform;
      prefetches_o = rule_i.mode.prefetches && may_miss;
      evicts_o = prefetches_o && !hit_i;
    end else if (!keeps_both_o) begin
      if (old_can_go) action_o = Perform;
    end else if (!evicts_first) begin
      action_o = Perform;
    end else if (victim_can_go) begin
      // The data array has one read port: this pass evicts, and the next copies the line.
      evicts_o = 1'b1;
      action_o = Again;
    end
  end

endmodule

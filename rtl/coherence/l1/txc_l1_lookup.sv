// The L1's lookup stage: it decides what one job does to a set, by the rules of txc_policy_pkg. It
// has no state.
module txc_l1_lookup
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;
  import txc_policy_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter  cfg_t Cfg     = DefaultCfg,
    localparam int   Ways    = Cfg.l1_ways,
    localparam int   Buffers = Cfg.l1_writebacks
) (
    // The job
    input job_e          job_i,
    input line_addr_t    addr_i,
    input payload_t      payload_i,
    input logic          again_i,          // the job was in this stage in the last cycle too
    input logic          primed_i,         // and that pass has read an atomic's word
    input op_e           op_i,
    input queue_status_t queue_status_i,
    input probe_t        probe_i,
    input tx_info_t      probe_tx_info_i,
    input logic          probe_own_i,
    input grant_t        grant_i,
    input mshr_t         granted_i,        // the MSHR that the grant answers
    input tx_t           tx_i,

    // The cache
    input entry_t ways_i[Ways],
    input line_t stored_i[Ways],  // the same lines, before lazy commit
    input logic [Ways-1:0] same_tag_i,
    input logic [Ways-1:0] recent_i,
    input logic [Ways-1:0] reserved_i,  // the ways that MSHRs will fill
    input entry_t buffers_i[Buffers],
    input logic buffer_free_i,
    input logic mshr_free_i,
    input logic pending_i,  // a prefetch or refetch of the line is under way
    input logic frozen_i,  // an abort is being applied to the tags
    input payload_t lcvid_i,

    output decision_t                 decision_o,
    output lookup_result_t            result_o,
    output logic                      write_tags_o,
    output entry_t                    ways_o      [   Ways],
    output logic           [Ways-1:0] retag_o,
    output logic           [Ways-1:0] touch_o,
    output line_t                     buffers_o   [Buffers]
);

  localparam txc_traits_pkg::traits_t Traits = txc_traits_pkg::traits_of(Cfg);
  localparam int Lines = Ways + Buffers;

  typedef logic [index_bits(Ways)-1:0] index_t;

  // ---- Which lines hold the address: the ways, then the writeback buffers

  entry_t entries[Lines];
  line_t  stored [Lines];
  match_t match  [Lines];
  logic [Lines-1:0] same_tag, present;
  logic [Ways-1:0] covering;
  logic cascades, slow, expired, hit, buffered;
  index_t hit_way;

  for (genvar w = 0; w < Ways; w++) begin : g_way
    assign entries[w]  = ways_i[w];
    assign stored[w]   = stored_i[w];
    assign same_tag[w] = same_tag_i[w];
    assign covering[w] = present[w] && covers(Cfg, ways_i[w].line, match[w]);
  end

  for (genvar b = 0; b < Buffers; b++) begin : g_buffer
    assign entries[Ways+b]  = buffers_i[b];
    assign stored[Ways+b]   = buffers_i[b].line;
    assign same_tag[Ways+b] = buffers_i[b].addr == addr_i;
  end

  txc_tag_match #(
      .Cfg  (Cfg),
      .Lines(Lines)
  ) u_match (
      .entries_i(entries),
      .stored_i (stored),
      .same_tag_i(same_tag),
      .payload_i,
      .lcvid_i,
      .cascade_i(again_i),
      .present_o(present),
      .match_o  (match),
      .slow_o   (cascades)
  );

  txc_priority_encoder #(
      .Width(Ways)
  ) u_hit (
      .bits_i (covering),
      .index_o(hit_way)
  );

  assign slow = cascades || tx_i.slow;
  assign hit = |covering;
  assign buffered = |present[Lines-1:Ways];
  assign expired = is_committed(Cfg, payload_i, lcvid_i);

  // ---- What an access does to the line that it hits, and to the set

  op_e op;
  line_t hit_line;
  match_t hit_match;
  access_rule_t rule;
  action_e action;
  status_e status;
  logic forwarded, primes, prefetches, too_large, evicts, keeps_both, exclusive;
  index_t victim_way;
  logic [Ways-1:0] victims;
  entry_t victim;

  assign op = queue_status_i.bounced ? OpEvict : op_i;
  assign rule = on_access(Cfg, hit_line, op_i, payload_i, hit_match, tx_i);
  assign exclusive = prefetches || op_i == OpClaim || (is_write(op_i) && !rule.mode.shares);

  always_comb begin
    {hit_line, hit_match} = '0;
    for (int w = 0; w < Ways; w++)
    if (covering[w]) {hit_line, hit_match} |= {ways_i[w].line, match[w]};
  end

  txc_l1_action #(
      .Cfg (Cfg),
      .Ways(Ways)
  ) u_action (
      .op_i        (op),
      .hit_i       (hit),
      .rule_i      (rule),
      .expired_i   (expired),
      .slow_i      (slow),
      .overflows_i (tx_i.overflows),
      .candidates_i(is_maintenance(op) ? present[Ways-1:0] : ~reserved_i & ~covering),
      .fills_due_i (reserved_i != '0),
      .buffered_i  (buffered),
      .action_o    (action),
      .status_o    (status),
      .forwarded_o (forwarded),
      .primes_o    (primes),
      .prefetches_o(prefetches),
      .too_large_o (too_large),
      .evicts_o    (evicts),
      .keeps_both_o(keeps_both),
      .victim_way_o(victim_way),
      .victims_o   (victims),
      .victim_o    (victim),
      .*
  );

  // ---- What a probe does to each line

  line_t probed[Lines];
  probe_reply_t reply;
  logic [index_bits(Lines)-1:0] supplier;
  conflict_e conflict, resolution;
  logic contested, updates;
  logic [Lines-1:0] spared;

  for (genvar i = 0; i < Lines; i++) begin : g_spared
    assign spared[i] = probe_i.recall && is_version(Cfg, entries[i].line);
  end

  assign contested = hit && !probe_own_i;
  assign conflict = on_conflict(Cfg, hit_line, probe_i.write, probe_tx_info_i, tx_i);
  assign resolution = contested ? conflict : ConflictYield;
  assign updates = contested && probe_tx_info_i.update.bytes != '0;

  txc_snoop #(
      .Cfg  (Cfg),
      .Lines(Lines)
  ) u_snoop (
      .entries_i (entries),
      .snooped_i (job_i == JobProbe ? present & ~spared : '0),
      .match_i   (match),
      .probe_i,
      .own_i     (probe_own_i),
      .view_i    (tx_i.token),
      .lines_o   (probed),
      .reply_o   (reply),
      .supplier_o(supplier)
  );

  // ---- What a grant brings

  line_t filled;
  logic awaited_in_transaction, is_refetch, needed_by_transaction;

  assign filled = on_fill(Cfg, hit_line, grant_i.line);
  assign awaited_in_transaction = granted_i.awaited && payload_i != RolePlain;
  assign is_refetch = !granted_i.awaited && needs_refetch(Cfg, hit_line);
  assign needed_by_transaction = Traits.buffers_writes && (awaited_in_transaction || is_refetch);

  // ---- A refetch. If it has tried the wrong line, it only finds the right one for the next.

  logic refetches;

  assign refetches = job_i == JobRefetch && needs_refetch(
      Cfg, hit_line
  ) && (covering & reserved_i) == '0 && mshr_free_i && tx_i.phase != PhaseOutside;

  // ---- The job's effect on the set

  always_comb begin
    decision_o   = '0;
    write_tags_o = 1'b0;
    retag_o      = '0;
    touch_o      = '0;
    ways_o       = ways_i;
    for (int b = 0; b < Buffers; b++) buffers_o[b] = buffers_i[b].line;

    unique case (job_i)
      JobAccess: begin
        decision_o.action    = action;
        decision_o.status    = status;
        decision_o.forwarded = forwarded;
        decision_o.primes    = primes;
        decision_o.requests  = action == Miss || prefetches;
        decision_o.kind      = is_maintenance(op_i) ? Flush : exclusive ? GetM : GetS;
        if (rule.token.needs_home) decision_o.kind = TokenOp;
        decision_o.read_way  = evicts ? way_t'(victim_way) : way_t'(hit_way);
        decision_o.write_way = decision_o.read_way;
        if (too_large) decision_o.fault = TooLarge;
        if (evicts) begin
          if (needs_put(Cfg, victim.line)) decision_o.evicted = victim;
          for (int w = 0; w < Ways; w++) if (victims[w]) ways_o[w].line = NoLine;
          write_tags_o = 1'b1;
        end
        if (action == Perform && hit) begin
          for (int w = 0; w < Ways; w++) if (covering[w]) ways_o[w].line = rule.next;
          if (is_valid(rule.old) && keeps_both) begin
            for (int w = 0; w < Ways; w++) begin
              if (covering[w]) ways_o[w].line = rule.old;
              if (victims[w]) ways_o[w] = '{sharers: '0, addr: addr_i, line: rule.next};
            end
            retag_o = victims;
            decision_o.write_way = way_t'(victim_way);
          end else begin
            decision_o.evicted = '{sharers: '0, addr: addr_i, line: rule.old};
          end
          decision_o.write = rule.mode.buffered ? rule.mode.refreshes : is_write(op_i);
          decision_o.needs_sla = rule.needs_sla;
          write_tags_o = rule.next != hit_line;
          touch_o = is_valid(rule.old) && keeps_both ? victims : covering;
        end
        if (rule.mode.releases && action == Answer && status == StatusOk && hit) begin
          for (int w = 0; w < Ways; w++) if (covering[w]) ways_o[w].line = rule.next;
          write_tags_o = rule.next != hit_line;
        end
        decision_o.read = ((action == Perform || primes) && hit) ||
            is_valid(decision_o.evicted.line);
      end

      JobProbe: begin
        if (slow) begin
          decision_o.action = Again;
        end else if (resolution == ConflictHold) begin
          decision_o.held = 1'b1;
        end else if (resolution == ConflictDeny) begin
          decision_o.reply.kept   = 1'b1;
          decision_o.reply.denied = 1'b1;
        end else if (!expired) begin
          decision_o.reply = reply;
          write_tags_o = |present[Ways-1:0];
          for (int w = 0; w < Ways; w++) ways_o[w].line = probed[w];
          for (int b = 0; b < Buffers; b++) buffers_o[b] = probed[Ways+b];
          decision_o.from_buffer = int'(supplier) >= Ways;
          decision_o.buffer = source_t'(int'(supplier) - Ways);
          decision_o.read = updates || (is_valid(reply.given) && !decision_o.from_buffer);
          decision_o.read_way = updates ? way_t'(hit_way) : way_t'(supplier);
          decision_o.write = updates;
          decision_o.write_way = way_t'(hit_way);
          if (resolution == ConflictAbort) begin
            decision_o.fault = probe_tx_info_i.origin == ByRecall ? Recalled : Conflict;
          end
        end
      end

      JobGrant: begin
        if (grant_i.kind == GrantFill) begin
          ways_o[index_t'(granted_i.way)] = '{sharers: '0, addr: addr_i, line: filled};
          retag_o = Ways'(1) << granted_i.way;
          write_tags_o = 1'b1;
          decision_o.read = Traits.validates_values && is_marked(Cfg, hit_line);  // for validation
          decision_o.read_way = granted_i.way;
          decision_o.write = 1'b1;
          decision_o.write_way = granted_i.way;
        end else if (grant_i.kind == GrantError && needed_by_transaction) begin
          decision_o.fault = ReadFailed;
        end else if (grant_i.kind != GrantRetry && granted_i.awaited) begin
          decision_o.action = Answer;
          decision_o.status = grant_i.kind == GrantError ? StatusError : StatusOk;
        end
      end

      JobRefetch: begin
        decision_o.requests = refetches;
        decision_o.kind = tx_i.phase == PhaseOne && tx_i.buffered != '0 ? GetM : GetS;
        decision_o.write_way = way_t'(hit_way);
      end

      JobUpdate:
      if (Traits.validates_values && hit && !is_valid(hit_line)) begin
        {decision_o.read, decision_o.write} = '1;
        decision_o.read_way = way_t'(hit_way);
        decision_o.write_way = way_t'(hit_way);
      end

      default: ;
    endcase
  end

  // ---- The marked lines that the job leaves to be refetched

  logic [Ways-1:0] left_lost;
  index_t lost_way;

  for (genvar w = 0; w < Ways; w++) begin : g_lost
    logic unreserved;

    assign unreserved   = job_i == JobGrant || !(reserved_i[w] || (refetches && covering[w]));
    assign left_lost[w] = needs_refetch(Cfg, ways_o[w].line) && unreserved;
  end

  txc_priority_encoder #(
      .Width(Ways)
  ) u_lost (
      .bits_i (left_lost),
      .index_o(lost_way)
  );

  assign result_o = '{
          line: hit_line,
          mode: rule.mode,
          token: rule.token,
          refetch_due: job_i != JobNone && left_lost != '0,
          refetch_addr: ways_i[lost_way].addr
      };

endmodule

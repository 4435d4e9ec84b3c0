// MOESI, the best-effort baseline and DPTM, over one line: coherence holds, and a transaction cannot
// miss a store to what it has read and not released.
module txc_marks_proof
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;
  import txc_line_pkg::*;
  import txc_besteffort_pkg::marked_t;
#(
    parameter int Protocol = 0
) (
    input logic               clk_i,
    input step_t              step_i,
    input tx_t   [Caches-1:0] tx_i
);

  localparam protocol_e P = protocol_e'(Protocol);
  localparam cfg_t Cfg = cfg_of(Protocol);

  logic rst_ni, performs, stores, reads, releases, releasing, has_written;
  marked_t [Caches-1:0] lines;
  access_rule_t rule;
  probe_reply_t reply;
  logic [Caches-1:0] aborts;

  txc_proof_reset u_reset (
      .clk_i,
      .any_i(1'b0),
      .rst_no(rst_ni),
      .chosen_o()
  );

  txc_line_system #(
      .Cfg(Cfg)
  ) u_system (
      .lines_o(lines),
      .home_o(),
      .rule_o(rule),
      .performs_o(performs),
      .aborts_o(aborts),
      .reply_o(reply),
      .*
  );

  assign stores = performs && is_write(step_i.op) && !rule.mode.buffered;
  assign reads = performs && !releasing && step_i.payload == RoleSpeculative &&
      tx_i[step_i.cache].needed != '0;
  assign releasing = txc_policy_pkg::executes(Cfg, step_i.op);
  assign has_written = lines[step_i.cache].written ||
      (P == Dptm && tx_i[step_i.cache].buffered != '0);
  assign releases = performs && releasing && !has_written;

  always_comb begin
    assume (step_i.op <= OpCas || releasing);
    assume (step_i.request inside {GetS, GetM} && step_i.requester.origin <= ByStarving);
    assume (P == Moesi ? step_i.payload == RolePlain : step_i.payload <= RoleDrain);
    if (P == BestEffort) assume (tx_i[step_i.cache].needed <= 1);
  end

  for (genvar c = 0; c < (P == Moesi ? 0 : Caches); c++) begin : g_cache
    dptm_settings_t dptm;
    assign dptm = dptm_settings_t'(tx_i[c].options);

    logic is_own, ends, has_read_q, outdated_q, fills, is_lost;

    assign is_own = int'(step_i.cache) == c;
    assign ends = aborts[c] || (is_own && (step_i.kind == StepFlash || releases));
    assign fills = is_own && step_i.kind == StepRequest && !reply.denied;
    assign is_lost = txc_policy_pkg::needs_refetch(Cfg, lines[c]) && !is_valid(lines[c]);

    // DPTM compares the marked bytes of each fill, and aborts if they differ.
    always_ff @(posedge clk_i) begin
      has_read_q <= rst_ni && !ends && (has_read_q || (is_own && reads));
      outdated_q <= rst_ni && !ends && !(P == Dptm && fills) &&
          (outdated_q || (is_own ? reads && rule.mode.predicted : stores && has_read_q));
    end

    always_comb begin
      if (txc_besteffort_pkg::is_marked(lines[c])) assume (tx_i[c].phase != PhaseOutside);
      if (rst_ni) begin
        if (has_read_q) keeps_its_marks : assert (lines[c].read != '0);
        if (outdated_q) refetches_what_is_outdated : assert (has_read_q && is_lost);
        if (P == BestEffort && lines[c].written)
          keeps_what_it_writes : assert (is_writable(lines[c]));
        if (is_own && releases) begin
          a_release_clears_the_marks : assert (!txc_besteffort_pkg::is_marked(rule.next));
          a_release_hides_no_prediction : assert (!(outdated_q && dptm.always_predict));
        end
        if (aborts[c]) a_commit_cannot_fail : assert (tx_i[c].phase != PhaseTwo);
      end
    end

    if (c == 0) begin : g_cover
      always_comb begin
        loses_a_conflict :
        cover (rst_ni && (P == Dptm ? outdated_q && fills : has_read_q && aborts[c]));
        releases_what_it_has_read : cover (rst_ni && is_own && releases && has_read_q);
        a_denial_takes_dirty_data : cover (rst_ni && reply.denied && is_dirty(reply.given));
      end
    end
  end

endmodule

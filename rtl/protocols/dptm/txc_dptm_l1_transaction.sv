// DPTM in an L1: the baseline, with refetch, validation, and the paper's optional mechanisms.
module txc_dptm_l1_transaction
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg
) (
    input logic clk_i,
    input logic rst_ni,

    input settings_t settings_i,
    input thread_t thread_i,
    output tx_status_t tx_status_o,
    output stale_query_t stale_query_o,
    input stale_answer_t stale_answer_i,

    // Issue stage
    input  issue_state_t   issue_i,
    output issue_control_t issue_o,

    // Lookup stage
    input lookup_job_t lookup_i,
    output tx_t tx_o,
    output flash_t flash_o,
    input decision_t decision_i,
    input lookup_result_t result_i,

    // Data stage
    output data_control_t data_o,
    input line_data_t line_i,
    output line_data_t line_o,
    input line_data_t fill_i,
    input word_t stored_i,
    input line_data_t written_i,

    // Requests to home
    input  request_state_t   request_i,
    output request_control_t request_o
);

  localparam int Granule = Cfg.mark_bytes;
  localparam int Mshrs = Cfg.l1_mshrs;

  dptm_settings_t dptm;
  txc_besteffort_pkg::marked_t line;
  job_e job;
  core_req_t req;
  word_index_t index;
  logic accesses, seer;

  assign dptm = settings_i.dptm;
  assign line = result_i.line;
  assign job = lookup_i.job;
  assign req = lookup_i.access.req;
  assign index = word_in_line(req.addr);
  assign accesses = job == JobAccess;
  assign seer = dptm.updates == UpdatesSeer;

  // ---- The baseline

  txc_besteffort_pkg::validation_t validation;
  logic refetch_due, validates_q, changed, changed_q, awaits_word;
  line_addr_t refetch_set;
  rw_sets_t offered_sets;
  update_t offered_update;
  bytes_t buffered;
  data_control_t baseline_data;
  issue_control_t baseline_issue;
  tx_t baseline_tx;

  always_comb begin
    tx_o = baseline_tx;
    tx_o.options = 8'(dptm);
    tx_o.slow |= validates_q;
    issue_o = baseline_issue;
    issue_o.refetch_due |= changed_q;
    issue_o.pauses_misses |= awaits_word;
    issue_o.updates = stale_answer_i.offered;
    issue_o.update_addr = stale_answer_i.offered_addr;
  end

  // A validation fails two cycles after its MSHR is freed. The next job waits for that, and the
  // abort takes priority over the commit.
  assign validation = '{
          refetch_due: refetch_due,
          refetch_set: refetch_set,
          fetching: issue_i.fetching || validates_q,
          failed: changed_q
      };

  txc_besteffort_l1 #(
      .Cfg(Cfg),
      .Granule(Granule),
      .Claims(1'b1)
  ) u_baseline (
      .validation_i(validation),
      .sets_i(offered_sets),
      .update_i(offered_update),
      .buffered_o(buffered),
      .issue_o(baseline_issue),
      .tx_o(baseline_tx),
      .data_o(baseline_data),
      .*
  );

  // ---- Refetch

  txc_dptm_refetch #(
      .Sets(Cfg.l1_sets)
  ) u_refetch (
      .clk_i,
      .clear_i(thread_i.phase == PhaseOutside),
      .addr_i(lookup_i.addr),
      .refetch_due_i(result_i.refetch_due),
      .refetch_addr_i(result_i.refetch_addr),
      .visited_i(job == JobRefetch),
      .refetch_due_o(refetch_due),
      .set_o(refetch_set)
  );

  // ---- Values

  marks_t marks_q;
  line_addr_t addr_q;
  word_index_t index_q;
  job_e job_q;
  logic stores_q, broadcasts_q, taken;
  update_t update;
  bytes_t  accepted;

  assign update = job_q == JobUpdate ? stale_answer_i.update : lookup_i.requester.update;

  txc_dptm_taken_lines u_taken (
      .clk_i,
      .rst_ni,
      .addr_i (lookup_i.addr),
      .takes_i(job == JobGrant && decision_i.write && lookup_i.granted.kind == GetM),
      .taken_o(taken)
  );

  always_ff @(posedge clk_i) begin
    marks_q <= line.read;
    addr_q <= lookup_i.addr;
    validates_q <= job == JobGrant && decision_i.read;
    changed_q <= changed && thread_i.phase != PhaseOutside;
    index_q <= index;
    job_q <= job;
    broadcasts_q <= dptm.updates == UpdatesBroadcast && (taken || line.written);
    stores_q <= accesses && decision_i.write && !result_i.mode.buffered;
  end

  txc_dptm_values #(
      .Granule(Granule)
  ) u_values (
      .line_i,
      .marks_i    (marks_q),
      .fill_i     (validates_q),
      .fill_data_i(fill_i),
      .changed_o  (changed),
      .update_i   (update),
      .accepted_o (accepted),
      .seer_i     (stale_answer_i),
      .line_o
  );

  always_comb begin
    data_o = baseline_data;
    data_o.refreshed = stale_answer_i.known;
    if (job_q inside {JobProbe, JobUpdate}) begin
      data_o.overlay.is_store = 1'b1;
      data_o.overlay.index = update.index;
      data_o.overlay.bytes = accepted;
      data_o.overlay.data = update.data;
    end
  end

  always_comb begin
    stale_query_o = '0;
    stale_query_o.write_addr = addr_q;
    if (stores_q && broadcasts_q)
      stale_query_o.update = '{index: index_q, bytes: '1, data: stored_i};
    if (seer) begin
      stale_query_o.read_valid = decision_i.action == Perform && result_i.mode.refreshes;
      stale_query_o.read_addr = lookup_i.addr;
      stale_query_o.write_valid = stores_q;
      stale_query_o.data = written_i;
    end
  end

  // ---- Hints

  typedef logic [index_bits(Mshrs)-1:0] mshr_index_t;

  bytes_t stores, intended;
  rw_sets_t sets;

  assign stores = accesses && is_write(req.op) && !lookup_i.access.internal ? bytes_of(req) : '0;

  // A store or a swap knows its value even if it misses. Other atomics know it only once they
  // perform.
  always_comb begin
    intended = '0;
    if (accesses && dptm.updates == UpdatesSend && decision_i.kind == GetM) begin
      if (decision_i.action == Perform || is_store(req.op) || req.op == OpSwap) begin
        intended = stores | buffered;
      end
    end
  end

  always_comb begin
    sets = '0;
    if (dptm.send_sets && tx_o.phase != PhaseOutside && lookup_i.payload != RolePlain) begin
      sets.read = line.read | tx_o.needed;
      sets.written = tx_o.buffered | marks_of(index, stores, Granule);
    end
  end

  txc_dptm_hints #(
      .Mshrs(Mshrs)
  ) u_hints (
      .clk_i,
      .allocated_i(Mshrs'(request_i.allocated)),
      .sets_i(sets),
      .index_i(index),
      .bytes_i(intended),
      .word_i(stored_i),
      .awaits_word_o(awaits_word),
      .offered_i(mshr_index_t'(request_i.offered)),
      .sets_o(offered_sets),
      .update_o(offered_update)
  );

endmodule

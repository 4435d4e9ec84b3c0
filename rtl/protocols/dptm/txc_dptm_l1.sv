// What DPTM adds to the baseline's L1: refetch, validation, and the hints of its alternatives.
module txc_dptm_l1
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter  cfg_t Cfg   = DefaultCfg,
    localparam int   Mshrs = Cfg.l1_mshrs
) (
    input logic clk_i,

    input  dptm_settings_t dptm_i,
    input  logic           clear_i,
    output logic           owing_o,
    output line_addr_t     refetch_set_o,
    output logic           steady_o,       // every marked line is valid, and validated
    output logic           changed_o,      // a validation has failed
    output seer_query_t    seer_query_o,
    input  seer_answer_t   seer_answer_i,

    // Lookup stage
    input job_e       job_i,
    input line_addr_t addr_i,
    input access_t    access_i,
    input bytes_t     buffered_i,   // of the access's word
    input tx_t        tx_i,
    input bid_t       probe_bid_i,
    input decision_t  decision_i,
    input finding_t   finding_i,

    // Data stage
    input  overlay_t   forwarded_i,   // from the write buffer
    output overlay_t   overlay_o,
    input  line_data_t line_i,
    output line_data_t line_o,
    input  line_data_t grant_data_i,
    input  word_t      stored_i,
    input  line_data_t written_i,

    // Requests
    input  logic    [            Mshrs-1:0] allocated_i,
    input  logic                            fetching_i,
    input  logic    [index_bits(Mshrs)-1:0] offered_i,
    output sets_t                           sets_o,
    output update_t                         update_o
);

  localparam int Granule = Cfg.mark_bytes;

  txc_besteffort_pkg::marked_t line;
  core_req_t req;
  word_index_t index;
  logic accesses, seer;

  assign line = finding_i.line;
  assign req = access_i.req;
  assign index = word_in_line(req.addr);
  assign accesses = job_i == JobAccess;
  assign seer = dptm_i.updates == UpdatesSeer;

  // ---- Refetch

  txc_dptm_refetch #(
      .Sets(Cfg.l1_sets)
  ) u_refetch (
      .clk_i,
      .clear_i,
      .addr_i,
      .owes_i   (finding_i.owes),
      .settled_i(job_i == JobRefetch),
      .owing_o,
      .set_o    (refetch_set_o)
  );

  // A failed validation is seen a cycle after its MSHR is freed, and outranks the commit.
  assign steady_o = !owing_o && !fetching_i;

  // ---- Values

  marks_t marks_q;
  line_addr_t addr_q;
  logic validates_q, updates_q, stores_q;
  bytes_t takes;

  always_ff @(posedge clk_i) begin
    marks_q <= line.read;
    addr_q <= addr_i;
    validates_q <= job_i == JobGrant && decision_i.read;
    updates_q <= job_i == JobProbe;
    stores_q <= accesses && decision_i.write && !finding_i.manner.buffered;
  end

  txc_dptm_values #(
      .Granule(Granule)
  ) u_values (
      .line_i,
      .marks_i    (marks_q),
      .fill_i     (validates_q),
      .fill_data_i(grant_data_i),
      .changed_o,
      .update_i   (probe_bid_i.update),
      .takes_o    (takes),
      .seer_i     (seer_answer_i),
      .line_o
  );

  always_comb begin
    overlay_o = forwarded_i;
    if (updates_q) begin
      overlay_o.alone = 1'b1;
      overlay_o.index = probe_bid_i.update.index;
      overlay_o.bytes = takes;
      overlay_o.data  = probe_bid_i.update.data;
    end
  end

  always_comb begin
    seer_query_o = '0;
    if (seer) begin
      seer_query_o.asks  = decision_i.action == Perform && finding_i.manner.refreshes;
      seer_query_o.asked = addr_i;
      seer_query_o.tells = stores_q;
      seer_query_o.told  = addr_q;
      seer_query_o.data  = written_i;
    end
  end

  // ---- Hints

  bytes_t stores, intended;
  sets_t sets;

  assign stores = accesses && is_write(req.op) && !access_i.silent ? bytes_of(req) : '0;

  // Any other atomic that misses does not yet know what it will store.
  always_comb begin
    intended = '0;
    if (accesses && dptm_i.updates == UpdatesSend && decision_i.kind == GetM) begin
      if (decision_i.action == Perform || req.op inside {OpStore, OpSwap}) begin
        intended = stores | buffered_i;
      end
    end
  end

  always_comb begin
    sets = '0;
    if (dptm_i.send_sets && tx_i.phase != PhaseOutside) begin
      sets.read = line.read | tx_i.needed;
      sets.written = tx_i.buffered | marks_of(index, stores, Granule);
    end
  end

  txc_dptm_hints #(
      .Mshrs(Mshrs)
  ) u_hints (
      .clk_i,
      .allocated_i,
      .sets_i (sets),
      .index_i(index),
      .bytes_i(intended),
      .word_i (stored_i),
      .offered_i,
      .sets_o,
      .update_o
  );

endmodule

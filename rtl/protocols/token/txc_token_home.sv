// Home's side of TokenTM and LiteTM: it marks the requests that bounce, and gathers for each grant what
// the requester's handler will want to know.
module txc_token_home
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_home_pkg::*;
  import txc_token_pkg::*;
#(
    parameter  cfg_t Cfg      = DefaultCfg,
    localparam int   Cores    = Cfg.cores,
    localparam int   Trackers = Cfg.trackers
) (
    input logic clk_i,
    input logic rst_ni,

    // Requests
    input  logic     [Trackers-1:0] started_i,
    input  request_t                request_i,
    output request_t                request_o,

    // Probes
    input tracker_t                trackers_i   [Trackers],
    input logic     [Trackers-1:0] serving_i,
    input logic     [   Cores-1:0] probe_ready_i,
    input reply_t                  replies_i    [   Cores],

    output evidence_t evidence_o[Trackers]
);

  logic bounces, excess;
  errand_t errand;

  if (Cfg.protocol == TokenTm) begin : g_tokentm
    logic unused;
    assign unused = rst_ni;
    assign {bounces, excess} = '0;
  end else begin : g_litetm
    txc_litetm_busy #(
        .Buffers(Cfg.busy_buffers)
    ) u_busy (
        .clk_i,
        .rst_ni,
        .taking_i (|started_i),
        .request_i,
        .bounces_o(bounces),
        .excess_o (excess)
    );
  end

  always_comb begin
    errand = request_i.payload;
    if (bounces) errand.purpose = ForBounce;
    request_o = request_i;
    request_o.payload = errand;
  end

  // Hart h of core c is number c + h * Cores.
  core_mask_t surrendering;

  always_comb begin
    surrendering = '0;
    for (int c = 0; c < Cores; c++) begin
      for (int h = 0; h < Cfg.harts; h++) begin
        surrendering[c+h*Cores] = probe_ready_i[c] && replies_i[c].harts[h];
      end
    end
  end

  for (genvar t = 0; t < Trackers; t++) begin : g_tracker
    tracker_t tracker;
    errand_t served;
    core_mask_t holders_q;
    logic excess_q, by_program, fuses_several, exact;

    assign tracker = trackers_i[t];
    assign served = tracker.request.payload;
    assign fuses_several = tracker.reply.tokens.kind == Uncounted && !tracker.reply.anonymous;
    assign by_program = is_programs(served);
    assign exact = Cfg.protocol != TokenTm && by_program && fuses_several && tracker.tokens == '0;
    assign evidence_o[t] = '{
            holders: holders_q,
            bounced: served.purpose == ForBounce,
            excess: excess_q,
            exact: exact
        };

    always_ff @(posedge clk_i) begin
      if (started_i[t]) {holders_q, excess_q} <= {core_mask_t'(0), excess};
      else if (serving_i[t] && tracker.step == Probe) holders_q <= holders_q | surrendering;
    end
  end

endmodule

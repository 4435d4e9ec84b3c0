// TokenTM and LiteTM, over one line: coherence holds, no token is lost or made, and no access
// passes another thread's token. Each thread stays on its core. The only handler operation modelled
// is OpRelease.
module txc_tokens_proof
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;
  import txc_line_pkg::*;
  import txc_token_pkg::token_op_t;
  import txc_token_pkg::ForRelease;
  import txc_token_pkg::ForRepeat;
  import txc_token_pkg::ForFresh;
#(
    parameter int Protocol = TokenTm,
    parameter int Variant  = TwoBit
) (
    input logic  clk_i,
    input step_t step_i
);

  localparam protocol_e P = protocol_e'(Protocol);
  localparam cfg_t Cfg = cfg_of(Protocol, Variant);

  typedef logic [Caches-1:0] threads_t;
  typedef logic [3:0] count_t;

  logic rst_ni, performs, releases, conflicts;
  tx_t [Caches-1:0] tx;
  line_t [Caches-1:0] lines;
  line_t home_line;
  tokens_t home;
  access_rule_t rule;
  token_op_t token_op;

  txc_proof_reset u_reset (
      .clk_i,
      .any_i(1'b0),
      .rst_no(rst_ni),
      .chosen_o()
  );

  txc_line_system #(
      .Cfg(Cfg)
  ) u_system (
      .tx_i(tx),
      .lines_o(lines),
      .home_o(home_line),
      .rule_o(rule),
      .performs_o(performs),
      .aborts_o(),
      .reply_o(),
      .*
  );

  // ---- What the threads' logs would say

  logic [Caches-1:0][1:0] logged_q;
  threads_t written_q, holding, marked, valid, self;
  count_t unmarked;  // tokens that are not a thread's own bit in its own L1

  assign token_op = step_i.payload;
  assign home = tokens_in(home_line);
  assign self = threads_t'(1) << step_i.cache;
  assign conflicts = step_i.kind == StepAccess &&
      rule.token.trap inside {TrapConflict, TrapPotential};
  assign releases = token_op.purpose == ForRelease && (performs || step_i.kind == StepRequest);

  always_comb begin
    tx = '0;
    unmarked = '0;
    for (int c = 0; c < Caches; c++) begin
      tx[c].token.id = attribute_t'(c);
      holding[c] = logged_q[c] != '0;
      marked[c] = txc_policy_pkg::token_holders(Cfg, lines[c]) != '0;
      valid[c] = is_valid(lines[c]);
      unmarked += count_t'(logged_q[c]) - count_t'(marked[c]);
    end
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {logged_q, written_q} <= '0;
    end else if (releases || (step_i.kind == StepFlash && !step_i.switches)) begin
      logged_q[step_i.cache] <= logged_q[step_i.cache] - 2'(holding[step_i.cache]);
      written_q <= written_q & ~self;
    end else if (performs && token_op.transactional) begin
      logged_q[step_i.cache] <= logged_q[step_i.cache] + 2'(rule.token.takes);
      if (is_write(step_i.op)) written_q <= written_q | self;
    end
  end

  // ---- What the handlers promise

  always_comb begin
    assume (!token_op.hart && !token_op.sole && !token_op.keeps);
    assume (P == TokenTm || !step_i.switches);
    if (token_op.purpose == ForRelease) begin
      assume (step_i.op == OpRelease && step_i.request == TokenOp);
      assume (token_op.transactional && |(holding & self));
      if (step_i.kind == StepRequest) assume (rule.token.needs_home);
    end else begin
      assume (token_op.purpose inside {ForFresh, ForRepeat});
      assume (step_i.op <= OpCas && step_i.request inside {GetS, GetM});
      assume (token_op.transactional || (holding & self) == '0);
      if (performs) assume (logged_q[step_i.cache] != '1);
    end
    if (step_i.kind == StepFlash && !step_i.switches)
      assume (logged_q[step_i.cache] == 2'(marked[step_i.cache]));
  end

  // ---- Isolation

  always_comb begin
    if (rst_ni) begin
      if (performs && is_load(step_i.op))
        a_load_passes_no_writer : assert ((written_q & ~self) == '0);
      if (performs && is_write(step_i.op))
        a_store_passes_no_token : assert ((holding & ~self) == '0);
      a_mark_is_logged : assert ((marked & ~holding) == '0);
      if (written_q != '0) begin
        a_writer_is_alone : assert ($onehot(holding) && holding == written_q);
        assert (logged_q == (logged_q & {Caches{2'b01}}));
      end

      a_store_meets_a_reader : cover (conflicts && is_write(step_i.op) && written_q == '0);
      a_writer_releases_at_home :
      cover (releases && !performs && |(written_q & self) && $countones(valid) == 2);
      two_readers_have_left : cover (unmarked == 2 && !$onehot(holding));
    end
  end

  // ---- Where the tokens are

  if (P == TokenTm) begin : g_tokentm
    txc_tokentm_invariant u_invariant (
        .rst_ni,
        .lines_i(lines),
        .home_i(home),
        .logged_i(logged_q),
        .written_i(written_q),
        .unmarked_i(unmarked)
    );
  end else begin : g_litetm
    txc_litetm_invariant #(
        .Cfg(Cfg)
    ) u_invariant (
        .rst_ni,
        .lines_i(lines),
        .home_i(home),
        .written_i(written_q),
        .unmarked_i(unmarked)
    );
  end

endmodule

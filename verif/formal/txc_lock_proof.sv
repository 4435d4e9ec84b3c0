// The schedulers' lock has one holder whenever anyone wants it, and is given in the order of joining.
module txc_lock_proof #(
    parameter  int Threads   = 4,
    localparam int IndexBits = txc_pkg::index_bits(Threads)
) (
    input logic                 clk_i,
    input logic                 joins_i,
    input logic [IndexBits-1:0] joiner_i,
    input logic [  Threads-1:0] open_i,
    input logic [  Threads-1:0] leaves_i
);

  logic rst_ni;
  logic [Threads-1:0] queued, waiting, members_q, joiner;
  logic [Threads-1:0][IndexBits:0] places;

  txc_proof_reset u_reset (
      .clk_i,
      .any_i(1'b0),
      .rst_no(rst_ni),
      .chosen_o()
  );

  txc_sched_queue #(
      .Threads(Threads)
  ) u_dut (
      .follows_i('0),
      .awaits_i ('0),
      .queued_o (queued),
      .waiting_o(waiting),
      .*
  );

  assign joiner = Threads'(joins_i) << joiner_i;

  always_ff @(posedge clk_i) members_q <= rst_ni ? members_q & ~leaves_i | joiner : '0;

  // The reference model: a queue in which each thread moves up when one ahead of it leaves.
  for (genvar t = 0; t < Threads; t++) begin : g_thread
    logic [IndexBits:0] place_q;
    logic [Threads-1:0] ahead, staying;

    assign places[t] = place_q;

    always_comb for (int u = 0; u < Threads; u++) ahead[u] = members_q[u] && places[u] < place_q;

    assign staying = (joiner[t] ? members_q : ahead) & ~leaves_i;

    always_ff @(posedge clk_i) place_q <= (IndexBits + 1)'($countones(staying));

    always_comb begin
      if (rst_ni) begin
        waits_unless_first : assert (waiting[t] == (members_q[t] && place_q != '0));
        assert (u_dut.g_thread[t].awaited_q == (members_q[t] ? ahead : '0));
        if (members_q[t]) assert (int'(place_q) == $countones(ahead));
        for (int u = 0; u < t; u++)
        assert (!(members_q[t] && members_q[u] && places[u] == place_q));
      end
    end
  end

  always_comb begin
    assume (int'(joiner_i) < Threads && (joiner & members_q) == '0);
    if (rst_ni) begin
      loses_nobody : assert (queued == members_q);
      has_one_holder : assert (queued == '0 || $onehot(queued & ~waiting));

      all_are_queued : cover (&queued && !waiting[Threads-1]);
    end
  end

endmodule

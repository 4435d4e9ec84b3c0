// The serialization lock, as a matrix of who waits for whom. A thread waits only for threads that
// joined before it or are already running, so the lock is fair and cannot deadlock. Any thread can
// leave at any time.
//
// Serializer keeps many queues in the same matrix. A queue's ID is the winner that started it.
module txc_sched_queue
  import txc_pkg::*;
  import txc_sched_pkg::*;
#(
    parameter  int Threads   = 4,
    localparam int IndexBits = index_bits(Threads)
) (
    input logic clk_i,
    input logic rst_ni,

    input logic joins_i,
    input logic [IndexBits-1:0] joiner_i,
    input maybe_thread_t follows_i,  // the thread to queue behind; if not valid, the global queue
    input logic [Threads-1:0] awaits_i,  // it also waits for any attempt that these have open

    input  logic [Threads-1:0] open_i,    // the threads that have a transaction open
    input  logic [Threads-1:0] leaves_i,
    output logic [Threads-1:0] queued_o,  // the threads in a queue, including those at its head
    output logic [Threads-1:0] waiting_o  // the queued threads that may not begin yet
);

  typedef logic [Threads-1:0] threads_t;
  typedef logic [IndexBits-1:0] queue_id_t;

  queue_id_t [Threads-1:0] queue_ids_q;
  queue_id_t rival, queue_id;
  threads_t joiner, ahead;

  assign joiner = threads_t'(joins_i) << joiner_i;
  assign rival = queue_id_t'(follows_i.id);
  assign queue_id = queued_o[rival] ? queue_ids_q[rival] : rival;

  always_comb begin
    ahead = queued_o;
    if (follows_i.valid) begin
      for (int t = 0; t < Threads; t++) ahead[t] &= queue_ids_q[t] == queue_id;
    end
    ahead |= awaits_i & open_i;
  end

  always_ff @(posedge clk_i) if (joins_i) queue_ids_q[joiner_i] <= queue_id;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) queued_o <= '0;
    else queued_o <= queued_o & ~leaves_i | joiner;
  end

  for (genvar t = 0; t < Threads; t++) begin : g_thread
    threads_t awaited_q;

    assign waiting_o[t] = |awaited_q;

    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) awaited_q <= '0;
      else if (joiner[t]) awaited_q <= ahead & ~leaves_i;
      else awaited_q <= leaves_i[t] ? '0 : awaited_q & ~leaves_i;
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    joins_only_once : assert ((joiner & queued_o) == '0);
    somebody_has_a_turn : assert (waiting_o == '0 || (queued_o & ~waiting_o | open_i) != '0);
  end
`endif

endmodule

// Holds each access from its acceptance until it is answered, and picks the next one to replay.
//
// Accesses to one line take effect strictly in order, so only the oldest can miss and the rest need no MSHR.
// Accesses that lack a resource get it oldest first, so a stream of new misses starves none of them.
module txc_l1_queue
  import txc_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter cfg_t Cfg   = DefaultCfg,
    parameter int   Slots = 4
) (
    input logic clk_i,
    input logic rst_ni,

    input  logic    push_i,
    input  access_t push_access_i,
    output slot_t   push_slot_o,
    output logic    ready_o,
    output logic    empty_o,
    output logic stalled_o,  // an access waits for an MSHR, a writeback buffer or a way
    output logic advanced_o,  // the oldest access finishes in this cycle, or there is none

    input  logic    [Slots-1:0] missing_i,       // slots that wait on an MSHR
    output logic                replay_valid_o,
    output slot_t               replay_slot_o,
    output access_t             replay_access_o,

    // The job in the match stage
    input  logic  match_valid_i,
    input  slot_t match_slot_i,
    output op_e   match_op_o,

    // The job in the lookup stage
    input  logic          lookup_valid_i,
    input  slot_t         lookup_slot_i,
    output access_t       lookup_access_o,
    output queue_status_t queue_status_o,
    input  action_e       action_i,
    input  logic          bounces_i,        // it is a fill whose line home found busy

    input logic freed_i,  // an MSHR or a writeback buffer has come free
    input logic abort_i   // dooms every speculative access in the queue
);

  localparam txc_traits_pkg::traits_t Traits = txc_traits_pkg::traits_of(Cfg);

  typedef logic [Slots-1:0] slots_t;
  typedef logic [index_bits(Slots)-1:0] index_t;

  access_t accesses[Slots];
  slots_t older[Slots], same_line[Slots];
  slots_t valid_q, doomed_q, bounced_q, stalled_q;
  logic asleep_q;  // the oldest stalled access has tried, and nothing has come free since

  slots_t pushed, looked_up, finished, unstalled, speculative, shares_line, eligible, oldest;
  index_t free_index, replay_index, lookup_index;
  slots_t under_way;  // in the match stage or the lookup stage
  slots_t untried;  // loads that have yet to look for a store to forward from
  logic forwards, has_forwarded;
  word_t forwarded;

  txc_priority_encoder #(
      .Width(Slots)
  ) u_free (
      .bits_i (~valid_q),
      .index_o(free_index)
  );

  txc_priority_encoder #(
      .Width(Slots)
  ) u_replay (
      .bits_i (oldest),
      .index_o(replay_index)
  );

  assign ready_o = !(&valid_q);
  assign empty_o = valid_q == '0;
  assign stalled_o = stalled_q != '0;
  assign advanced_o = empty_o || (finished != '0 && older[lookup_index] == '0);
  assign push_slot_o = slot_t'(free_index);

  assign replay_valid_o = |eligible;
  assign replay_slot_o = slot_t'(replay_index);
  assign replay_access_o = accesses[replay_index];

  assign match_op_o = accesses[index_t'(match_slot_i)].req.op;
  assign lookup_index = index_t'(lookup_slot_i);

  assign queue_status_o = '{
          doomed: doomed_q[lookup_index] || (abort_i && accesses[lookup_index].payload != '0),
          blocked: |(older[lookup_index] & same_line[lookup_index]),
          forwards: forwards,
          has_forwarded: has_forwarded,
          bounced: Traits.bounces_misses && bounced_q[lookup_index],
          may_allocate: !(|(older[lookup_index] & stalled_q))
      };

  always_comb begin
    lookup_access_o = accesses[lookup_index];
    if (forwards) lookup_access_o.req.data = forwarded;
  end

  if (Traits.forwards_stores) begin : g_forwarding
    txc_l1_forwarding #(
        .Slots(Slots)
    ) u_stores (
        .clk_i,
        .accesses_i     (accesses),
        .older_i        (older),
        .pushed_i       (pushed),
        .push_access_i,
        .looked_up_i    (looked_up),
        .untried_o      (untried),
        .load_i         (accesses[lookup_index]),
        .ahead_i        (looked_up != '0 ? older[lookup_index] & same_line[lookup_index] : '0),
        .forwards_o     (forwards),
        .data_o         (forwarded),
        .has_forwarded_o(has_forwarded)
    );
  end else begin : g_no_forwarding
    assign {untried, forwards, forwarded, has_forwarded} = '0;
  end

  assign pushed = slots_t'(push_i) << free_index;
  assign looked_up = slots_t'(lookup_valid_i) << lookup_index;
  assign under_way = looked_up | slots_t'(match_valid_i) << index_t'(match_slot_i);
  assign finished = action_i inside {Perform, Answer} ? looked_up : '0;
  assign unstalled = action_i inside {Perform, Answer, Miss} ? looked_up & stalled_q : '0;

  for (genvar s = 0; s < Slots; s++) begin : g_slot
    access_t access_q;
    slots_t older_q, same_line_q;

    assign accesses[s] = access_q;
    assign older[s] = older_q;
    assign same_line[s] = same_line_q;

    assign shares_line[s] = line_of(access_q.req.addr) == line_of(push_access_i.req.addr);
    assign speculative[s] = (pushed[s] ? push_access_i.payload : access_q.payload) != '0;

    // It may follow the older accesses to its line through the pipeline, as those mostly finish.
    assign eligible[s] = valid_q[s] && !missing_i[s] && !under_way[s] &&
        (untried[s] || !(|(older_q & same_line_q & ~under_way))) &&
        !(stalled_q[s] && (asleep_q || |(older_q & stalled_q)));
    assign oldest[s] = eligible[s] && !(|(older_q & eligible));

    always_ff @(posedge clk_i) begin
      older_q <= (pushed[s] ? valid_q : older_q) & ~finished;
      if (pushed[s]) begin
        access_q    <= push_access_i;
        same_line_q <= shares_line;
      end
    end
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      valid_q   <= '0;
      doomed_q  <= '0;
      bounced_q <= '0;
      stalled_q <= '0;
      asleep_q  <= 1'b0;
    end else begin
      valid_q   <= (valid_q | pushed) & ~finished;
      doomed_q  <= doomed_q & ~pushed | (abort_i ? speculative : '0);
      bounced_q <= bounced_q & ~pushed | (bounces_i ? looked_up : '0);
      stalled_q <= stalled_q & ~unstalled | (action_i == Stall ? looked_up : '0);
      if (freed_i || abort_i || |unstalled) asleep_q <= 1'b0;
      else if (action_i == Stall && queue_status_o.may_allocate) asleep_q <= 1'b1;
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    pushes_only_with_room : assert (!push_i || ready_o);
    looks_up_a_live_slot : assert ((looked_up & ~valid_q) == '0);
  end
`endif

endmodule

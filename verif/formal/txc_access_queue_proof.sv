// The L1's queue keeps any one access until it is done, keeps it behind the older ones to its line,
// and lets no younger one go ahead of it for a replay or for a resource.
module txc_access_queue_proof
  import txc_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter int Slots = 5
) (
    input logic                clk_i,
    input logic                follow_i,        // this push is the access to follow
    input logic                push_i,
    input access_t             push_access_i,
    input logic    [Slots-1:0] missing_i,
    input logic                match_valid_i,
    input slot_t               match_slot_i,
    input logic                lookup_valid_i,
    input slot_t               lookup_slot_i,
    input action_e             action_i,
    input logic                freed_i,
    input logic                abort_i
);

  typedef logic [Slots-1:0] slots_t;
  typedef logic [index_bits(Slots)-1:0] index_t;

  logic rst_ni, ready, empty, replays, following_q, is_matched, is_looked_up, may_replay;
  slot_t push_slot, replay_slot;
  index_t slot_q;
  access_t access_q, replayed, looked_up;
  queue_status_t queue_status;
  slots_t held_q, done, earlier_q, on_its_line, stalled;

  txc_proof_reset u_reset (
      .clk_i,
      .any_i(1'b0),
      .rst_no(rst_ni),
      .chosen_o()
  );

  txc_l1_queue #(
      .Slots(Slots)
  ) u_dut (
      .push_slot_o(push_slot),
      .ready_o(ready),
      .empty_o(empty),
      .stalled_o(),
      .advanced_o(),
      .replay_valid_o(replays),
      .replay_slot_o(replay_slot),
      .replay_access_o(replayed),
      .match_op_o(),
      .lookup_access_o(looked_up),
      .queue_status_o(queue_status),
      .bounces_i(1'b0),
      .*
  );

  assign done = slots_t'(lookup_valid_i && action_i inside {Perform, Answer}) << lookup_slot_i;
  assign is_matched = match_valid_i && index_t'(match_slot_i) == slot_q;
  assign is_looked_up = lookup_valid_i && lookup_slot_i == slot_t'(slot_q);
  assign stalled = u_dut.stalled_q;
  assign may_replay = !missing_i[slot_q] && !is_looked_up && !is_matched &&
      (earlier_q & on_its_line) == '0 &&
      !(stalled[slot_q] && (u_dut.asleep_q || (earlier_q & stalled) != '0));

  for (genvar s = 0; s < Slots; s++) begin : g_slot
    assign on_its_line[s] = line_of(u_dut.accesses[s].req.addr) == line_of(access_q.req.addr);
  end

  always_ff @(posedge clk_i) begin
    held_q <= rst_ni ? (held_q | slots_t'(push_i) << push_slot) & ~done : '0;
    following_q <= rst_ni && (following_q ? !done[slot_q] : push_i && follow_i);
    earlier_q <= (following_q ? earlier_q : held_q) & ~done;
    if (!following_q) {slot_q, access_q} <= {index_t'(push_slot), push_access_i};
  end

  always_comb begin
    assume (!push_i || ready);
    assume (!lookup_valid_i || (int'(lookup_slot_i) < Slots && held_q[index_t'(lookup_slot_i)]));
    if (rst_ni) begin
      knows_its_room : assert (ready == !(&held_q) && empty == (held_q == '0));
      if (ready)
        overwrites_nothing : assert (int'(push_slot) < Slots && !held_q[index_t'(push_slot)]);
      assert (u_dut.valid_q == held_q);

      // For the induction: age is a strict order of the accesses held.
      for (int a = 0; a < Slots; a++) begin
        if (held_q[a]) assert ((u_dut.older[a] & ~held_q) == '0 && !u_dut.older[a][a]);
        for (int b = 0; b < Slots; b++) begin
          if (held_q[a] && held_q[b] && a != b) assert (u_dut.older[a][b] != u_dut.older[b][a]);
          if (held_q[a] && u_dut.older[a][b]) assert ((u_dut.older[b] & ~u_dut.older[a]) == '0);
        end
      end
    end
    if (rst_ni && following_q) begin
      if (is_looked_up) begin
        loses_nothing : assert (looked_up == access_q);
        keeps_its_line_in_order :
        assert (queue_status.blocked == ((earlier_q & on_its_line) != '0));
        claims_in_order : assert (queue_status.may_allocate == ((earlier_q & stalled) == '0));
      end
      if (may_replay) begin
        starves_nobody :
        assert (replays && (replayed == access_q || earlier_q[index_t'(replay_slot)]));
      end
      assert (int'(slot_q) < Slots && held_q[slot_q] && u_dut.accesses[slot_q] == access_q);
      assert (u_dut.older[slot_q] == earlier_q);
      assert (((u_dut.same_line[slot_q] ^ on_its_line) & earlier_q) == '0);

      waits_in_a_full_queue : cover (!ready && is_looked_up && queue_status.blocked);
      goes_after_a_stall :
      cover (may_replay && stalled[slot_q] && replay_slot == slot_t'(slot_q) && !ready);
    end
  end

endmodule

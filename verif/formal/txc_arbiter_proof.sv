// The arbiter picks only a client that is ready, wastes no cycle, and starves nobody.
//
// A round ends once each waiting client has been able to go in some cycle with `take_i` set. A
// client that keeps waiting is taken before `Clients` rounds have ended.
module txc_arbiter_proof #(
    parameter  int Clients   = 3,
    localparam int IndexBits = txc_pkg::index_bits(Clients)
) (
    input logic                 clk_i,
    input logic [IndexBits-1:0] any_i,
    input logic [  Clients-1:0] want_i,
    input logic [  Clients-1:0] able_i,
    input logic                 take_i
);

  typedef logic [Clients-1:0] clients_t;
  typedef logic [IndexBits-1:0] index_t;
  typedef logic [IndexBits+1:0] count_t;

  logic rst_ni, valid, waits, offered_q;
  index_t client, pick, pick_q;
  clients_t due, due_q, ready, from_turn;
  count_t rounds_q, turn, distance;

  txc_proof_reset #(
      .chosen_t(index_t)
  ) u_reset (
      .clk_i,
      .any_i,
      .rst_no  (rst_ni),
      .chosen_o(client)
  );

  txc_arbiter #(
      .Clients(Clients)
  ) u_dut (
      .valid_o(valid),
      .pick_o (pick),
      .*
  );

  assign ready = want_i & able_i;
  assign waits = want_i[client] && !(take_i && pick == client);
  assign due   = due_q & want_i & ~(take_i ? able_i : '0);

  always_ff @(posedge clk_i) begin
    due_q <= !rst_ni || !waits || due == '0 ? '1 : due;
    rounds_q <= !rst_ni || !waits ? '0 : rounds_q + count_t'(due == '0);
    offered_q <= rst_ni && valid && !take_i && &able_i;
    pick_q <= pick;
  end

  // For the induction: the turn comes nearer in each round.
  assign from_turn = u_dut.from_turn_q;
  assign turn = from_turn == '0 ? '0 : count_t'(Clients - $countones(from_turn));
  assign distance = count_t'(client) - turn + (count_t'(client) < turn ? count_t'(Clients) : '0);

  always_comb begin
    assume (int'(any_i) < Clients && (!take_i || valid));
    if (rst_ni) begin
      wastes_no_cycle : assert (valid == (ready != '0));
      picks_a_ready_client : assert (!valid || (int'(pick) < Clients && ready[pick]));
      holds_its_pick : assert (!(offered_q && ready[pick_q]) || pick == pick_q);
      starves_nobody : assert (int'(rounds_q) < Clients);

      assert (int'(client) < Clients && clients_t'(from_turn << 1 & ~from_turn) == '0);
      assert (!offered_q || count_t'(pick_q) == turn);
      assert (int'(rounds_q) + int'(distance) + int'(!due_q[index_t'(turn)]) < Clients);

      waits_the_longest : cover (int'(rounds_q) == Clients - 1 && take_i && pick == client);
    end
  end

endmodule

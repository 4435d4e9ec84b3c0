// What one hart has yet to tell Shrink's predictor, which all harts share. An access is dropped if
// the queue is nearly full: that only makes a prediction worse. The last place is kept for the
// opening of an attempt, which must not be lost.
module txc_shrink_notes
  import txc_pkg::*;
  import txc_sched_pkg::*;
(
    input logic clk_i,
    input logic rst_ni,

    input  note_t note_i,     // there is none unless it opens, reads or writes
    output logic  has_room_o, // for an opening

    output logic  valid_o,
    output note_t oldest_o,
    input  logic  pop_i
);

  typedef logic [$clog2(NoteQueue)-1:0] index_t;

  note_t [NoteQueue-1:0] notes_q;
  note_t newest;
  index_t head_q, tail_q;
  logic [$clog2(NoteQueue):0] count_q;
  logic any_q, repeats, push;

  assign newest = notes_q[index_t'(tail_q-1'b1)];
  assign repeats = any_q && newest.thread == note_i.thread && newest.line == note_i.line &&
      newest.reads >= note_i.reads && newest.writes >= note_i.writes;
  assign push = note_i.opens ||
      ((note_i.reads || note_i.writes) && !repeats && int'(count_q) < NoteQueue - 1);

  assign has_room_o = int'(count_q) < NoteQueue;
  assign valid_o = count_q != '0;
  assign oldest_o = notes_q[head_q];

  always_ff @(posedge clk_i) if (push) notes_q[tail_q] <= note_i;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {head_q, tail_q, count_q, any_q} <= '0;
    end else begin
      if (push) {tail_q, any_q} <= {tail_q + 1'b1, 1'b1};
      if (pop_i) head_q <= head_q + 1'b1;
      count_q <= count_q + $bits(count_q)'(push) - $bits(count_q)'(pop_i);
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) loses_no_opening : assert (!push || has_room_o);
`endif

endmodule

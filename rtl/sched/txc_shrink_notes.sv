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

  note_t newest;
  logic [$clog2(NoteQueue+1)-1:0] count;
  logic any_q, repeats, is_news, push;

  assign repeats = any_q && newest.thread == note_i.thread && newest.line == note_i.line &&
      newest.reads >= note_i.reads && newest.writes >= note_i.writes;
  assign is_news = (note_i.reads || note_i.writes) && !repeats;
  assign push = note_i.opens || (is_news && int'(count) < NoteQueue - 1);

  assign has_room_o = int'(count) < NoteQueue;
  assign valid_o = count != '0;

  txc_fifo #(
      .Depth(NoteQueue),
      .Width($bits(note_t))
  ) u_notes (
      .clk_i,
      .rst_ni,
      .push_i  (push),
      .data_i  (note_i),
      .pop_i,
      .count_o (count),
      .oldest_o,
      .newest_o(newest)
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) any_q <= 1'b0;
    else if (push) any_q <= 1'b1;
  end

endmodule

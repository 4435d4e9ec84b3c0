// Shrink's predictor, for all threads. It takes one note a cycle from the harts: the first stage
// reads the SRAMs, and the second writes them.
//
// An attempt's opening first erases the thread's signature, by walking its list of written lines.
// A verdict uses the same ports, so the notes wait for it.
module txc_shrink_predictor
  import txc_pkg::*;
  import txc_sched_pkg::*;
#(
    parameter  cfg_t Cfg     = DefaultCfg,
    localparam int   Harts   = Cfg.cores * Cfg.harts,
    localparam int   Threads = Cfg.sched_threads
) (
    input logic clk_i,
    input logic rst_ni,

    input sched_settings_t settings_i,

    // Harts
    input note_t notes_i[Harts],
    output logic [Harts-1:0] has_room_o,  // the hart may open an attempt
    output logic idle_o,

    // txc_sched_decider
    input logic hold_i,  // take no more notes
    output logic quiet_o,  // no note is under way
    input thread_id_t candidate_i,
    input logic follows_abort_i,  // so the candidate's written lines are predicted
    input logic fetch_i,
    input position_t position_i,
    output prediction_t predicted_o,  // the line at `position_i`, if any, a cycle later
    output logic [Threads-1:0] writers_o  // a cycle after that, who may have written the line
);

  localparam int Bits = Cfg.sched_filter_bits / 2;

  typedef logic [Threads-1:0] threads_t;
  typedef logic [index_bits(Threads)-1:0] index_t;

  // ---- The harts' notes

  logic [Harts-1:0] waiting, has_room;
  logic [index_bits(Harts)-1:0] hart;
  logic [3:0] sweeping;
  note_t oldest[Harts], note;
  logic offered, takes;

  assign has_room_o = sweeping == '0 ? has_room : '0;
  assign note = oldest[hart];

  for (genvar h = 0; h < Harts; h++) begin : g_hart
    txc_shrink_notes u_notes (
        .clk_i,
        .rst_ni,
        .note_i(notes_i[h]),
        .has_room_o(has_room[h]),
        .valid_o(waiting[h]),
        .oldest_o(oldest[h]),
        .pop_i(takes && int'(hart) == h)
    );
  end

  txc_arbiter #(
      .Clients(Harts)
  ) u_arbiter (
      .clk_i,
      .rst_ni,
      .want_i (waiting),
      .able_i ('1),
      .valid_o(offered),
      .pick_o (hart),
      .take_i (takes)
  );

  // ---- First stage

  note_t taken_q;  // in the second stage; all zero if there is none
  position_t reads, writes, erased_q;
  line_addr_t read_line, written_line;
  epoch_t [Threads-1:0] epochs_q;
  epoch_t epoch;
  hash_t [1:0] hashes;
  logic serves, erases, fetched_q, erasing_q, ages, gets_read, gets_write, got_read_q, got_write_q;

  // An opening waits for the note ahead, which may still change the length of the list.
  assign serves = offered && (!hold_i || erased_q != '0) && !(note.opens && taken_q != '0);
  assign erases = serves && note.opens && erased_q < writes;
  assign takes = serves && !erases && !fetched_q && !predicted_o.valid;
  assign quiet_o = erased_q == '0 && taken_q == '0 && sweeping == '0;
  assign idle_o = quiet_o && waiting == '0;

  assign gets_read = fetch_i && position_i < reads;
  assign gets_write = fetch_i && !gets_read && position_i < reads + writes && follows_abort_i;
  assign predicted_o = {got_read_q || got_write_q, got_read_q ? read_line : written_line};

  assign ages = takes && note.opens && note.after_commit;
  assign epoch = epochs_q[index_t'(note.thread)] + epoch_t'(note.opens);
  assign hashes = hashes_of(
      fetched_q || predicted_o.valid ? predicted_o.line : note.line, Cfg.sched_filter_bits
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {taken_q, erased_q, epochs_q, fetched_q, erasing_q, got_read_q, got_write_q} <= '0;
    end else begin
      taken_q <= takes ? note : '0;
      erased_q <= takes ? '0 : erased_q + position_t'(erases);
      {fetched_q, erasing_q} <= {erases, fetched_q};
      {got_read_q, got_write_q} <= {gets_read, gets_write};
      if (ages) epochs_q[index_t'(note.thread)] <= epoch;
    end
  end

  // ---- Second stage

  logic [1:0][Cfg.sched_window-1:0] has;
  threads_t [1:0] signed_by;
  logic [5:0] confidence;
  logic has_read_room, has_write_room, predicts, notes_write;

  always_comb begin
    confidence = '0;
    for (int age = 1; age < Cfg.sched_window; age++) begin
      if (has[0][age] && has[1][age]) confidence += 6'(settings_i.weights[age]);
    end
  end

  // A line is appended only if the current filter or the signature lacks it, so at most once.
  assign writers_o = signed_by[0] & signed_by[1];
  assign predicts = taken_q.reads && !(has[0][0] && has[1][0]) &&
      confidence >= 6'(settings_i.confidence) && has_read_room;
  assign notes_write = taken_q.writes && !writers_o[index_t'(taken_q.thread)] && has_write_room;

  for (genvar half = 0; half < 2; half++) begin : g_half
    txc_shrink_filter #(
        .Threads(Threads),
        .Window(Cfg.sched_window),
        .Bits(Bits)
    ) u_filter (
        .clk_i,
        .rst_ni,
        .sweeping_o(sweeping[half]),
        .read_i(ages || (takes && note.reads)),
        .thread_i(note.thread),
        .epoch_i(epoch),
        .refreshes_i(note.opens),
        .bit_i(hashes[half]),
        .has_o(has[half])
    );

    txc_shrink_signature #(
        .Threads(Threads),
        .Bits(Bits)
    ) u_signature (
        .clk_i,
        .rst_ni,
        .sweeping_o(sweeping[2+half]),
        .read_i(fetched_q || predicted_o.valid || (takes && note.writes)),
        .bit_i(hashes[half]),
        .threads_o(signed_by[half]),
        .sets_i(threads_t'(notes_write) << taken_q.thread),
        .clears_i(erasing_q ? threads_t'(1) << note.thread : '0)
    );
  end

  txc_shrink_lists #(
      .Threads(Threads),
      .Entries(Cfg.sched_reads)
  ) u_reads (
      .clk_i,
      .rst_ni,
      .thread_i(taken_q.thread),
      .empty_i(taken_q.opens && taken_q.after_commit),
      .append_i(predicts),
      .line_i(taken_q.line),
      .has_room_o(has_read_room),
      .reader_i(candidate_i),
      .length_o(reads),
      .fetch_i(gets_read),
      .position_i,
      .line_o(read_line)
  );

  txc_shrink_lists #(
      .Threads(Threads),
      .Entries(Cfg.sched_writes)
  ) u_writes (
      .clk_i,
      .rst_ni,
      .thread_i(taken_q.thread),
      .empty_i(taken_q.opens),
      .append_i(notes_write),
      .line_i(taken_q.line),
      .has_room_o(has_write_room),
      .reader_i(fetch_i ? candidate_i : note.thread),
      .length_o(writes),
      .fetch_i(erases || gets_write),
      .position_i(fetch_i ? position_i - reads : erased_q),
      .line_o(written_line)
  );

endmodule

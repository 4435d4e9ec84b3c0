// What the parts of the scheduler tell each other, and its arithmetic.
package txc_sched_pkg;
  import txc_pkg::*;

  typedef logic [$clog2(MaxThreads)-1:0] thread_id_t;
  typedef logic [$bits(Certainty)-1:0] rate_t;  // a success rate; Certainty stands for one
  typedef logic [10:0] hash_t;  // indexes half of the largest filter
  typedef logic [9:0] epoch_t;  // counts a thread's commits
  typedef logic [8:0] position_t;  // an index into a thread's predicted reads, then its writes

  typedef struct packed {
    logic valid;
    thread_id_t id;
  } maybe_thread_t;

  // A line that a thread's next attempt is predicted to access.
  typedef struct packed {
    logic valid;
    line_addr_t line;
  } prediction_t;

  localparam int NoteQueue = 4;  // the notes that a hart can hold

  // What a hart tells Shrink's predictor: an access of an open attempt, or an attempt's opening.
  typedef struct packed {
    thread_id_t thread;
    logic opens;
    logic after_commit;  // the attempt before the one that opens has committed
    logic reads;
    logic writes;
    line_addr_t line;
  } note_t;

  // What a hart sees its thread do in this cycle. All zero if that is nothing.
  typedef struct packed {
    logic asks;  // the thread wants to begin, and needs a decision first
    logic begins;
    logic commits;
    logic aborts;
    logic conflicts;  // the abort is due to a conflict
  } thread_event_t;

  // What a hart reports about threads that need not be its own.
  typedef struct packed {
    logic forfeits;  // thread `forfeiter` has aborted while it was switched out
    thread_id_t forfeiter;
    logic lost;  // thread `loser` has lost a conflict to `winner`
    thread_id_t loser;
    maybe_thread_t winner;
  } conflict_event_t;

  // The remainder of a line's number by x^bits + tail. Lines that differ only within that many
  // adjacent bits never get the same remainder, so regular strides spread evenly.
  function automatic hash_t remainder(line_addr_t line, int bits, hash_t tail);
    hash_t result = '0, power = hash_t'(1);
    for (int i = 0; i < $bits(line); i++) begin
      result ^= line[i] ? power : '0;
      power = power[bits-1] ? (power << 1) & ~(hash_t'('1) << bits) ^ tail : power << 1;
    end
    return result;
  endfunction

  // The two divisors have no common factor, so the remainders are independent.
  function automatic hash_t [1:0] hashes_of(line_addr_t line, int filter_bits);
    int bits = $clog2(filter_bits / 2);
    return {remainder(line, bits, hash_t'('b11)), remainder(line, bits, hash_t'('b01))};
  endfunction

  // A moving average of a thread's outcomes.
  function automatic rate_t next_rate(rate_t rate, logic success, sched_settings_t settings);
    logic [12:0] kept = settings.policy == SchedAts ? 13'(settings.ats_memory) : 13'd8;
    logic [12:0] gained = success ? (13'd16 - kept) * 13'(Certainty) : '0;
    return rate_t'((kept * 13'(rate) + gained) >> 4);
  endfunction

endpackage

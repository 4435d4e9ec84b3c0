// Finds the lines that hold a job's address, and compares the job's VID with their versions.
module txc_tag_match
  import txc_pkg::*;
  import txc_coherence_pkg::*;
#(
    parameter cfg_t Cfg   = DefaultCfg,
    parameter int   Lines = 2
) (
    input entry_t entries_i[Lines],
    input line_t stored_i[Lines],  // the same lines, before lazy commit
    input logic [Lines-1:0] same_tag_i,

    input payload_t payload_i,
    input payload_t lcvid_i,
    input logic     cascade_i,  // this is the extra cycle that `slow_o` asked for

    output logic   [Lines-1:0] present_o,
    output match_t             match_o  [Lines],
    output logic               slow_o
);

  for (genvar i = 0; i < Lines; i++) begin : g_present
    assign present_o[i] = same_tag_i[i] && has_tag(entries_i[i].line);
  end

  txc_version_match #(
      .Cfg  (Cfg),
      .Lines(Lines)
  ) u_versions (
      .present_i(present_o),
      .*
  );

endmodule

// The L1's issue stage, and the registers that take its jobs to the match and lookup stages.
module txc_l1_issue
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_l1_pkg::*;
(
    input logic clk_i,
    input logic rst_ni,

    input logic walking_i,  // the tag array is busy, so there is no job

    // The jobs that wait, in order of priority
    input logic grant_waits_i,
    output logic grant_ready_o,
    input mshr_t granting_i,
    input logic probe_waits_i,
    input probe_t probe_i,
    input logic refetch_waits_i,
    input line_addr_t refetch_set_i,
    input logic replay_valid_i,
    input slot_t replay_slot_i,
    input access_t replay_access_i,
    input logic push_i,
    input slot_t push_slot_i,
    input access_t push_access_i,
    input logic update_i,
    input line_addr_t update_addr_i,

    // The job in the lookup stage
    input logic again_i,   // it needs another pass
    input logic primes_i,
    input logic fills_i,   // it is a fill, and an access waits for it

    output logic   hold_o,   // no job moves on to the next stage
    output stage_t issue_o,
    output stage_t match_o,
    output stage_t lookup_o
);

  function automatic stage_t job_for(job_e job, slot_t slot, line_addr_t addr, payload_t payload);
    return '{job: job, slot: slot, addr: addr, payload: payload, default: '0};
  endfunction

  function automatic stage_t access_job(slot_t slot, access_t queued);
    return job_for(JobAccess, slot, line_of(queued.req.addr), queued.payload);
  endfunction

  function automatic logic is_under_way(job_e job);
    return match_o.job == job || lookup_o.job == job;
  endfunction

  assign hold_o = again_i || fills_i;

  // A fill's data comes a fixed time after its grant, so no job may be ahead to hold the grant up.
  assign grant_ready_o = !walking_i && match_o.job == JobNone && lookup_o.job == JobNone;

  always_comb begin
    issue_o = match_o;
    issue_o.job = JobNone;
    if (walking_i) begin
      issue_o.job = JobNone;
    end else if (grant_waits_i) begin
      issue_o = job_for(JobGrant, granting_i.slot, granting_i.addr, granting_i.payload);
      if (!grant_ready_o) issue_o.job = JobNone;
    end else if (probe_waits_i && !is_under_way(JobProbe)) begin
      issue_o = job_for(JobProbe, '0, probe_i.addr, probe_i.payload);
    end else if (refetch_waits_i && !is_under_way(JobRefetch)) begin
      issue_o = job_for(JobRefetch, '0, refetch_set_i, txc_tx_pkg::RoleSpeculative);
    end else if (replay_valid_i) begin
      issue_o = access_job(replay_slot_i, replay_access_i);
    end else if (push_i) begin
      issue_o = access_job(push_slot_i, push_access_i);
    end else if (update_i) begin
      issue_o = job_for(JobUpdate, '0, update_addr_i, '0);
    end
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {match_o, lookup_o} <= '0;
    end else if (hold_o) begin
      // The access follows its fill at once, so that no probe can take the line unused.
      if (fills_i) lookup_o.job <= JobAccess;
      {lookup_o.again, lookup_o.primed, lookup_o.filled} <= {again_i, primes_i, fills_i};
      if (match_o.job == JobUpdate) match_o.job <= JobNone;  // its word will not wait
    end else begin
      {match_o, lookup_o} <= {issue_o, match_o};
    end
  end

endmodule

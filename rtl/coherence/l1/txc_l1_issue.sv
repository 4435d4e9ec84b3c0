// The L1's issue stage: it picks the job that the lookup stage gets next.
module txc_l1_issue
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_l1_pkg::*;
(
    input logic walking_i,  // the tag array is busy, so there is no job

    // The job that is in the lookup stage now
    input lookup_stage_t lookup_i,
    input logic again_i,  // that job needs another lookup
    input line_addr_t refetch_addr_i,  // the line that a JobRefetch has found
    input logic fills_i,  // that job is a fill, and an access waits for it

    // The jobs that wait, in order of priority
    input logic grant_waits_i,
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

    output lookup_stage_t next_o
);

  function automatic lookup_stage_t job_for(job_e job, slot_t slot, line_addr_t addr,
                                            payload_t payload);
    return '{job: job, again: 1'b0, filled: 1'b0, slot: slot, addr: addr, payload: payload};
  endfunction

  function automatic lookup_stage_t access_job(slot_t slot, access_t queued);
    return job_for(JobAccess, slot, line_of(queued.req.addr), queued.payload);
  endfunction

  always_comb begin
    next_o = lookup_i;
    if (walking_i) begin
      next_o.job = JobNone;
    end else if (again_i) begin
      next_o.again  = 1'b1;
      next_o.filled = 1'b0;
      if (lookup_i.job == JobRefetch) next_o.addr = refetch_addr_i;
    end else if (fills_i) begin
      // The access follows its fill at once, so that no probe can take the line unused.
      next_o.job = JobAccess;
      next_o.filled = 1'b1;
    end else if (grant_waits_i) begin
      next_o = job_for(JobGrant, granting_i.slot, granting_i.addr, granting_i.payload);
    end else if (probe_waits_i) begin
      next_o = job_for(JobProbe, '0, probe_i.addr, probe_i.payload);
    end else if (refetch_waits_i) begin
      next_o = job_for(JobRefetch, '0, refetch_set_i, txc_tx_pkg::RoleSpeculative);
    end else if (replay_valid_i) begin
      next_o = access_job(replay_slot_i, replay_access_i);
    end else if (push_i) begin
      next_o = access_job(push_slot_i, push_access_i);
    end else if (update_i) begin
      next_o = job_for(JobUpdate, '0, update_addr_i, '0);
    end else begin
      next_o.job = JobNone;
    end
  end

endmodule

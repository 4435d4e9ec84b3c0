// Reports the races between the banks of the home that it is bound into.
module txc_network_coverage
  import txc_pkg::*;
  import txc_coverage_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg
) (
    input logic   clk_i,
    input longint sink_i
);

  if (Cfg.banks > 1) begin : g_banks
    logic [Cfg.cores-1:0] probed_twice, granted_twice, held;
    logic [Cfg.banks-1:0] deferred;

    for (genvar c = 0; c < Cfg.cores; c++) begin : g_port
      assign probed_twice[c] = !$onehot0(txc_home.g_port[c].probing);
      assign granted_twice[c] = !$onehot0(txc_home.g_port[c].granting);
      assign held[c] = txc_top.g_core[c].u_l1.decision.held;
    end

    for (genvar b = 0; b < Cfg.banks; b++) begin : g_bank
      assign deferred[b] = txc_home.control_i.defer && txc_home.g_bank[b].u_bank.want_probe != '0 &&
          !txc_home.statuses[b].deciding;
    end

    always @(posedge clk_i) begin
      automatic logic [Points-1:0] points = '0;
      points[RaceBanksProbeOneL1] = |probed_twice;
      points[RaceBanksGrantToOneL1] = |granted_twice;
      points[RaceBanksWriteMemory] = !$onehot0(txc_home.g_shared_port.u_mux.want_write);
      points[RaceHeldProbeBlocksBank] = |(probed_twice & held);
      points[RaceCommitAwaitsOneBank] = txc_home.status_o.deciding && |deferred;
      report_points(sink_i, points);
    end
  end else begin : g_one_bank
    logic unused;
    assign unused = ^{clk_i, sink_i};
  end

endmodule

bind txc_home txc_network_coverage #(
    .Cfg(Cfg)
) u_coverage (
    .clk_i,
    .sink_i(txc_sim_top.sink)
);

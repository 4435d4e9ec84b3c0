// An unmodified Ibex, RV32IMC with three stages, with its buses as structs. It is ibex_core with a
// register file: ibex_top adds only a clock gate and options that need lowRISC's generated cells.
module txc_ibex
  import txc_bridge_pkg::*;
(
    input logic clk_i,  // the clock
    input logic rst_ni, // asynchronous reset, active low

    input logic [31:0] hart_id_i,   // the value of mhartid
    input logic [31:0] boot_addr_i, // it starts 'h80 bytes after this

    output obi_req_t instr_o,  // the instruction bus
    input  obi_rsp_t instr_i,
    output obi_req_t data_o,   // the data bus
    input  obi_rsp_t data_i,

    input  logic        irq_software_i,  // the interrupts, each held until software clears it
    input  logic        irq_timer_i,
    input  logic [14:0] irq_fast_i,
    output logic        asleep_o         // it waits for an interrupt
);

  logic [4:0] raddr_a, raddr_b, waddr;
  logic [31:0] rdata_a, rdata_b, wdata;
  logic we;
  ibex_pkg::ibex_mubi_t busy;

  assign {instr_o.we, instr_o.be, instr_o.wdata} = {1'b0, 4'b1111, 32'd0};
  assign asleep_o = busy == ibex_pkg::IbexMuBiOff;

  /* verilator lint_off PINCONNECTEMPTY */
  // Ibex's own sources refer to this instance by its name.
  ibex_core #(
      .BranchTargetALU(1'b1),
      .WritebackStage (1'b1)
  ) u_ibex_core (
      .clk_i,
      .rst_ni,
      .hart_id_i,
      .boot_addr_i,
      .instr_req_o(instr_o.req),
      .instr_addr_o(instr_o.addr),
      .instr_gnt_i(instr_i.gnt),
      .instr_rvalid_i(instr_i.rvalid),
      .instr_rdata_i(instr_i.rdata),
      .instr_err_i(instr_i.err),
      .data_req_o(data_o.req),
      .data_we_o(data_o.we),
      .data_be_o(data_o.be),
      .data_addr_o(data_o.addr),
      .data_wdata_o(data_o.wdata),
      .data_gnt_i(data_i.gnt),
      .data_rvalid_i(data_i.rvalid),
      .data_rdata_i(data_i.rdata),
      .data_err_i(data_i.err),
      .rf_raddr_a_o(raddr_a),
      .rf_raddr_b_o(raddr_b),
      .rf_waddr_wb_o(waddr),
      .rf_we_wb_o(we),
      .rf_wdata_wb_ecc_o(wdata),
      .rf_rdata_a_ecc_i(rdata_a),
      .rf_rdata_b_ecc_i(rdata_b),
      .irq_software_i,
      .irq_timer_i,
      .irq_external_i(1'b0),
      .irq_fast_i,
      .irq_nm_i(1'b0),
      .fetch_enable_i(ibex_pkg::IbexMuBiOn),
      .core_busy_o(busy),
      // Its own instruction cache, its debugger and its security features are not used.
      .ic_tag_rdata_i('{default: '0}),
      .ic_data_rdata_i('{default: '0}),
      .ic_scr_key_valid_i(1'b0),
      .debug_req_i(1'b0),
      .dummy_instr_id_o(),
      .dummy_instr_wb_o(),
      .ic_tag_req_o(),
      .ic_tag_write_o(),
      .ic_tag_addr_o(),
      .ic_tag_wdata_o(),
      .ic_data_req_o(),
      .ic_data_write_o(),
      .ic_data_addr_o(),
      .ic_data_wdata_o(),
      .ic_scr_key_req_o(),
      .irq_pending_o(),
      .crash_dump_o(),
      .double_fault_seen_o(),
      .alert_minor_o(),
      .alert_major_internal_o(),
      .alert_major_bus_o()
  );

  ibex_register_file_fpga u_registers (
      .clk_i,
      .rst_ni,
      .test_en_i(1'b0),
      .dummy_instr_id_i(1'b0),
      .dummy_instr_wb_i(1'b0),
      .raddr_a_i(raddr_a),
      .rdata_a_o(rdata_a),
      .raddr_b_i(raddr_b),
      .rdata_b_o(rdata_b),
      .waddr_a_i(waddr),
      .wdata_a_i(wdata),
      .we_a_i(we),
      .err_o()
  );
  /* verilator lint_on PINCONNECTEMPTY */

endmodule

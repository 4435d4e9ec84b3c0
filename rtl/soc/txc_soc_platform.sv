// All of the SoC but txc_top: the cores and the devices. Its ports mirror those of txc_top.
module txc_soc_platform
  import txc_pkg::*;
  import txc_io_pkg::*;
  import txc_soc_pkg::*;
#(
    parameter int Protocol = DefaultCfg.protocol,  // a protocol_e, as for txc_top
    parameter int Variant = DefaultCfg.variant,  // as for txc_top
    parameter int Cores = 2,  // 1 to 8
    parameter int RamBytes = 256 << 10,  // that software may use: a multiple of 4 kB, up to 128 MB
    parameter int CyclesPerBit = 4  // of the UART; at least 4
) (
    input logic clk_i,  // the clock
    input logic rst_ni, // asynchronous reset, active low

    // txc_top
    output logic        [Cores-1:0] req_valid_o,
    input  logic        [Cores-1:0] req_ready_i,
    output core_req_t               req_o       [Cores],
    input  logic        [Cores-1:0] rsp_valid_i,
    input  core_rsp_t               rsp_i       [Cores],
    input  notice_t                 abort_i     [Cores],
    output fetch_req_t              fetch_o     [Cores],
    input  fetch_rsp_t              fetch_i     [Cores],
    input  device_req_t             device_i,
    output device_rsp_t             device_o,
    output dma_req_t                dma_o,
    input  dma_rsp_t                dma_i,
    input  dma_trap_t               dma_trap_i,
    output logic                    dma_resume_o,

    // The outside
    output logic  uart_tx_o,     // the UART's line out
    input  logic  uart_rx_i,     // its line in
    output logic  uart_full_o,   // it holds a byte that software has not read
    output logic  note_valid_o,  // software has written a note, in this cycle
    output note_t note_o,        // the last note
    output logic  asleep_o       // all cores wait for an interrupt, and no device is at work
);

  if (Cores < 1 || Cores > MaxSocCores) begin : g_cores
    $error("Cores must be 1 to 8");
  end
  if (RamBytes < 128 << 10 || RamBytes > 1 << RamBits || RamBytes % 4096 != 0) begin : g_ram_bytes
    $error("RamBytes must be a multiple of 4 kB, from 128 kB to 128 MB");
  end
  if (CyclesPerBit < FewestCyclesPerBit) begin : g_cycles_per_bit
    $error("A bit of the UART must last at least 4 cycles");
  end

  localparam int Devices = 1 << $bits(device_e);

  logic [Cores-1:0] wake, stop, timer_irq, asleep;
  logic [31:0] now, register_data[Devices];
  register_access_t access[Devices];
  logic timer_armed, dma_busy;

  assign asleep_o = &asleep && !timer_armed && (!dma_busy || dma_trap_i.valid);

  for (genvar c = 0; c < Cores; c++) begin : g_core
    core_irqs_t irqs;

    assign irqs = '{
            wake: wake[c],
            timer: timer_irq[c],
            stop: stop[c],
            dma_trap: c == 0 && dma_trap_i.valid
        };

    txc_soc_tile #(
        .Traits(traits_of_protocol(Protocol))
    ) u_tile (
        .clk_i,
        .rst_ni,
        .number_i(3'(c)),
        .now_i(now),
        .irqs_i(irqs),
        .asleep_o(asleep[c]),
        .req_valid_o(req_valid_o[c]),
        .req_ready_i(req_ready_i[c]),
        .req_o(req_o[c]),
        .rsp_valid_i(rsp_valid_i[c]),
        .rsp_i(rsp_i[c]),
        .abort_i(abort_i[c]),
        .fetch_o(fetch_o[c]),
        .fetch_i(fetch_i[c])
    );
  end

  txc_device_bus u_bus (
      .clk_i,
      .rst_ni,
      .axi_i(device_i),
      .axi_o(device_o),
      .access_o(access),
      .data_i(register_data)
  );

  txc_control #(
      .Cores(Cores),
      .RamBytes(RamBytes),
      .Variant(Variant)
  ) u_control (
      .clk_i,
      .rst_ni,
      .access_i(access[DeviceControl]),
      .data_o(register_data[DeviceControl]),
      .wake_o(wake),
      .stop_o(stop),
      .dma_trap_addr_i(32'(dma_trap_i.addr)),
      .dma_resume_o,
      .note_valid_o,
      .note_o
  );

  txc_timer #(
      .Cores(Cores)
  ) u_timer (
      .clk_i,
      .rst_ni,
      .access_i(access[DeviceTimer]),
      .data_o(register_data[DeviceTimer]),
      .now_o(now),
      .irq_o(timer_irq),
      .armed_o(timer_armed)
  );

  txc_uart #(
      .CyclesPerBit(CyclesPerBit)
  ) u_uart (
      .clk_i,
      .rst_ni,
      .access_i(access[DeviceUart]),
      .data_o(register_data[DeviceUart]),
      .tx_o(uart_tx_o),
      .rx_i(uart_rx_i),
      .full_o(uart_full_o)
  );

  txc_dma_engine u_dma (
      .clk_i,
      .rst_ni,
      .access_i(access[DeviceDma]),
      .data_o(register_data[DeviceDma]),
      .axi_o(dma_o),
      .axi_i(dma_i),
      .busy_o(dma_busy)
  );

endmodule

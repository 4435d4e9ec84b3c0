// What software must know of the SoC, the interrupts that cores send to each other, and the notes
// that they send to the outside.
module txc_control
  import txc_soc_pkg::*;
#(
    parameter int Cores = 1,  // each has its own interrupts
    parameter int RamBytes = 0,  // for software to read
    parameter int Variant = 0  // likewise
) (
    input logic clk_i,  // the clock
    input logic rst_ni, // asynchronous reset, active low

    input  register_access_t        access_i,  // to a control_register_e
    output logic             [31:0] data_o,    // what a read returns

    output logic [Cores-1:0] wake_o,  // each core's software interrupt
    output logic [Cores-1:0] stop_o,  // each core's IrqStop
    input logic [31:0] dma_trap_addr_i,  // where DMA has met a token
    output logic dma_resume_o,  // DMA must try again
    output logic note_valid_o,  // software has written a note, in this cycle
    output note_t note_o  // that note
);

  logic [Cores-1:0] cores;
  assign cores = access_i.data[Cores-1:0];

  always_comb begin
    unique case (access_i.index)
      ControlCores:    data_o = Cores;
      ControlRamBytes: data_o = RamBytes;
      ControlDmaTrap:  data_o = dma_trap_addr_i;
      ControlVariant:  data_o = Variant;
      default:         data_o = '0;
    endcase
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {wake_o, stop_o, dma_resume_o, note_valid_o, note_o} <= '0;
    end else begin
      {dma_resume_o, note_valid_o} <= '0;
      if (access_i.writes) begin
        unique case (access_i.index)
          ControlWake:    wake_o <= wake_o | cores;
          ControlWoken:   wake_o <= wake_o & ~cores;
          ControlStop:    stop_o <= stop_o | cores;
          ControlDmaTrap: dma_resume_o <= 1'b1;
          ControlNote:    {note_valid_o, note_o} <= {1'b1, access_i.data[$bits(note_t)-1:0]};
          default:        ;
        endcase
      end
    end
  end

endmodule

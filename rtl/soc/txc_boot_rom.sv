// Where each core starts. Core 0 jumps to the start of RAM at once. The others first sleep until
// their software interrupt, by which core 0 says that it has prepared memory for them.
module txc_boot_rom
  import txc_soc_pkg::*;
(
    input logic [7:0] offset_i,  // from RomBase, in bytes
    output logic [31:0] instruction_o  // the word there
);

  always_comb begin
    unique case (offset_i)
      // Ibex starts at 'h80.
      8'h80:   instruction_o = 32'hf140_2573;  // csrr a0, mhartid
      8'h84:   instruction_o = 32'h0005_0663;  // beqz a0, 'h90
      8'h88:   instruction_o = 32'h3044_5073;  // csrwi mie, 8
      8'h8c:   instruction_o = 32'h1050_0073;  // wfi
      8'h90:   instruction_o = {RamBase[31:12], 12'h2b7};  // lui t0, RamBase
      8'h94:   instruction_o = 32'h0002_8067;  // jr t0
      // A trap comes below 'h80 until software has set mtvec, and the core then stays asleep.
      8'h04:   instruction_o = 32'hffdf_f06f;  // j 'h00
      default: instruction_o = 32'h1050_0073;  // wfi
    endcase
  end

endmodule

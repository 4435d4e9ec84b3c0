// The testbench's addresses have 32 bits. For a wider design they are spread over its whole address
// space, as a page table might: the top four bits move to the top, and the highest fills the gap.
package txc_address_pkg;
  import txc_pkg::*;

  function automatic addr_t widened(logic [31:0] addr);
    addr_t wide = {AddrBits{addr[31]}};
    wide[AddrBits-1-:4] = addr[31:28];
    wide[27:0] = addr[27:0];
    return wide;
  endfunction

  function automatic logic [31:0] narrowed(addr_t addr);
    return {addr[AddrBits-1-:4], addr[27:0]};
  endfunction

  // Whether the testbench has such an address at all.
  function automatic logic is_mapped(addr_t addr);
    return widened(narrowed(addr)) == addr;
  endfunction

  // The line whose entry in the token table this is.
  function automatic addr_t line_of_entry(addr_t entry, addr_t table_base, logic [2:0] size);
    return (entry - table_base) >> size << OffsetBits;
  endfunction

  function automatic logic [31:0] narrowed_entry(addr_t entry, addr_t table_base, logic [2:0] size);
    return 32'(table_base >> (AddrBits - 32)) +
        (narrowed(line_of_entry(entry, table_base, size)) >> OffsetBits << size);
  endfunction

endpackage

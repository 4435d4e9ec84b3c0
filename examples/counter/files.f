txc_example_core.sv
txc_example_memory.sv
txc_example.sv

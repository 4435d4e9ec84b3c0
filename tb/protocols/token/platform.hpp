// Converts between the testbench's operations and the firmware's. platform.cpp also defines the
// functions that the firmware calls, whose `hart` is a Hart.
#pragma once

#include "tb/machine/operation.hpp"
#include "tb/protocols/token/firmware.hpp"

namespace txc {

txc_request firmware_request(const Operation& operation);
txc_response firmware_response(const Operation& operation);

}  // namespace txc

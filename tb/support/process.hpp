// Runs other programs, with no shell between.
#pragma once

#include <string>
#include <vector>

namespace txc {

struct ProcessResult {
  int status = 0;  // 128 + N after signal N
  std::string out;
  std::string err;
};

// Runs it with empty standard input, in `folder` if that is given. Throws InputError if the program
// cannot be started.
ProcessResult run_process(const std::vector<std::string>& command, const std::string& folder = {});

// How many processors this process may run on. A cluster's job gets only some of the host's.
unsigned usable_processors();

}  // namespace txc

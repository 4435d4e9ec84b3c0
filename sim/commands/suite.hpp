// txsim suite, and txsim merge of suites. Each returns its exit status, or throws InputError.
#pragma once

#include "sim/regress/batch.hpp"

namespace txc {

int suite_command(const Options& options, const BatchOptions& batch, const std::string& file);
int merge_suites(const Options& options, const std::vector<std::string>& folders,
                 bool accepts_partial);

}  // namespace txc

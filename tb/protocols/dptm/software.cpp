#include "tb/protocols/besteffort/software.hpp"

namespace txc {
namespace {

class DptmSoftware final : public BestEffortSoftware {
 public:
  [[nodiscard]] std::vector<std::string_view> varied_settings() const override {
    return {"dptm.getx", "dptm.sendsets", "dptm.predict", "dptm.updates"};
  }
};

}  // namespace

const Software& dptm_software() {
  static const DptmSoftware kSoftware;
  return kSoftware;
}

}  // namespace txc

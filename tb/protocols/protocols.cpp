#include "tb/protocols/protocols.hpp"

#include <algorithm>

#include "tb/support/spelling.hpp"

namespace txc {
namespace {

// A key, or with a final dot a group of keys, that concerns only some protocols.
struct KeyOwners {
  constexpr KeyOwners(std::string_view its_key, std::initializer_list<Protocol> owners)
      : key(its_key) {
    for (const Protocol owner : owners) is_owner.at(static_cast<std::size_t>(owner)) = true;
  }

  std::string_view key;
  std::array<bool, kProtocols.size()> is_owner{};
};

constexpr std::array kKeyOwners = {
    // [[[cog cpp.key_rows() ]]]
    KeyOwners{"threads",
              {Protocol::kMoesi, Protocol::kBestEffort, Protocol::kDptm, Protocol::kTokenTm,
               Protocol::kLiteTm, Protocol::kRtm}},
    KeyOwners{"besteffort.retry_delay", {Protocol::kBestEffort, Protocol::kDptm}},
    KeyOwners{"hmtx.", {Protocol::kHmtx}},
    KeyOwners{"besteffort.", {Protocol::kBestEffort, Protocol::kDptm, Protocol::kRtm}},
    KeyOwners{"dptm.", {Protocol::kDptm}},
    KeyOwners{"tokens.", {Protocol::kTokenTm, Protocol::kLiteTm}},
    KeyOwners{"tokentm.", {Protocol::kTokenTm}},
    KeyOwners{"litetm.", {Protocol::kLiteTm}},
    KeyOwners{"rtm.", {Protocol::kRtm}},
    KeyOwners{"sched.",
              {Protocol::kBestEffort, Protocol::kDptm, Protocol::kTokenTm, Protocol::kLiteTm,
               Protocol::kRtm}},
    // [[[end]]]
};

}  // namespace

Protocol parse_protocol(std::string_view name) {
  return kProtocols[choose("protocol", name, names_of(kProtocols, &ProtocolInfo::name))].protocol;
}

std::string protocols_with(bool Traits::*trait) {
  std::string names;
  for (const ProtocolInfo& info : kProtocols) {
    if (info.traits.*trait) names.append(names.empty() ? "" : " or ").append(info.name);
  }
  return names;
}

bool concerns(std::string_view key, Protocol protocol) {
  const auto* row = std::ranges::find_if(kKeyOwners, [key](const KeyOwners& owners) {
    return owners.key.ends_with('.') ? key.starts_with(owners.key) : key == owners.key;
  });
  return row == kKeyOwners.end() || row->is_owner.at(static_cast<std::size_t>(protocol));
}

}  // namespace txc

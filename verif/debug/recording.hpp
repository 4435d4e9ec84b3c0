// The last steps of random traffic, in a form that can be cut anywhere and still makes a scenario.
#pragma once

#include <deque>
#include <span>
#include <string>
#include <vector>

#include "tb/machine/machine.hpp"

namespace txc {

struct RecordedStep {
  int thread = 0;
  Request request;
  Cycle gap = 0;  // since the step before
  bool background = true;
  bool fails_read = false;  // it is no operation: memory will fail to read `request.addr`
  int lcvid = 0;
  // Where the request comes from. For the last two, it is no operation of a core port.
  enum Source : std::uint8_t { kThread, kDma, kFetch, kDmaResume } source = kThread;

  bool operator==(const RecordedStep&) const = default;
};

using RecordedSteps = std::vector<RecordedStep>;

struct Recording {
  RecordedSteps setup;  // what each thread does before it may use a VID
  std::deque<RecordedStep> steps;

  // The last `count` steps, preceded by those that put each thread into the transaction that it was
  // in.
  [[nodiscard]] RecordedSteps tail(std::size_t count) const;
};

// The statements of a scenario, in which each step may have any outcome: only a checker can fail
// it.
std::string to_scenario(std::span<const RecordedStep> steps);

// Records for as long as it lives. It takes each hart for a thread.
class TrafficRecorder final : public Observer {
 public:
  TrafficRecorder(Machine& machine, Recording& recording);

  void on_issue(int port, const Request& request) override;
  void on_response(const Operation& operation) override;

 private:
  struct Read {
    Addr line = 0;
    Cycle cycle = 0;
  };

  // The handlers' ports, which the recorder may be on, show neither memory nor the I/O L1.
  struct MachineWatcher final : Observer {
    explicit MachineWatcher(TrafficRecorder& owner) : recorder(owner) {}
    void on_request(const Operation& operation) override;
    void on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) override;

    TrafficRecorder& recorder;
    std::array<Read, 256> reading{};  // by AXI ID
  };

  [[nodiscard]] bool takes_for_setup(int port, const Request& request);
  void add(RecordedStep step);
  void note_read_error(const Read& read);

  const Machine& machine_;
  Recording& recording_;
  MachineWatcher watcher_{*this};
  Attachment to_ports_;
  Attachment to_machine_;
  std::array<std::pair<Addr, Addr>, kMaxCores> pc_ranges_{};
  Cycle last_issue_ = 0;
  int lcvid_ = 0;
};

}  // namespace txc

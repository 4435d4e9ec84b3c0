// Unwinding through destructors, and C++ streams.
// Too long for the RTL: the first throw sorts the unwinding tables.
#include <future>
#include <iomanip>
#include <iostream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace {

class Noisy {
 public:
  explicit Noisy(std::string name) : name_(std::move(name)) {}
  ~Noisy() {
    std::cout << name_ << ", exceptions in flight: " << std::uncaught_exceptions() << '\n';
  }

 private:
  std::string name_;
};

struct Announcer {
  ~Announcer() { std::cout << "ends with 3" << std::endl; }
} const announcer;

[[gnu::noinline]] double descend(int levels, double carried) {
  const Noisy frame("level " + std::to_string(levels));
  if (levels == 0) return std::vector<double>().at(1);
  return carried * descend(levels - 1, carried + 1);
}

}  // namespace

int main(int argc, char**) {
  const double kept = argc / 3.0;  // in a register that the unwinder must restore
  try {
    try {
      descend(2, kept);
    } catch (const std::logic_error&) {
      const Noisy handler("handler");
      throw std::runtime_error("thrown from a handler");
    }
  } catch (const std::exception& error) {
    std::cout << error.what() << ' ' << std::setprecision(17) << kept << '\n';
  }

  try {
    std::async(std::launch::async, descend, 1, kept).get();
  } catch (const std::out_of_range&) {
    std::cout << "caught from another thread\n";
  }

  std::istringstream input("ff 2.5e-3 word");
  int number = 0;
  double real = 0;
  input >> std::hex >> number >> real;
  std::cout << std::setw(6) << number << ' ' << std::scientific << real << ' ' << std::boolalpha
            << (input >> number).fail() << '\n';
  return 3;
}

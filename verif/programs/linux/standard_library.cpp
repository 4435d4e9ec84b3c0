// The C++ library's files and regular expressions.
// Too long for the RTL: it runs nearly a million instructions.
#include <filesystem>
#include <fstream>
#include <iostream>
#include <regex>
#include <set>
#include <string>

namespace fs = std::filesystem;

int main() {
  std::cout << fs::create_directories("tree/branch/twig") << '\n';
  std::ofstream("tree/branch/leaf") << "width=12\nnot a setting\n";
  std::ofstream("tree/branch/leaf", std::ios::app) << "height=345\n";
  std::cout << fs::copy_file("tree/branch/leaf", "tree/copy") << '\n';
  fs::create_directory_symlink("branch", "tree/link");
  fs::rename("tree/copy", "tree/link/twig/moved");
  fs::resize_file("tree/branch/leaf", 5);

  std::set<std::string> entries;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator("tree")) {
    const std::string size = entry.is_regular_file() ? std::to_string(entry.file_size()) : "-";
    entries.insert(entry.path().string() + (entry.is_symlink() ? "@ " : " ") + size);
  }
  for (const std::string& entry : entries) std::cout << entry << '\n';
  std::cout << fs::equivalent("tree/link", "tree/branch") << ' ' << fs::read_symlink("tree/link")
            << '\n';

  const std::regex setting("([a-z]+)=([0-9]+)");
  std::ifstream file("tree/branch/twig/moved");
  for (std::string line; std::getline(file, line);)
    std::cout << std::regex_replace(line, setting, "$2 is the $1") << '\n';

  std::error_code error;
  fs::remove("tree", error);
  std::cout << error.message() << '\n'
            << fs::remove_all("tree") << ' ' << fs::is_empty(".") << '\n';
  std::cout << "ends with 0\n";
}

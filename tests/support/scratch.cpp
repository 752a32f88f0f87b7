#include "support/scratch.hpp"

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>

Scratch::Scratch() : directory_(std::filesystem::temp_directory_path() / "shoal-test-XXXXXX") {
  if (!mkdtemp(directory_.data())) throw std::runtime_error("cannot create " + directory_);
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(directory_, ignored);
}

std::string Scratch::path(const std::string &name) const {
  return name.empty() ? directory_ : directory_ + "/" + name;
}

std::string Scratch::write(const std::string &name, const std::string &bytes) const {
  std::filesystem::create_directories(std::filesystem::path(path(name)).parent_path());
  std::ofstream(path(name), std::ios::binary) << bytes;
  return path(name);
}

std::string read_file(const std::string &path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path);
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return bytes.str();
}

std::string source_path(const std::string &name) { return SHOAL_SOURCE_DIR "/" + name; }

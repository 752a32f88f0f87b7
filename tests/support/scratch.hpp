// Files for a test to work with.
#ifndef SHOAL_TESTS_SUPPORT_SCRATCH_HPP
#define SHOAL_TESTS_SUPPORT_SCRATCH_HPP

#include <string>

// A new directory that is removed with this object.
class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch &) = delete;
  Scratch &operator=(const Scratch &) = delete;

  std::string path(const std::string &name = "") const;
  // Returns the file's path.
  std::string write(const std::string &name, const std::string &bytes) const;

 private:
  std::string directory_;
};

std::string read_file(const std::string &path);

// A file of the source tree, such as "input/dam_break.yaml".
std::string source_path(const std::string &name);

#endif

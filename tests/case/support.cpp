#include "support.hpp"

#include <hdf5.h>

#include <stdexcept>

extern "C" {
#include "base/number.h"
}

Loaded::Loaded(const std::string &path, const Words &options, MPI_Comm comm) : comm_(comm) {
  std::vector<const char *> words(options.size() + 1);
  for (size_t k = 0; k < options.size(); k++) words[k] = options[k].c_str();
  Case *loaded = nullptr;
  if (accept(case_load(comm, path.c_str(), words.data(), &loaded, &error_)))
    case_.reset(loaded, case_destroy);
}

bool Loaded::accept(shoal_status status) {
  if (status == SHOAL_OK) return true;
  EXPECT_EQ(status, SHOAL_BAD_INPUT);
  message = error_.message;
  return false;
}

const Case *Loaded::operator->() const {
  if (!case_) throw std::runtime_error(message);
  return case_.get();
}

Block Loaded::whole() const { return {{0, 0}, {(*this)->grid.cells[0], (*this)->grid.cells[1]}}; }

Numbers Loaded::bed(Block block) {
  Numbers values(size_t(block.cells[0]) * block.cells[1]);
  return accept(fields_bed(operator->(), comm_, block, values.data(), &error_)) ? values
                                                                                : Numbers();
}

std::vector<Numbers> Loaded::initial(Block block) {
  const Numbers bottom = bed(block);
  if (!message.empty()) return {};
  struct Rows {
    std::vector<Numbers> fields;
    int width;
  } rows = {{size_t(closure_fields(case_->closure)), Numbers(bottom.size(), NAN)}, block.cells[0]};
  const RowSink sink = [](void *context, int field, int row, const double *values) {
    auto &[fields, width] = *static_cast<Rows *>(context);
    EXPECT_EQ(field == 0, std::isnan(fields[0][row * width])) << "the depth comes first, and once";
    std::copy_n(values, width, &fields.at(field).at(row * width));
  };
  if (!accept(fields_initial(case_.get(), comm_, block, bottom.data(), sink, &rows, &error_)))
    return {};
  return rows.fields;
}

std::string Loaded::refusal() {
  if (case_) initial();
  return message;
}

Loaded CaseTest::load(const std::string &yaml, const Words &options) const {
  return {scratch.write("case.yaml", yaml), options};
}

Loaded CaseTest::load_raster(const std::string &bytes, Words options) const {
  options.insert(options.end(), {"-bed_file", scratch.write("bed.asc", bytes)});
  return load(gridless_case, options);
}

testing::AssertionResult mentions(const std::string &message, const Words &parts) {
  for (const std::string &part : parts)
    if (message.find(part) == std::string::npos)
      return testing::AssertionFailure() << "no '" << part << "' in '" << message << "'";
  return testing::AssertionSuccess();
}

testing::AssertionResult agree_within(const Numbers &a, const Numbers &b, double tolerance) {
  if (a.size() != b.size())
    return testing::AssertionFailure() << a.size() << " values against " << b.size();
  for (size_t k = 0; k < a.size(); k++)
    if (!(std::abs(a[k] - b[k]) <= tolerance) && !(std::isnan(a[k]) && std::isnan(b[k])))
      return testing::AssertionFailure() << "value " << k << ": " << a[k] << " against " << b[k];
  return testing::AssertionSuccess();
}

std::string replaced(std::string text, const std::string &from, const std::string &to) {
  for (size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}

std::string as_utf16(const std::string &ascii, bool big_endian) {
  std::string bytes = big_endian ? "\xFE\xFF" : "\xFF\xFE";
  for (const char c : ascii) bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

Numbers centres(int count, double low, double high) {
  Numbers values(count);
  for (int k = 0; k < count; k++) values[k] = low + (k + 0.5) * ((high - low) / count);
  return values;
}

Numbers sampled(const Numbers &x, const Numbers &y, const Shape &shape) {
  Numbers values(x.size() * y.size());
  for (size_t k = 0; k < values.size(); k++) values[k] = shape(x[k % x.size()], y[k / x.size()]);
  return values;
}

std::string esri_grid(int columns, int rows, double size, const Shape &shape, int per_line) {
  std::string text = "ncols " + std::to_string(columns) + "\nnrows " + std::to_string(rows) +
                     "\nxllcorner 0\nyllcorner 0\ncellsize " + number_text(size).text +
                     "\nNODATA_value -9999\n";
  int count = 0;
  for (const double value :
       sampled(centres(columns, 0, columns * size), centres(rows, rows * size, 0), shape)) {
    text += number_text(std::isnan(value) ? -9999 : value).text;
    text += ++count % (per_line ? per_line : columns) ? ' ' : '\n';
  }
  return text;
}

static void write_dataset(hid_t file, const std::string &name, const std::vector<hsize_t> &shape,
                          const Numbers &values) {
  const hid_t space = H5Screate_simple(int(shape.size()), shape.data(), nullptr);
  const hid_t dataset =
      H5Dcreate2(file, name.c_str(), H5T_IEEE_F64LE, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
  EXPECT_GE(H5Dwrite(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()), 0);
  H5Dclose(dataset);
  H5Sclose(space);
}

void write_hdf5(const std::string &path, const Numbers &x, const Numbers &y,
                const std::map<std::string, Shape> &fields, int format_version) {
  const hid_t file = H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT);
  write_dataset(file, "x", {x.size()}, x);
  write_dataset(file, "y", {y.size()}, y);
  for (const auto &[name, shape] : fields)
    write_dataset(file, name, {y.size(), x.size()}, sampled(x, y, shape));
  H5Fclose(file);
  if (format_version) write_attribute(path, "/", "format_version", {double(format_version)});
}

void write_attribute(const std::string &path, const char *object, const char *name,
                     const Numbers &values) {
  const hsize_t count = values.size();
  const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDWR, H5P_DEFAULT);
  const hid_t space = H5Screate_simple(1, &count, nullptr);
  const hid_t attribute = H5Acreate_by_name(file, object, name, H5T_IEEE_F64LE, space, H5P_DEFAULT,
                                            H5P_DEFAULT, H5P_DEFAULT);
  EXPECT_GE(H5Awrite(attribute, H5T_NATIVE_DOUBLE, values.data()), 0);
  H5Aclose(attribute);
  H5Sclose(space);
  H5Fclose(file);
}

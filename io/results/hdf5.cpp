#include "io/results/hdf5.hpp"

#include <hdf5.h>

#include <algorithm>
#include <cstring>

#include "algorithms/core/names.hpp"

namespace fairgrid::hdf5 {
namespace {

herr_t keep_innermost(unsigned depth, const H5E_error2_t* error, void* cause) {
  if (depth == 0) *static_cast<std::string*>(cause) = error->desc;
  return 0;
}

Handle access_without_locks() {
  // Older libraries know only this way, and newer ones let it overrule the property below.
  ::setenv("HDF5_USE_FILE_LOCKING", "FALSE", 1);
  // HDF5's own clean-up at exit crashes on a file that could not be closed, as on a full disk.
  [[maybe_unused]] static const herr_t prepared =
      (H5dont_atexit(), H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr));
  Handle access(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && H5_VERS_MINOR == 10)
  checked(H5Pset_file_locking(access, false, true));
#endif
  return access;
}

void write_scalar_attribute(const Handle& file, const char* name, hid_t type, const void* value) {
  const Handle space(H5Screate(H5S_SCALAR));
  const Handle attribute(H5Acreate2(file, name, type, space, H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(attribute, type, value));
}

}  // namespace

std::int64_t checked(std::int64_t result) {
  if (result >= 0) return result;
  std::string cause = "an error in HDF5";
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_innermost, &cause);
  // A failed system call comes with its every argument; its errno text says it all.
  constexpr std::string_view lead = "error message = '";
  if (const std::size_t at = cause.find(lead); at != std::string::npos) {
    cause.erase(0, at + lead.size());
    cause.erase(std::min(cause.find('\''), cause.size()));
  }
  throw Error(cause);
}

Handle::~Handle() {
  if (id_ >= 0) H5Idec_ref(id_);
}

void Handle::close() { checked(H5Idec_ref(std::exchange(id_, -1))); }

std::string library() {
  std::array<unsigned, 3> version{};
  H5get_libversion(version.data(), &version[1], &version[2]);
  return "HDF5 " + join(version, ".");
}

Handle create_file(const std::filesystem::path& path) {
  const Handle access = access_without_locks();
  return Handle(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access));
}

Handle create_file_in_memory() {
  static int count = 0;  // Open files must differ in name.
  const Handle access = access_without_locks();
  checked(H5Pset_fapl_core(access, 1 << 20, false));
  const std::string name = "/dev/null/" + std::to_string(++count);
  return Handle(H5Fcreate(name.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access));
}

Handle open_file(const std::filesystem::path& path) {
  const Handle access = access_without_locks();
  return Handle(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access));
}

Handle text_type(std::size_t bytes) {
  Handle type(H5Tcopy(H5T_C_S1));
  checked(H5Tset_size(type, bytes));
  checked(H5Tset_cset(type, H5T_CSET_UTF8));
  checked(H5Tset_strpad(type, H5T_STR_NULLPAD));
  return type;
}

void write_attribute(const Handle& file, const char* name, std::int64_t value) {
  write_scalar_attribute(file, name, H5T_NATIVE_INT64, &value);
}

void write_attribute(const Handle& file, const char* name, const std::string& value) {
  // Variable length, which h5py reads as str.
  const char* text = value.c_str();
  write_scalar_attribute(file, name, text_type(H5T_VARIABLE), &text);
}

std::optional<std::int64_t> read_attribute(const Handle& file, const char* name) {
  if (checked(H5Aexists(file, name)) == 0) return std::nullopt;
  const Handle attribute(H5Aopen(file, name, H5P_DEFAULT));
  std::int64_t value = 0;
  if (H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) != 1 ||
      H5Aread(attribute, H5T_NATIVE_INT64, &value) < 0) {
    return std::nullopt;
  }
  return value;
}

void write_text(const Handle& file, const std::string& name, const std::string& text) {
  const Handle type = text_type(std::max<std::size_t>(text.size(), 1));
  const Handle space(H5Screate(H5S_SCALAR));
  const Handle links(H5Pcreate(H5P_LINK_CREATE));
  checked(H5Pset_create_intermediate_group(links, 1));
  Handle dataset(H5Dcreate2(file, name.c_str(), type, space, links, H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, text.c_str()));
  dataset.close();
}

std::string read_text(const Handle& file, const std::string& name) {
  const Handle dataset(H5Dopen2(file, name.c_str(), H5P_DEFAULT));
  const Handle type(H5Dget_type(dataset));
  hsize_t file_bytes = 0;
  checked(H5Fget_filesize(file, &file_bytes));
  if (H5Tget_class(type) != H5T_STRING || H5Tis_variable_str(type) != 0 ||
      H5Tget_size(type) > file_bytes ||
      H5Sget_simple_extent_npoints(Handle(H5Dget_space(dataset))) != 1) {
    throw Error(name + " is not one text");
  }
  std::string text(H5Tget_size(type), '\0');
  checked(H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, text.data()));
  text.resize(std::strlen(text.c_str()));
  return text;
}

bool has_object(const Handle& file, const std::string& name) {
  return checked(H5Lexists(file, name.c_str(), H5P_DEFAULT)) > 0;
}

}  // namespace fairgrid::hdf5

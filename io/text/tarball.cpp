#include "io/text/tarball.hpp"

#include <archive.h>
#include <archive_entry.h>

#include <fstream>
#include <memory>

#include "algorithms/core/errors.hpp"

namespace fairgrid {
namespace {

/// 1 January 2000. Some tools complain of a time of zero.
constexpr time_t member_date = 946'684'800;

bool copy_into(archive* tar, const std::filesystem::path& source, std::int64_t bytes) {
  std::ifstream stream(source, std::ios::binary);
  std::string block(std::size_t{1} << 18, '\0');
  while (stream.read(block.data(), std::ssize(block)).gcount() > 0) {
    if (archive_write_data(tar, block.data(), stream.gcount()) < 0) return false;
    bytes -= stream.gcount();
  }
  if (bytes != 0) throw InputError(source.string() + " cannot be read, or changed meanwhile");
  return true;
}

}  // namespace

bool write_tarball(const std::filesystem::path& path,
                   const std::map<std::string, TarMember>& members) {
  const std::unique_ptr<archive, decltype(&archive_write_free)> tar(archive_write_new(),
                                                                    archive_write_free);
  archive_write_add_filter_gzip(tar.get());
  archive_write_set_filter_option(tar.get(), "gzip", "timestamp", nullptr);
  archive_write_set_format_gnutar(tar.get());
  if (archive_write_open_filename(tar.get(), path.c_str()) != ARCHIVE_OK) return false;
  std::map<std::filesystem::path, std::string> first_copies;
  for (const auto& [name, member] : members) {
    const std::unique_ptr<archive_entry, decltype(&archive_entry_free)> entry(archive_entry_new(),
                                                                              archive_entry_free);
    const bool is_file = !member.source.empty();
    const std::string& first = first_copies.emplace(member.source, name).first->second;
    const bool is_link = is_file && first != name;
    const std::int64_t bytes = is_link   ? 0
                               : is_file ? static_cast<std::int64_t>(file_size(member.source))
                                         : std::ssize(member.bytes);
    archive_entry_set_pathname(entry.get(), name.c_str());
    archive_entry_set_mode(entry.get(), AE_IFREG | (member.is_executable ? 0755 : 0644));
    archive_entry_set_mtime(entry.get(), member_date, 0);
    archive_entry_set_size(entry.get(), bytes);
    if (is_link) archive_entry_set_hardlink(entry.get(), first.c_str());
    if (archive_write_header(tar.get(), entry.get()) < ARCHIVE_WARN) return false;
    if (is_link) continue;
    if (is_file ? !copy_into(tar.get(), member.source, bytes)
                : archive_write_data(tar.get(), member.bytes.data(), member.bytes.size()) < 0)
      return false;
  }
  return archive_write_close(tar.get()) == ARCHIVE_OK;
}

}  // namespace fairgrid

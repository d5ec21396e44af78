// Expat's stream of events, for workbooks and reports of tests. Names come without their prefixes.
#pragma once

#include <string_view>

#include "io/text/archive.hpp"

namespace fairgrid {

class XmlAttributes {
 public:
  /// Names and values in turn, up to a null pointer.
  explicit XmlAttributes(const char** pairs) : pairs_(pairs) {}

  /// The first value of this name; empty if there is none.
  [[nodiscard]] std::string_view operator[](std::string_view name) const;
  /// Whether the name has this value under any prefix.
  [[nodiscard]] bool holds(std::string_view name, std::string_view value) const;

 private:
  const char** pairs_;
};

/// Any of its functions may throw.
class XmlHandler {
 public:
  virtual ~XmlHandler() = default;
  virtual void open(std::string_view element, const XmlAttributes& attributes) = 0;
  virtual void close(std::string_view /*element*/) {}
  /// One text may come in several pieces.
  virtual void text(std::string_view /*piece*/) {}
};

/// Throws InputError for a part that is missing, is not XML, or declares entities.
void read_xml(ZipArchive& zip, std::string_view member, XmlHandler& handler);
/// The same for a file's text, which is UTF-8 by now, whatever it declares.
void read_xml(const std::string& name, std::string_view text, XmlHandler& handler);

}  // namespace fairgrid

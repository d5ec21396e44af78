#include "io/text/xml.hpp"

#include <expat.h>
#include <fmt/format.h>

#include <exception>
#include <memory>

#include "algorithms/core/errors.hpp"

namespace fairgrid {
namespace {

constexpr int deepest_xml = 256;
/// Expat reads an unfinished tag again with each block, which would take quadratic time.
constexpr std::size_t longest_tag_bytes = 1 << 22;

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

class XmlParser {
 public:
  XmlParser(std::string place, XmlHandler& handler, const char* encoding = nullptr)
      : place_(std::move(place)), handler_(handler) {
    XML_SetEncoding(parser_.get(), encoding);
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), on_open, on_close);
    XML_SetCharacterDataHandler(parser_.get(), on_text);
    XML_SetStartDoctypeDeclHandler(parser_.get(), on_document_type);
  }

  /// An empty block ends the document.
  void feed(std::string_view block) {
    bytes_since_event_ += block.size();
    if (bytes_since_event_ > longest_tag_bytes) fail("a tag is too long");
    const auto status = XML_Parse(parser_.get(), block.data(), static_cast<int>(block.size()),
                                  block.empty() ? 1 : 0);
    if (thrown_) std::rethrow_exception(thrown_);
    if (status != XML_STATUS_OK) fail(XML_ErrorString(XML_GetErrorCode(parser_.get())));
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("{} is damaged: {}", place_, cause));
  }

  /// No exception may pass through Expat, which is C.
  template <class Action>
  static void guarded(void* data, Action action) {
    auto& xml = *static_cast<XmlParser*>(data);
    if (xml.thrown_) return;
    xml.bytes_since_event_ = 0;
    try {
      action(xml);
    } catch (...) {
      xml.thrown_ = std::current_exception();
      XML_StopParser(xml.parser_.get(), XML_FALSE);
    }
  }

  static void on_open(void* data, const char* name, const char** attributes) {
    guarded(data, [&](XmlParser& xml) {
      if (++xml.depth_ > deepest_xml) xml.fail("it is nested too deeply");
      // A reader that knows no extension takes each mc:Fallback, and no mc:Choice.
      const std::string_view element = without_prefix(name);
      if (xml.choice_depth_ == 0 && element == "Choice") xml.choice_depth_ = xml.depth_;
      if (xml.choice_depth_ == 0) xml.handler_.open(element, XmlAttributes(attributes));
    });
  }

  static void on_close(void* data, const char* name) {
    guarded(data, [&](XmlParser& xml) {
      if (xml.choice_depth_ == 0) xml.handler_.close(without_prefix(name));
      if (xml.choice_depth_ == xml.depth_--) xml.choice_depth_ = 0;
    });
  }

  static void on_text(void* data, const char* text, int length) {
    guarded(data, [&](XmlParser& xml) {
      if (xml.choice_depth_ == 0) xml.handler_.text(std::string_view(text, length));
    });
  }

  static void on_document_type(void* data, const char* /*name*/, const char* /*system*/,
                               const char* /*known_as*/, int /*has_subset*/) {
    guarded(data, [](XmlParser& xml) { xml.fail("it declares a document type"); });
  }

  std::string place_;
  XmlHandler& handler_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate(nullptr),
                                                                  XML_ParserFree};
  std::exception_ptr thrown_;
  int depth_ = 0;
  int choice_depth_ = 0;
  std::size_t bytes_since_event_ = 0;
};

}  // namespace

std::string_view XmlAttributes::operator[](std::string_view name) const {
  for (const char** pair = pairs_; *pair != nullptr; pair += 2) {
    if (without_prefix(pair[0]) == name) return pair[1];
  }
  return {};
}

bool XmlAttributes::holds(std::string_view name, std::string_view value) const {
  for (const char** pair = pairs_; *pair != nullptr; pair += 2) {
    if (pair[1] == value && without_prefix(pair[0]) == name) return true;
  }
  return false;
}

void read_xml(ZipArchive& zip, std::string_view member, XmlHandler& handler) {
  XmlParser xml(fmt::format("{}: the workbook's part {}", zip.name(), member), handler);
  zip.read(member, [&](std::string_view block) { xml.feed(block); });
  xml.feed({});
}

void read_xml(const std::string& name, std::string_view text, XmlHandler& handler) {
  constexpr std::size_t piece_bytes = 1 << 18;
  XmlParser xml(name + ": the XML", handler, "UTF-8");
  for (std::size_t at = 0; at < text.size(); at += piece_bytes)
    xml.feed(text.substr(at, piece_bytes));
  xml.feed({});
}

}  // namespace fairgrid

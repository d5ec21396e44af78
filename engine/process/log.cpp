#include <algorithm>

#include "engine/process/clipped_text.hpp"
#include "engine/process/command.hpp"

namespace fairgrid {

bool is_whole(const Log& log) {
  return !ClippedText::is_clipped(log.output) && !ClippedText::is_clipped(log.errors);
}

Log clipped(Log log) {
  for (std::string* stream : {&log.output, &log.errors}) {
    if (stream->size() <= ClippedText::usual_bytes) continue;
    ClippedText text;
    text.append(*stream);
    std::string shorter = text.text();
    stream->swap(shorter);
    log.marks.clear();
  }
  return log;
}

void play_back(const Log& log, double end_seconds, OutputReader& reader) {
  std::vector<LogMark> marks = log.marks;
  marks.push_back({end_seconds, UINT32_MAX, UINT32_MAX});
  const auto play = [](std::string_view stream, std::size_t& done, std::size_t end, auto read) {
    constexpr std::size_t piece = 1 << 16;
    for (end = std::min(end, stream.size()); done < end; done = std::min(done + piece, end))
      read(stream.substr(done, std::min(piece, end - done)));
  };
  std::size_t output_done = 0;
  std::size_t errors_done = 0;
  for (const LogMark& mark : marks) {
    play(log.output, output_done, mark.output_bytes,
         [&](std::string_view bytes) { reader.read(bytes, mark.seconds); });
    play(log.errors, errors_done, mark.error_bytes,
         [&](std::string_view bytes) { reader.read_errors(bytes, mark.seconds); });
  }
}

}  // namespace fairgrid

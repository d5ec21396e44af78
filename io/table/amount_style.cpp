#include "io/table/amount_style.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "algorithms/core/portable_math.hpp"

namespace fairgrid {
namespace {

std::string without_final_zeros(double number, int decimals) {
  std::string text = fmt::format("{:.{}f}", number, decimals);
  if (decimals == 0) return text;
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

/// As many as a double holds of this number, up to `most`.
int sound_decimals(double number, int most) {
  const auto whole_digits = static_cast<int>(fmt::formatted_size("{:.0f}", number));
  return std::clamp(14 - whole_digits, 0, most);
}

std::string clock_text(double seconds, std::string_view style) {
  const std::string text = without_final_zeros(seconds, sound_decimals(seconds, 6));
  const std::size_t point = std::min(text.find('.'), text.size());
  const auto whole = static_cast<std::int64_t>(std::min(std::stod(text.substr(0, point)), 1e18));
  const std::string fraction = text.substr(point);
  if (style == "m:ss" && whole < 3600) {
    return fmt::format("{}:{:02}{}", whole / 60, whole % 60, fraction);
  }
  std::string hours = fmt::format("{}:{:02}", whole / 3600, whole / 60 % 60);
  if (style == "h:mm" && whole % 60 == 0 && fraction.empty()) return hours;
  return fmt::format("{}:{:02}{}", hours, whole % 60, fraction);
}

std::string duration_in_terms(double seconds, const std::vector<UnitTerm>& terms, bool spaced) {
  // Keeps 0.1 + 0.2 from falling just short of a whole unit.
  const double slack = 1e-14 * seconds;
  const int decimals = sound_decimals(seconds / terms.back().unit.size.to_double(), 9);
  std::string text;
  for (const UnitTerm& term : terms) {
    const double size = term.unit.size.to_double();
    const bool last = &term == &terms.back();
    const double count = last ? seconds / size : std::floor((seconds + slack) / size);
    seconds = std::max(0.0, seconds - count * size);
    const std::string number = without_final_zeros(count, decimals);
    if (number == "0" && !(last && text.empty())) continue;
    text += fmt::format("{}{}{}", spaced && !text.empty() ? " " : "", number, term.label);
    if (number == "1" && trimmed(term.label).size() > 2 && text.ends_with('s')) text.pop_back();
  }
  return text;
}

std::string data_text(double bytes, const UnitTerm& sample) {
  const std::string_view label = trimmed(sample.label);
  const bool bare = label.size() == 1 && label != "B";
  const bool binary = bare || label.find('i') != std::string_view::npos;
  const double step = binary ? 1024 : 1000;
  constexpr std::array prefixes{"", "K", "M", "G", "T", "P"};
  std::size_t power = 0;
  for (; bytes >= step && power + 1 < prefixes.size(); ++power) bytes /= step;
  const std::string_view gap = label.size() < sample.label.size() ? " " : "";
  if (power == 0) return fmt::format("{:.0f}{}B", bytes, gap);
  if (bare) return fmt::format("{:.1f}{}{}", bytes, gap, prefixes.at(power));
  const std::string_view ending = !binary ? "B" : label.ends_with('i') ? "i" : "iB";
  return fmt::format("{}{}{}{}", without_final_zeros(bytes, 2), gap, prefixes.at(power), ending);
}

}  // namespace

void StyleSurvey::add(std::string_view text, bool in_hours) {
  const auto colons = std::ranges::count(text, ':');
  if (colons == 1 && clock_.empty()) clock_ = in_hours ? "h:mm" : "m:ss";
  if (colons == 2 || text.starts_with('P')) clock_ = "h:mm:ss";
  has_minute_clock_ = has_minute_clock_ || (colons == 1 && !in_hours);
  if (colons > 0) return;
  const std::vector<UnitTerm> terms = terms_of(text);
  terms_touch_ = terms_touch_ || (terms.size() > 1 && text.find(' ') == std::string_view::npos);
  for (const auto& [number, label, unit] : terms) {
    std::string& known = labels_[unit.size.to_double()];
    // "2 hours" serves better than "1 hour".
    if (known.empty() || (label.starts_with(known) && label.substr(known.size()) == "s")) {
      known = unit.kind == AmountKind::duration ? lower_case(label) : std::string(label);
    }
    bare_prefix_ = bare_prefix_ || (unit.kind == AmountKind::data && trimmed(label).size() == 1 &&
                                    unit.size != Decimal{1, 0});
  }
}

std::string StyleSurvey::style() const {
  if (!clock_.empty()) return std::string(clock_);
  std::string sample;
  for (const auto& [size, label] : labels_) {
    sample += fmt::format("{}1{}", sample.empty() || terms_touch_ ? "" : " ", label);
    const std::vector<UnitTerm> terms = terms_of(sample);
    if (terms.empty() || terms.front().unit.kind != AmountKind::duration) break;
  }
  return sample;
}

std::vector<std::string> StyleSurvey::assumptions() const {
  std::vector<std::string> assumed;
  if (has_minute_clock_ && !labels_.empty()) {
    assumed.emplace_back("a time such as 1:30 is taken for minutes and seconds");
  }
  if (clock_ == "h:mm") {
    assumed.emplace_back("by its heading, a time such as 1:30 is taken for hours and minutes");
  }
  if ((labels_.contains(86400) || labels_.contains(604800)) && labels_.size() > 1) {
    assumed.emplace_back("a day is taken for 24 hours, and a week for 7 days");
  }
  return assumed;
}

std::string styled_amount(double amount, std::string_view style) {
  if (amount < 0) return '-' + styled_amount(-amount, style);
  if (!std::isfinite(amount)) return fmt::format("{}", amount);
  if (style.find(':') != std::string_view::npos) return clock_text(amount, style);
  const std::vector<UnitTerm> terms = terms_of(style);
  if (terms.empty()) return fmt::format("{:.10g}", amount);
  if (terms.front().unit.kind == AmountKind::data) return data_text(amount, terms.front());
  return duration_in_terms(amount, terms, style.find(" 1") != std::string_view::npos);
}

std::string scaled_amount_text(double amount, int decimals, std::string_view style) {
  const double in_units = amount / portable_pow(10, decimals);
  // A quotient, such as a load over a speed, is shown with two more decimals than the file has.
  if (!style.empty())
    return styled_amount(amount < 1 || amount > 1e12
                             ? in_units
                             : std::round(100 * amount) / portable_pow(10, decimals + 2),
                         style);
  if (amount != std::floor(amount)) return fmt::format("{:.7g}", in_units);
  std::string digits = fmt::format("{:0{}.0f}", amount, decimals + (amount < 0 ? 2 : 1));
  return decimals == 0 ? digits : digits.insert(digits.size() - decimals, ".");
}

std::string_view base_unit(std::string_view style) {
  if (style.empty()) return "";
  const std::vector<UnitTerm> terms = terms_of(style);
  if (terms.empty() || terms.front().unit.kind == AmountKind::duration) return "seconds";
  return terms.front().unit.kind == AmountKind::data ? "bytes" : "";
}

}  // namespace fairgrid

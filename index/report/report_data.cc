#include "index/report/report_data.h"

#include <map>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "index/text/json.h"
#include "index/text/utf8.h"

namespace reprise {
namespace {

constexpr size_t kShownMetadataBytes = 200;
constexpr size_t kShownMetadataValues = 8;

// Puts a comma before any element but the first.
std::string& NextElement(std::string& json) {
  if (!json.empty() && json.back() != '[' && json.back() != '{') json += ',';
  return json;
}

// Without a "<", no text can end the script element or open a comment in it.
void AppendInertString(std::string_view text, std::string& json) {
  std::string plain;
  AppendJsonString(text, plain);
  json += absl::StrReplaceAll(plain, {{"<", "\\u003c"}, {">", "\\u003e"}, {"&", "\\u0026"}});
}

void AppendRanges(const char* name, const google::protobuf::RepeatedPtrField<v1::Range>& ranges,
                  std::string& json) {
  absl::StrAppend(&json, ",\"", name, "\":[");
  for (const v1::Range& range : ranges) {
    absl::StrAppend(&NextElement(json), "[", range.start(), ",", range.end(), "]");
  }
  json += ']';
}

// Rising offsets as their differences, which take a third of the room.
void AppendSteps(const char* name, const google::protobuf::RepeatedField<uint32_t>& offsets,
                 std::string& json) {
  absl::StrAppend(&json, ",\"", name, "\":[");
  int64_t last = 0;
  for (const int64_t offset : offsets) {
    absl::StrAppend(&NextElement(json), offset - last);
    last = offset;
  }
  json += ']';
}

void AppendQuery(const v1::CheckPlagiarismResponse& result, std::string& json) {
  const v1::Detail& detail = result.detail();
  json += "\"id\":";
  AppendInertString(result.query(), json);
  json += ",\"text\":";
  AppendInertString(detail.text(), json);
  AppendSteps("wordSteps", detail.word_starts(), json);
  AppendSteps("pageSteps", detail.layout().page_starts(), json);
  AppendRanges("quotations", detail.quotations(), json);
  AppendRanges("bibliography", detail.bibliography(), json);
  json += ",\"excluded\":[";
  for (const v1::ExcludedRange& range : result.excluded_ranges()) {
    absl::StrAppend(&NextElement(json), "[", range.start(), ",", range.end(), ",", range.reason(),
                    "]");
  }
  json += "],\"flags\":[";
  for (const v1::Disguise& flag : result.flags()) {
    absl::StrAppend(&NextElement(json), "[", flag.start(), ",", flag.end(), ",", flag.kind(), ",",
                    flag.words(), "]");
  }
  absl::StrAppend(&json, "],\"truncated\":", result.truncated() ? 1 : 0);
}

}  // namespace

void ReportData::Add(const v1::CheckPlagiarismResponse& result, bool namesake) {
  const v1::Exclusions& exclusions = result.detail().exclusions();
  switches_ =
      absl::StrFormat(R"({"quotations":%d,"bibliography":%d,"minWords":%d})",
                      exclusions.quotations(), exclusions.bibliography(), exclusions.min_words());
  NextElement(documents_) += '{';
  AppendQuery(result, documents_);
  absl::StrAppend(&documents_, ",\"namesake\":", namesake ? 1 : 0, ",\"sources\":[");
  for (const v1::Source& source : result.sources()) AddSource(source);
  for (const v1::Source& source : result.excluded_sources()) AddSource(source);
  documents_ += "],\"unlisted\":[";
  AddPassages(result.detail().unlisted_passages());
  documents_ += "]}";
}

void ReportData::AddSkipped(std::string_view message) {
  AppendInertString(RepairUtf8(message), NextElement(skipped_));
}

void ReportData::AppendTo(std::string_view against, std::string& html) const {
  html += "{\"against\":";
  AppendInertString(RepairUtf8(against), html);
  absl::StrAppend(&html, ",\"switches\":", switches_, ",\"skipped\":[", skipped_,
                  "],\"documents\":[", documents_, "],\"excerpts\":[", excerpts_, "]}");
}

void ReportData::AddSource(const v1::Source& source) {
  NextElement(documents_) += "{\"id\":";
  AppendInertString(source.id(), documents_);
  if (source.reason() == v1::EXCLUSION_REASON_SOURCE) documents_ += ",\"off\":1";
  if (!source.metadata().empty()) {
    documents_ += ",\"metadata\":[";
    size_t shown = 0;
    for (const auto& [key, value] :
         std::map<std::string, std::string>(source.metadata().begin(), source.metadata().end())) {
      if (++shown > kShownMetadataValues) break;
      AppendInertString(TruncateUtf8(absl::StrCat(key, ": ", value), kShownMetadataBytes),
                        NextElement(documents_));
    }
    documents_ += ']';
  }
  documents_ += ",\"passages\":[";
  AddPassages(source.passages());
  AddPassages(source.excluded_passages());
  documents_ += "]}";
}

void ReportData::AddPassages(const google::protobuf::RepeatedPtrField<v1::Passage>& passages) {
  for (const v1::Passage& passage : passages) {
    // Scores decide the order of matches, so they must read back as the very same numbers.
    std::string score;
    AppendJsonNumber(passage.score(), score);
    absl::StrAppendFormat(&NextElement(documents_), "[%d,%d,%d,%d,%s,%d,%d,%d]", passage.match(),
                          passage.query_start(), passage.query_end(), passage.source_start(), score,
                          passage.kind() == v1::Passage::KIND_IDENTICAL, passage.source_page(),
                          ExcerptNumber(passage.source_text()));
  }
}

size_t ReportData::ExcerptNumber(const v1::Excerpt& excerpt) {
  std::string json = "[";
  for (const std::string* part : {&excerpt.before(), &excerpt.text(), &excerpt.after()}) {
    AppendInertString(*part, NextElement(json));
  }
  json += excerpt.cut() ? ",1]" : "]";
  const auto [entry, is_new] = excerpt_numbers_.emplace(std::move(json), excerpt_numbers_.size());
  if (is_new) NextElement(excerpts_) += entry->first;
  return entry->second;
}

}  // namespace reprise

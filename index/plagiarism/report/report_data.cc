#include "index/plagiarism/report/report_data.h"

#include <map>

#include "absl/strings/str_cat.h"
#include "index/base/utf8.h"

namespace reprise::plagiarism::report {
namespace {

constexpr size_t kShownMetadataBytes = 200;
constexpr size_t kShownMetadataValues = 8;

void WriteRanges(const google::protobuf::RepeatedPtrField<v1::Range>& ranges,
                 base::JsonWriter& json) {
  json.BeginArray();
  for (const v1::Range& range : ranges) json.Array(range.start(), range.end());
  json.EndArray();
}

// Rising offsets as their differences, which take a third of the room.
void WriteSteps(const google::protobuf::RepeatedField<uint32_t>& offsets, base::JsonWriter& json) {
  json.BeginArray();
  int64_t last = 0;
  for (const int64_t offset : offsets) {
    json.Value(offset - last);
    last = offset;
  }
  json.EndArray();
}

// Each run as its start, counted from the end of the one before or the start of the passage, and
// its length.
void WriteRuns(const v1::Passage& passage, base::JsonWriter& json) {
  json.BeginArray();
  int64_t last = passage.query_start();
  for (const v1::Range& run : passage.verbatim_runs()) {
    json.Value(run.start() - last).Value(run.end() - run.start());
    last = run.end();
  }
  json.EndArray();
}

// Whether `source` is another file of the query's writer, or the query's own under another path.
bool IsOwnWork(const v1::Source& source, const v1::CheckPlagiarismResponse& result) {
  return source.reason() == v1::EXCLUSION_REASON_OWN_WORK ||
         (source.has_submission() &&
          source.submission() == (result.has_submission() ? result.submission() : result.query()));
}

void WriteQuery(const v1::CheckPlagiarismResponse& result, base::JsonWriter& json) {
  const v1::Detail& detail = result.detail();
  json.Field("id", result.query()).Field("text", detail.text());
  if (result.has_submission()) json.Field("submission", result.submission());
  json.Key("rule").Array(detail.ngram(), detail.window(), detail.lead());
  WriteSteps(detail.word_starts(), json.Key("wordSteps"));
  WriteSteps(detail.layout().page_starts(), json.Key("pageSteps"));
  WriteRanges(detail.quotations(), json.Key("quotations"));
  WriteRanges(detail.bibliography(), json.Key("bibliography"));
  if (result.ocr_words() > 0) json.Field("ocrWords", result.ocr_words());
  json.Key("excluded").BeginArray();
  for (const v1::ExcludedRange& range : result.excluded_ranges()) {
    json.Array(range.start(), range.end(), int{range.reason()});
  }
  json.EndArray().Key("flags").BeginArray();
  for (const v1::Disguise& flag : result.flags()) {
    json.Array(flag.start(), flag.end(), int{flag.kind()}, flag.words());
  }
  json.EndArray().Key("warnings").BeginArray();
  for (const std::string& warning : result.warnings()) json.Value(warning);
  json.EndArray().Field("truncated", int{result.truncated()});
  json.Field("incomplete", int{result.incomplete()});
}

}  // namespace

void ReportData::Add(const v1::CheckPlagiarismResponse& result, bool namesake) {
  switches_ = result.detail().exclusions();
  base::JsonWriter& json = documents_json_.BeginObject();
  WriteQuery(result, json);
  json.Field("namesake", int{namesake}).Key("sources").BeginArray();
  each_other_ |= result.namesake() && !namesake;
  for (const auto* sources : {&result.sources(), &result.excluded_sources()}) {
    for (const v1::Source& source : *sources) {
      each_other_ |= source.has_submission();
      if (!IsOwnWork(source, result)) AddSource(source);
    }
  }
  json.EndArray().Key("unlisted").BeginArray();
  AddPassages(result.detail().unlisted_passages());
  json.EndArray().EndObject();
}

void ReportData::AddSkipped(const Complaint& complaint) {
  skipped_json_.Value(complaint.Message());
  skipped_names_json_.Value(complaint.name);
}

void ReportData::AddWarning(std::string_view warning) { warnings_json_.Value(warning); }

void ReportData::AppendTo(std::string_view against, const ProgramData& programs,
                          std::string& html) const {
  base::JsonWriter json(html, kStyle);
  json.BeginObject().Field("against", against).Key("switches").BeginObject();
  json.Field("quotations", int{switches_.quotations()});
  json.Field("bibliography", int{switches_.bibliography()});
  json.Field("minWords", switches_.min_words()).EndObject();
  json.Field("eachOther", int{each_other_});
  json.Key("warnings").BeginArray().Raw(warnings_).EndArray();
  json.Key("skipped").BeginArray().Raw(skipped_).EndArray();
  json.Key("skippedNames").BeginArray().Raw(skipped_names_).EndArray();
  if (!programs.empty()) programs.Write(json.Key("programs"));
  json.Key("documents").BeginArray().Raw(documents_).EndArray();
  json.Key("excerpts").BeginArray().Raw(excerpts_).EndArray().EndObject();
}

void ReportData::AddSource(const v1::Source& source) {
  base::JsonWriter& json = documents_json_.BeginObject().Field("id", source.id());
  if (source.reason() == v1::EXCLUSION_REASON_SOURCE) json.Field("off", 1);
  if (source.has_submission()) json.Field("submission", source.submission());
  if (!source.metadata().empty()) {
    json.Key("metadata").BeginArray();
    size_t shown = 0;
    for (const auto& [key, value] :
         std::map<std::string, std::string>(source.metadata().begin(), source.metadata().end())) {
      if (++shown > kShownMetadataValues) break;
      json.Value(base::TruncateUtf8(absl::StrCat(key, ": ", value), kShownMetadataBytes));
    }
    json.EndArray();
  }
  json.Key("passages").BeginArray();
  AddPassages(source.passages());
  AddPassages(source.excluded_passages());
  json.EndArray().EndObject();
}

void ReportData::AddPassages(const google::protobuf::RepeatedPtrField<v1::Passage>& passages) {
  for (const v1::Passage& passage : passages) {
    // The bits are those of Trait in assets/data.js.
    const int traits = (passage.kind() == v1::Passage::KIND_IDENTICAL ? 1 : 0) |
                       (passage.loose() ? 2 : 0) | (passage.classmate() ? 4 : 0) |
                       (passage.query_ocr() ? 8 : 0) | (passage.source_ocr() ? 16 : 0);
    base::JsonWriter& json = documents_json_.BeginArray();
    json.Value(passage.match()).Value(passage.query_start()).Value(passage.query_end());
    json.Value(passage.source_start()).Value(passage.score()).Value(traits);
    json.Value(passage.source_page()).Value(ExcerptNumber(passage.source_text()));
    WriteRuns(passage, json);
    json.EndArray();
  }
}

size_t ReportData::ExcerptNumber(const v1::Excerpt& excerpt) {
  std::string text;
  base::JsonWriter json(text, kStyle);
  json.BeginArray().Value(excerpt.before()).Value(excerpt.text()).Value(excerpt.after());
  if (excerpt.cut()) json.Value(1);
  json.EndArray();
  const auto [entry, is_new] = excerpt_numbers_.emplace(std::move(text), excerpt_numbers_.size());
  if (is_new) excerpts_json_.Raw(entry->first);
  return entry->second;
}

}  // namespace reprise::plagiarism::report

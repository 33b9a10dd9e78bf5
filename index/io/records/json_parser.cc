#include <simdjson.h>

#include <algorithm>
#include <optional>
#include <span>

#include "index/base/ascii.h"
#include "index/base/quote.h"
#include "index/base/utf8.h"
#include "index/io/encoding/encoding.h"
#include "index/io/records/json_lines.h"
#include "index/io/records/json_syntax.h"
#include "index/io/records/json_text.h"

namespace reprise::io::records {
namespace {

namespace dom = simdjson::dom;

size_t CountFields(dom::object object, std::string_view name) {
  size_t count = 0;
  for (const auto field : object) count += field.key == name ? 1 : 0;
  return count;
}

std::string MetadataText(dom::element value) {
  if (value.is_string()) return std::string(value.get_string().value_unsafe());
  return value.is_number() ? NumberText(value) : simdjson::minify(value);
}

// A layout as `reprise export` writes it, if it is one and fits the text.
std::optional<Layout> ParseLayout(dom::element value, std::string_view text) {
  const uint64_t length = base::CountCodePoints(text);
  dom::object object;
  if (value.get(object) != 0) return std::nullopt;
  Layout layout;
  for (const auto [key, list] : object) {
    dom::array items;
    std::vector<Layout::Range>* ranges = key == "hidden"       ? &layout.hidden
                                         : key == "quotations" ? &layout.quotations
                                         : key == "harmless"   ? &layout.harmless
                                         : key == "ocr"        ? &layout.ocr
                                                               : nullptr;
    if ((ranges == nullptr && key != "page_starts") || list.get(items) != 0) return std::nullopt;
    uint64_t last = 0;
    bool fits = true;
    const auto next = [&](const simdjson::simdjson_result<dom::element>& number) {
      const uint64_t before = last;
      fits = fits && number.get(last) == 0 && last >= before && last <= length;
      return static_cast<uint32_t>(last);
    };
    for (dom::element item : items) {
      if (ranges != nullptr) {
        ranges->push_back({.start = next(item["start"]), .end = next(item["end"])});
      } else {
        layout.page_starts.push_back(next(dom::element(item)));
      }
    }
    if (!fits) return std::nullopt;
  }
  return layout;
}

absl::Status SyntaxError(simdjson::error_code error) {
  const char* cause = "a bracket, comma, colon or value is wrong or missing";
  if (error == simdjson::UNCLOSED_STRING) cause = "a string is not closed";
  if (error == simdjson::STRING_ERROR) cause = "a string has a bad escape";
  if (error == simdjson::NUMBER_ERROR) cause = "a number is malformed";
  if (error == simdjson::DEPTH_ERROR) cause = "it is nested more than 1024 deep";
  return absl::InvalidArgumentError(absl::StrCat("not valid JSON: ", cause, "; fix the record"));
}

}  // namespace

class RecordParser::Impl {
 public:
  Impl(const ReadOptions& options, bool with_metadata)
      : options_(options),
        with_metadata_(with_metadata),
        plain_lines_(ReadsLines(options)),
        one_text_field_(options.has_one_plain_text_field()) {}

  void Start(const JsonBlock& block) {
    block_ = &block;
    rest_ = block.lines();
    error_ = block.error;
    record_.line = block.first_line - 1;
    encoding_.reset();
    if (!block.decoded && !options_.encoding.empty()) {
      encoding_ = encoding::DetectEncoding("", options_.encoding);
    }
    decode_all_ = encoding_ && !encoding_->is_utf8();
    if (parser_.capacity() > kKeptCapacity) parser_ = dom::parser();
  }

  const Record* Next() {
    record_.warning.clear();
    record_.metadata.clear();
    record_.layout = {};
    while (!rest_.empty()) {
      const size_t end = rest_.find(block_->line_end);
      record_.raw = rest_.substr(0, end == std::string_view::npos ? end : end + 1);
      rest_.remove_prefix(record_.raw.size());
      ++record_.line;
      record_.recoded = false;
      if (plain_lines_) {
        if (TakeLine()) return &record_;
        continue;
      }
      dom::element root;
      const simdjson::error_code error = Parse(root);
      if (error == simdjson::EMPTY && HasZeroedBlock(record_.raw)) {
        record_.warning.clear();
        record_.status = absl::InvalidArgumentError(ZeroedBlockRemark(Place()));
        return &record_;
      }
      if (error == simdjson::EMPTY) continue;
      record_.status = error == simdjson::SUCCESS ? TakeFields(root) : SyntaxError(error);
      if (!record_.status.ok()) record_.status = base::At(Place(), record_.status);
      return &record_;
    }
    if (error_.ok()) return nullptr;
    record_ = {.status = std::exchange(error_, absl::OkStatus()), .line = record_.line + 1};
    return &record_;
  }

  bool at_end() const { return rest_.empty() && error_.ok(); }

 private:
  static constexpr size_t kKeptCapacity = 16 << 20;

  std::string Place() const { return PlaceOf(block_->name, record_.line); }

  simdjson::error_code Parse(dom::element& root) {
    const std::string_view raw = record_.raw;
    if (!decode_all_ && parser_.parse(raw.data(), raw.size(), false).get(root) == 0) {
      return simdjson::SUCCESS;
    }
    const bool as_it_is = !decode_all_ && simdjson::validate_utf8(raw);
    const std::string relaxed = RelaxJson(as_it_is ? std::string(raw) : DecodeLine());
    if (HasZeroedBlock(raw)) record_.warning = ZeroedBlockRemark(Place());
    return parser_.parse(relaxed).get(root);
  }

  std::string DecodeLine() {
    record_.recoded = true;
    if (!encoding_) {
      // One line is too little to tell an encoding by.
      encoding_ =
          block_->decoded ? encoding::Encoding{} : encoding::DetectEncoding(block_->lines(), "");
    }
    if (encoding_->is_wide()) encoding_ = encoding::Encoding{};
    // A guess is told once for each file, and a bad byte each time.
    if (encoding_->is_utf8() || (encoding_->guessed && warned_of_ != block_->name)) {
      record_.warning = absl::StrCat(Place(), ": ", encoding::EncodingRemark(*encoding_));
      warned_of_ = block_->name;
    }
    return encoding::Decode(record_.raw, encoding_->name);
  }

  // For lines of plain text. Returns false for a blank one.
  bool TakeLine() {
    std::string_view text = record_.raw;
    if (base::TrimStart(text).empty()) return false;
    if (decode_all_ || !simdjson::validate_utf8(text)) text = decoded_line_ = DecodeLine();
    if (text.ends_with('\n')) text.remove_suffix(1);
    if (text.ends_with('\r')) text.remove_suffix(1);
    record_.text = text;
    record_.id = made_id_ = Place();
    if (HasZeroedBlock(text)) {
      record_.warning = ZeroedBlockRemark(Place());
    } else if (record_.line == 1 && text.starts_with("{\"") && text.ends_with('}')) {
      record_.warning =
          Place() + ": this looks like JSON, but --input-format lines reads it as text";
    }
    record_.status = text.size() > base::kMaxTextBytes
                         ? base::At(Place(), stream::TooLarge("the text", base::kMaxTextBytes))
                         : absl::OkStatus();
    return true;
  }

  // Sets the text, and returns the keys of the fields that it came from.
  absl::StatusOr<std::span<const std::string_view>> TakeText(dom::object object) {
    if (one_text_field_) {
      const std::optional<JsonField> text = FindField(object, options_.text_field);
      if (!text) return MissingTextField(options_.text_field, object);
      if (text->value.get(record_.text) != 0) {
        return WrongKind(options_.text_field, text->value, "a string");
      }
      text_key_ = text->key;
      return std::span<const std::string_view>(&text_key_, 1);
    }
    joined_.Clear();
    RETURN_IF_ERROR(joined_.Add(object, options_.text_field));
    for (const std::string& field : options_.more_text_fields) {
      RETURN_IF_ERROR(joined_.Add(object, field));
    }
    record_.text = joined_.text();
    return std::span(joined_.keys());
  }

  absl::Status TakeFields(dom::element root) {
    dom::object object;
    if (root.get(object) != 0) {
      return absl::InvalidArgumentError(absl::StrCat("the record is ", KindOf(root),
                                                     ", not an object with a field ",
                                                     base::Quoted(options_.text_field)));
    }
    ASSIGN_OR_RETURN(const std::span<const std::string_view> text_keys, TakeText(object));
    if (record_.text.size() > base::kMaxTextBytes) {
      return stream::TooLarge("the text", base::kMaxTextBytes);
    }
    const std::optional<JsonField> id = FindField(object, options_.id_field);
    RETURN_IF_ERROR(TakeId(id));
    if (!id && record_.line == 1 && record_.warning.empty()) {
      record_.warning = MissingIdRemark(options_.id_field, Place());
    }
    for (const std::string_view key : text_keys) {
      if (key.empty() || CountFields(object, key) < 2) continue;
      record_.warning = absl::StrCat(
          Place(), ": the field ", base::Quoted(key),
          " is there more than once, and only the first is read; were two records joined?");
    }
    if (!with_metadata_) return absl::OkStatus();
    for (const auto [key, value] : object) {
      if (std::ranges::count(text_keys, key) > 0 || (id && key == id->key)) continue;
      TakeOtherField(key, value);
    }
    return absl::OkStatus();
  }

  // "metadata" and "layout" are read back as `reprise export` writes them.
  void TakeOtherField(std::string_view key, dom::element value) {
    if (dom::object members; key == "metadata" && value.get(members) == 0) {
      for (const auto [name, member] : members) {
        if (!member.is_null()) record_.metadata.emplace(name, MetadataText(member));
      }
    } else if (auto layout = key == "layout" ? ParseLayout(value, record_.text) : std::nullopt) {
      record_.layout = *std::move(layout);
    } else if (!value.is_null()) {
      record_.metadata.insert_or_assign(std::string(key), MetadataText(value));
    }
  }

  absl::Status TakeId(const std::optional<JsonField>& id) {
    if (id && id->value.get(record_.id) == 0 && !record_.id.empty()) return absl::OkStatus();
    if (!id || id->value.is_null() || id->value.is_string()) {
      made_id_ = Place();
    } else if (id->value.is_number()) {
      made_id_ = NumberText(id->value);
    } else {
      return WrongKind(options_.id_field, id->value, "a string or a number");
    }
    record_.id = made_id_;
    return absl::OkStatus();
  }

  ReadOptions options_;
  bool with_metadata_;
  bool plain_lines_;
  bool one_text_field_;
  dom::parser parser_;
  const JsonBlock* block_ = nullptr;
  std::string_view rest_;
  absl::Status error_;
  std::optional<encoding::Encoding> encoding_;  // Of the block; found when a line is not UTF-8.
  bool decode_all_ = false;
  std::string warned_of_;
  std::string made_id_;
  std::string decoded_line_;
  std::string_view text_key_;
  JoinedText joined_;
  Record record_;
};

RecordParser::RecordParser(const ReadOptions& options, bool with_metadata)
    : impl_(std::make_unique<Impl>(options, with_metadata)) {}
RecordParser::RecordParser(RecordParser&&) noexcept = default;
RecordParser& RecordParser::operator=(RecordParser&&) noexcept = default;
RecordParser::~RecordParser() = default;

void RecordParser::Start(const JsonBlock& block) { impl_->Start(block); }
bool RecordParser::at_end() const { return impl_->at_end(); }
const Record* RecordParser::Next() { return impl_->Next(); }

}  // namespace reprise::io::records

#include "services/json.h"

#include <charconv>
#include <cmath>
#include <map>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "index/text/utf8.h"

namespace reprise {
namespace {

using Field = google::protobuf::FieldDescriptor;
using AnyMessage = google::protobuf::Message;

void AppendMessage(const AnyMessage& message, std::string& json);

// The shortest digits that read back as the same number.
void AppendDouble(double number, std::string& json) {
  if (!std::isfinite(number)) {
    json += "null";
    return;
  }
  char digits[32];
  const std::string_view text(digits, std::to_chars(digits, digits + sizeof(digits), number).ptr);
  json += text;
  if (text.find_first_of(".e") == std::string_view::npos) json += ".0";
}

// Element `index` of a repeated field, or the value of a single one.
void AppendValue(const AnyMessage& message, const Field* field, int index, std::string& json) {
  const google::protobuf::Reflection& fields = *message.GetReflection();
#define REPRISE_GET(Type)                                                 \
  (field->is_repeated() ? fields.GetRepeated##Type(message, field, index) \
                        : fields.Get##Type(message, field))
  switch (field->cpp_type()) {
    case Field::CPPTYPE_INT32:
      return absl::StrAppend(&json, REPRISE_GET(Int32));
    case Field::CPPTYPE_INT64:
      return absl::StrAppend(&json, REPRISE_GET(Int64));
    case Field::CPPTYPE_UINT32:
      return absl::StrAppend(&json, REPRISE_GET(UInt32));
    case Field::CPPTYPE_UINT64:
      return absl::StrAppend(&json, REPRISE_GET(UInt64));
    case Field::CPPTYPE_FLOAT:
      return AppendDouble(REPRISE_GET(Float), json);
    case Field::CPPTYPE_DOUBLE:
      return AppendDouble(REPRISE_GET(Double), json);
    case Field::CPPTYPE_BOOL:
      return absl::StrAppend(&json, REPRISE_GET(Bool) ? "true" : "false");
    case Field::CPPTYPE_ENUM:
      return AppendJsonString(JsonEnumName(*REPRISE_GET(Enum)), json);
    case Field::CPPTYPE_MESSAGE:
      return AppendMessage(REPRISE_GET(Message), json);
    case Field::CPPTYPE_STRING:
      return AppendJsonString(field->type() == Field::TYPE_BYTES
                                  ? absl::Base64Escape(REPRISE_GET(String))
                                  : REPRISE_GET(String),
                              json);
  }
#undef REPRISE_GET
}

// The keys are strings. They are sorted, as Protobuf's order differs from run to run.
void AppendMap(const AnyMessage& message, const Field* field, std::string& json) {
  const google::protobuf::Reflection& fields = *message.GetReflection();
  std::map<std::string, const AnyMessage*> entries;
  for (int i = 0; i < fields.FieldSize(message, field); ++i) {
    const AnyMessage& entry = fields.GetRepeatedMessage(message, field, i);
    entries[entry.GetReflection()->GetString(entry, field->message_type()->map_key())] = &entry;
  }
  json += '{';
  for (const auto& [key, entry] : entries) {
    if (json.back() != '{') json += ", ";
    AppendJsonString(key, json);
    json += ": ";
    AppendValue(*entry, field->message_type()->map_value(), 0, json);
  }
  json += '}';
}

void AppendMessage(const AnyMessage& message, std::string& json) {
  const google::protobuf::Reflection& fields = *message.GetReflection();
  json += '{';
  for (int i = 0; i < message.GetDescriptor()->field_count(); ++i) {
    const Field* field = message.GetDescriptor()->field(i);
    if (field->has_presence() && !fields.HasField(message, field)) continue;
    absl::StrAppend(&json, json.back() == '{' ? "\"" : ", \"", field->name(), "\": ");
    if (field->is_map()) {
      AppendMap(message, field, json);
    } else if (field->is_repeated()) {
      json += '[';
      for (int index = 0; index < fields.FieldSize(message, field); ++index) {
        if (index > 0) json += ", ";
        AppendValue(message, field, index, json);
      }
      json += ']';
    } else {
      AppendValue(message, field, 0, json);
    }
  }
  json += '}';
}

}  // namespace

std::string ToJson(const google::protobuf::Message& message) {
  std::string json;
  AppendMessage(message, json);
  return json;
}

void AppendJsonString(std::string_view text, std::string& json) {
  json += '"';
  size_t copied = 0;
  for (size_t at = 0; at < text.size();) {
    const size_t start = at;
    const char32_t c = NextCodePoint(text, at);
    // U+2028 and U+2029 end a line for some readers of JSON Lines.
    const bool escaped = c < 0x20 || c == '"' || c == '\\' || (c >= 0x7F && c <= 0x9F) ||
                         c == 0x2028 || c == 0x2029 || c == kReplacementCharacter;
    if (!escaped) continue;
    json += text.substr(copied, start - copied);
    copied = at;
    if (const size_t letter = std::u32string_view(U"\"\\\n\r\t").find(c);
        letter != std::string::npos) {
      json += {'\\', "\"\\nrt"[letter]};
    } else {
      absl::StrAppendFormat(&json, "\\u%04x", static_cast<uint32_t>(c));
    }
  }
  json += text.substr(copied);
  json += '"';
}

std::string JsonEnumName(const google::protobuf::EnumValueDescriptor& value) {
  // Every enum starts with PREFIX_UNSPECIFIED.
  const size_t prefix = value.type()->value(0)->name().rfind('_') + 1;
  return absl::AsciiStrToLower(value.name().substr(std::min(prefix, value.name().size())));
}

}  // namespace reprise

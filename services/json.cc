#include "services/json.h"

#include <map>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"

namespace reprise {
namespace {

using Field = google::protobuf::FieldDescriptor;
using AnyMessage = google::protobuf::Message;

void AppendMessage(const AnyMessage& message, std::string& json);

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
      return AppendJsonNumber(REPRISE_GET(Float), json);
    case Field::CPPTYPE_DOUBLE:
      return AppendJsonNumber(REPRISE_GET(Double), json);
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

std::string JsonEnumName(const google::protobuf::EnumValueDescriptor& value) {
  // Every enum starts with PREFIX_UNSPECIFIED.
  const size_t prefix = value.type()->value(0)->name().rfind('_') + 1;
  return absl::AsciiStrToLower(value.name().substr(std::min(prefix, value.name().size())));
}

}  // namespace reprise

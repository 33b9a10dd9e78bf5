#include "index/io/markup/mime.h"

#include <dlfcn.h>
#include <gmime/gmime.h>

#include <memory>

#include "index/base/ascii.h"
#include "index/base/utf8.h"

namespace reprise::io::markup {
namespace {

void* Library() {
  static void* const library = dlopen("libgmime-3.0.so.0", RTLD_NOW | RTLD_LOCAL);
  return library;
}

// A function of GMime, or of the GLib that it loads, with the type that its header declares.
#define GMIME(function)                                                       \
  ([] {                                                                       \
    static const auto found =                                                 \
        reinterpret_cast<decltype(&(function))>(dlsym(Library(), #function)); \
    return found;                                                             \
  }())

template <typename Object>
auto Owned(Object* object) {
  return std::unique_ptr<Object, void (*)(void*)>(object, GMIME(g_object_unref));
}

// `object` as one of its subclasses, or null if it is not of that `type`.
template <typename Class>
Class* As(GMimeObject* object, GType type) {
  const bool fits =
      GMIME(g_type_check_instance_is_a)(reinterpret_cast<GTypeInstance*>(object), type) != 0;
  return fits ? reinterpret_cast<Class*>(object) : nullptr;
}

std::string_view OrEmpty(const char* text) { return text == nullptr ? "" : text; }

std::string ContentOf(GMimePart* part) {
  GMimeDataWrapper* content = GMIME(g_mime_part_get_content)(part);
  if (content == nullptr) return "";
  const auto stream = Owned(GMIME(g_mime_stream_mem_new)());
  GMIME(g_mime_data_wrapper_write_to_stream)(content, stream.get());
  const GByteArray* bytes =
      GMIME(g_mime_stream_mem_get_byte_array)(reinterpret_cast<GMimeStreamMem*>(stream.get()));
  return bytes->len == 0 ? "" : std::string(reinterpret_cast<const char*>(bytes->data), bytes->len);
}

absl::Status ReadMimeObject(GMimeObject* object, int depth, MimePart& part);

absl::Status ReadMessage(GMimeMessage* message, int depth, MimePart& part) {
  part.type = "message/rfc822";
  if (message == nullptr) return absl::OkStatus();
  part.name = base::RepairUtf8(OrEmpty(GMIME(g_mime_message_get_subject)(message)));
  GMimeObject* body = GMIME(g_mime_message_get_mime_part)(message);
  return body == nullptr ? absl::OkStatus()
                         : ReadMimeObject(body, depth + 1, part.parts.emplace_back());
}

absl::Status ReadMimeObject(GMimeObject* object, int depth, MimePart& part) {
  constexpr int kDeepestPart = 100;
  if (depth > kDeepestPart) {
    return absl::InvalidArgumentError(absl::StrCat("its parts are nested deeper than the limit of ",
                                                   kDeepestPart, "; save the attachments"));
  }
  if (auto* inner = As<GMimeMessagePart>(object, GMIME(g_mime_message_part_get_type)())) {
    return ReadMessage(GMIME(g_mime_message_part_get_message)(inner), depth, part);
  }
  const auto parameter = [&](const char* name) {
    return base::LowerAscii(OrEmpty(GMIME(g_mime_object_get_content_type_parameter)(object, name)));
  };
  GMimeContentType* type = GMIME(g_mime_object_get_content_type)(object);
  part.type = base::LowerAscii(
      absl::StrCat(base::Absl(OrEmpty(GMIME(g_mime_content_type_get_media_type)(type))), "/",
                   base::Absl(OrEmpty(GMIME(g_mime_content_type_get_media_subtype)(type)))));
  part.of_web_page = GMIME(g_mime_object_get_header)(object, "Content-Location") != nullptr;
  if (auto* multipart = As<GMimeMultipart>(object, GMIME(g_mime_multipart_get_type)())) {
    part.content =
        absl::StrCat(base::Absl(OrEmpty(GMIME(g_mime_multipart_get_prologue)(multipart))), "\n",
                     base::Absl(OrEmpty(GMIME(g_mime_multipart_get_epilogue)(multipart))));
    part.parts.resize(GMIME(g_mime_multipart_get_count)(multipart));
    for (size_t i = 0; i < part.parts.size(); ++i) {
      RETURN_IF_ERROR(
          ReadMimeObject(GMIME(g_mime_multipart_get_part)(multipart, static_cast<int>(i)),
                         depth + 1, part.parts[i]));
    }
  } else if (auto* leaf = As<GMimePart>(object, GMIME(g_mime_part_get_type)())) {
    part.charset = parameter("charset");
    part.name = base::RepairUtf8(OrEmpty(GMIME(g_mime_part_get_filename)(leaf)));
    part.attached = GMIME(g_mime_part_is_attachment)(leaf) != 0;
    part.flowed = parameter("format") == "flowed" && parameter("delsp") == "yes";
    part.content = ContentOf(leaf);
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<MimePart> ParseMessage(std::string_view bytes) {
  if (Library() == nullptr) {
    return absl::InvalidArgumentError(
        "mail, which cannot be read without GMime; install the package libgmime-3.0-0");
  }
  [[maybe_unused]] static const bool started = (GMIME(g_mime_init)(), true);
  const auto stream = Owned(GMIME(g_mime_stream_mem_new_with_buffer)(bytes.data(), bytes.size()));
  const auto parser = Owned(GMIME(g_mime_parser_new_with_stream)(stream.get()));
  const auto message = Owned(GMIME(g_mime_parser_construct_message)(parser.get(), nullptr));
  if (message == nullptr) {
    return absl::InvalidArgumentError(
        "damaged: it does not begin with the header of a message; save the mail again, or read it "
        "with --input-format text");
  }
  MimePart part;
  RETURN_IF_ERROR(ReadMessage(message.get(), 0, part));
  return part;
}

}  // namespace reprise::io::markup

#include "index/io/formats/archive.h"

#include <archive.h>
#include <archive_entry.h>

#include <algorithm>
#include <cstdio>

#include "index/base/ascii.h"
#include "index/base/quote.h"
#include "index/io/format.h"

namespace reprise::io::formats {

Archive::Archive(stream::ByteSource& source, bool is_zip)
    : source_(source), archive_(archive_read_new(), archive_read_free) {
  archive* const handle = archive_.get();
  is_zip ? archive_read_support_format_zip(handle) : archive_read_support_format_tar(handle);
  archive_read_set_callback_data(handle, this);
  archive_read_set_read_callback(handle, [](archive*, void* data, const void** out) -> la_ssize_t {
    Archive& self = *static_cast<Archive*>(data);
    const absl::StatusOr<size_t> count = self.source_.Read(self.piece_.data(), self.piece_.size());
    *out = self.piece_.data();
    self.offset_ += count.value_or(0);
    return count.ok() ? static_cast<la_ssize_t>(*count) : ARCHIVE_FATAL;
  });
  if (source.size()) {
    source.Seek(0);
    archive_read_set_seek_callback(handle, [](archive*, void* data, la_int64_t by, int from) {
      Archive& self = *static_cast<Archive*>(data);
      const uint64_t size = *self.source_.size();
      const uint64_t base = from == SEEK_SET ? 0 : from == SEEK_CUR ? self.offset_ : size;
      self.offset_ = std::min(base + by, size);
      self.source_.Seek(self.offset_);
      return static_cast<la_int64_t>(self.offset_);
    });
  }
  opened_ = archive_read_open1(handle) == ARCHIVE_OK;
}

absl::Status Archive::Damage() const {
  const char* detail = archive_error_string(archive_.get());
  return absl::InvalidArgumentError(
      absl::StrCat("damaged or cut off (",
                   base::EscapeBadBytes(base::Trim(detail == nullptr ? "no detail" : detail)),
                   "); get a new copy"));
}

absl::StatusOr<std::optional<Archive::Member>> Archive::Next() {
  if (!opened_) return Damage();
  while (true) {
    archive_entry* entry = nullptr;
    const int result = archive_read_next_header(archive_.get(), &entry);
    if (result == ARCHIVE_EOF) return std::nullopt;
    if (result != ARCHIVE_OK && result != ARCHIVE_WARN) return Damage();
    if (archive_entry_filetype(entry) == AE_IFDIR) continue;
    const char* name = archive_entry_pathname(entry);
    Member member{.name = name == nullptr ? "unnamed" : name,
                  .size = static_cast<uint64_t>(archive_entry_size(entry))};
    if (archive_entry_is_encrypted(entry) != 0) member.refusal = Encrypted();
    if (archive_entry_filetype(entry) != AE_IFREG || archive_entry_hardlink(entry) != nullptr) {
      member.refusal = absl::InvalidArgumentError(
          "a link or device, which is not followed; pack the file itself");
    }
    return member;
  }
}

absl::StatusOr<size_t> Archive::Read(char* out, size_t size) {
  const la_ssize_t count = archive_read_data(archive_.get(), out, size);
  if (count < 0) return Damage();
  return static_cast<size_t>(count);
}

}  // namespace reprise::io::formats

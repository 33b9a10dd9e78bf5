#ifndef REPRISE_INDEX_IO_INPUT_H_
#define REPRISE_INDEX_IO_INPUT_H_

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "index/io/format.h"
#include "index/io/options.h"
#include "index/io/stream/byte_source.h"
#include "index/io/stream/unpacker.h"
#include "index/io/stream/walk.h"

namespace reprise::io {

// An open file with its compression taken off and its format known. Nothing of it has been
// consumed, so a pipe can be handed to whichever reader suits its format.
struct Input {
  std::string name;  // Valid UTF-8: the id of a file, and the start of its messages.
  Format format = Format::kText;
  std::optional<uint64_t> stored_size;  // With its compression on; unknown for a pipe.
  std::unique_ptr<stream::PeekableSource> bytes;
  // Where `bytes` come from, if they have checksums. See VerifyChecksums().
  std::shared_ptr<stream::Unpacker> unpacker;
  bool from_path = false;  // It is neither an upload nor a member of an archive.
};

// Opens a file, or standard input for "-". The error names the file.
absl::StatusOr<Input> OpenInput(const std::string& path, const ReadOptions& options,
                                stream::ByteCounter counter = nullptr);

// The same for a file that a walk has listed. Gives nothing, and tells `warn` why, for one that is
// no document: a side file of a data set, or a report of ours.
absl::StatusOr<std::optional<Input>> OpenListed(const stream::FileWalker::File& file,
                                                const ReadOptions& options,
                                                stream::ByteCounter counter, const Warn& warn);

// Opens bytes from elsewhere. `name` is a hint at the format, and may be empty. `self_checking` is
// as for stream::Unpacker.
Input MakeInput(std::string_view name, std::unique_ptr<stream::ByteSource> bytes,
                const ReadOptions& options, bool self_checking = false);

// Reads a packed input to its end, and then sets it back to its start. Fails if it is damaged, so
// that none of its records is used; a cut-off file passes, and fails later at the cut. `on_read`
// gets the size of each piece, and an error from it ends the reading. Errors do not name the file.
absl::Status VerifyChecksums(Input& input, const std::function<absl::Status(size_t)>& on_read);

// Whether JsonLinesChunker reads it: JSON Lines, or other JSON that is turned into lines.
inline bool IsJsonLines(const Input& input) { return input.format == Format::kJson; }

// Refuses an unknown encoding or format, before any file is read.
absl::Status CheckReadOptions(const ReadOptions& options);

}  // namespace reprise::io

#endif  // REPRISE_INDEX_IO_INPUT_H_

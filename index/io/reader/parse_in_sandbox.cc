#include "index/io/reader/parse_in_sandbox.h"

#include "index/io/sandbox/parser_process.h"

namespace reprise::io::reader {

absl::StatusOr<formats::Extract> ParseInSandbox(const std::string& origin, Format format,
                                                std::string_view bytes,
                                                const ReadOptions& options) {
  sandbox::ParserProcess parser(
      {.name = origin,
       .format = format,
       .bytes = std::make_unique<stream::PeekableSource>(stream::ViewSource(bytes))},
      options);
  ASSIGN_OR_RETURN(sandbox::Packet answer, parser.Open());
  std::optional<formats::Extract> extract = sandbox::DecodeExtract(std::move(answer.bytes));
  if (!extract) return absl::InternalError("the parser's answer made no sense");
  return *std::move(extract);
}

}  // namespace reprise::io::reader

#ifndef REPRISE_INDEX_IO_MARKUP_SUBTITLES_H_
#define REPRISE_INDEX_IO_MARKUP_SUBTITLES_H_

#include <string>

#include "index/io/formats/extract.h"

namespace reprise::io::markup {

// What is said in a file of SubRip, WebVTT or SubStation Alpha, without its times and styles.
absl::StatusOr<formats::Extract> ExtractSubtitles(std::string bytes, const std::string& encoding);

}  // namespace reprise::io::markup

#endif  // REPRISE_INDEX_IO_MARKUP_SUBTITLES_H_

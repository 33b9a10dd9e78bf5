// The shapes and pictures of Office 97 to 2003 ([MS-ODRAW]). RTF spells out the same properties.
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#ifndef REPRISE_INDEX_IO_OFFICE_LEGACY_OFFICE_ART_H_
#define REPRISE_INDEX_IO_OFFICE_LEGACY_OFFICE_ART_H_

#include "index/io/office/common/text_style.h"

namespace reprise::io::office::legacy {

struct ArtShape {
  uint32_t id = 0;
  uint32_t picture = 0;  // From 1, in the drawing's store of pictures.
  bool hidden = false;
  bool filled = true;
  uint32_t fill_type = 0;  // 0 for one colour.
  uint32_t fill_color = kWhite;
  uint32_t opacity = 1 << 16;
  std::string word_art;

  Paint Fill() const;
};

class ArtDrawing {
 public:
  // `content` is a document's OfficeArtContent. Its pictures lie in `main_stream`.
  ArtDrawing(std::string_view content, std::string_view main_stream);

  // The shape with this id, and if it is a group, those in it.
  std::vector<ArtShape> TakeShapes(uint32_t id);
  // The image file, which is given once. Empty if the document lacks it.
  std::optional<std::string> TakePicture(uint32_t number);
  // The colour of the page.
  Color background() const { return background_; }

 private:
  // `group` is the id of the outermost group around the records, or 0.
  void ReadRecords(std::string_view records, uint32_t group, int depth);

  std::string_view main_stream_;
  uint32_t picture_count_ = 0;
  std::map<uint32_t, std::string_view> pictures_;
  std::map<uint32_t, std::vector<ArtShape>> shapes_;
  Color background_ = kWhite;
};

// The image file in the records of a picture that stands in a line of text, or empty.
std::string InlinePicture(std::string_view records);

}  // namespace reprise::io::office::legacy

#endif  // REPRISE_INDEX_IO_OFFICE_LEGACY_OFFICE_ART_H_

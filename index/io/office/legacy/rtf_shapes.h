#ifndef REPRISE_INDEX_IO_OFFICE_LEGACY_RTF_SHAPES_H_
#define REPRISE_INDEX_IO_OFFICE_LEGACY_RTF_SHAPES_H_

#include <string>
#include <string_view>

#include "index/io/office/common/floating_shapes.h"
#include "index/io/office/common/output.h"
#include "index/io/office/legacy/office_art.h"

namespace reprise::io::office::legacy {

// Bytes that RTF spells in hexadecimal, or now and then gives as they are.
class HexBytes {
 public:
  void AddDigit(char digit);
  void AddBytes(std::string_view bytes) { bytes_ += bytes; }
  const std::string& bytes() const { return bytes_; }

 private:
  std::string bytes_;
  bool in_byte_ = false;
};

// A group \pict.
class RtfPicture {
 public:
  void Set(std::string_view word, int number);
  HexBytes& data() { return data_; }
  void AddTo(Output& output) const;

 private:
  HexBytes data_;
  bool is_bitmap_ = false;
  double width_ = 0, height_ = 0;  // In points.
  double scale_x_ = 1, scale_y_ = 1;
};

// Hands over the content of a group \objdata. The result is that of AddEmbeddedFile().
bool AddRtfObject(std::string_view data, Output& output);

// A group \shpinst.
class RtfShape {
 public:
  void Set(std::string_view word, int number);
  // One of the properties that a group \sp names.
  void SetProperty(std::string_view name, std::string_view value);
  void MarkText() { has_text_ = true; }

  Paint Fill() const { return art_.Fill(); }
  bool IsHidden(double page_size) const;
  // Call it at the end of the group.
  void AddTo(Output& output, FloatingShapes& floating, double page_size) const;

 private:
  ArtShape art_;
  double left_ = 0, top_ = 0, right_ = 0, bottom_ = 0;  // In points.
  bool behind_text_ = false;
  bool unwrapped_ = false;
  bool has_text_ = false;
  bool is_rectangle_ = false;
};

}  // namespace reprise::io::office::legacy

#endif  // REPRISE_INDEX_IO_OFFICE_LEGACY_RTF_SHAPES_H_

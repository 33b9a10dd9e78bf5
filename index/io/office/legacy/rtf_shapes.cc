#include "index/io/office/legacy/rtf_shapes.h"

#include "index/base/ascii.h"
#include "index/io/office/common/binary.h"
#include "index/io/office/common/embedded.h"
#include "index/io/office/common/pictures.h"

namespace reprise::io::office::legacy {

void HexBytes::AddDigit(char digit) {
  if (!absl::ascii_isxdigit(digit)) return;
  const int value =
      absl::ascii_isdigit(digit) ? digit - '0' : absl::ascii_tolower(digit) - 'a' + 10;
  if (in_byte_) {
    bytes_.back() = static_cast<char>(bytes_.back() | value);
  } else {
    bytes_ += static_cast<char>(value << 4);
  }
  in_byte_ = !in_byte_;
}

void RtfPicture::Set(std::string_view word, int number) {
  if (word == "dibitmap") is_bitmap_ = true;
  if (word == "picwgoal") width_ = number / 20.0;
  if (word == "pichgoal") height_ = number / 20.0;
  if (word == "picscalex") scale_x_ = number / 100.0;
  if (word == "picscaley") scale_y_ = number / 100.0;
}

void RtfPicture::AddTo(Output& output) const {
  if (data_.bytes().empty()) return;
  output.AddPicture(is_bitmap_ ? BitmapFile(data_.bytes()) : data_.bytes(), width_ * scale_x_,
                    height_ * scale_y_);
}

bool AddRtfObject(std::string_view data, Output& output) {
  // It has the form of OLE 1: a version, a kind, three strings, and the object's own bytes.
  constexpr uint32_t kEmbedded = 2;
  if (U32(data, 4) != kEmbedded) return AddEmbeddedFile("", output);
  const std::string_view program = Slice(data, 12, U32(data, 8));
  data = Slice(data, 8);
  for (int i = 0; i < 3; ++i) data = Slice(data, 4 + size_t{U32(data, 0)});
  const std::string_view content = Slice(data, 4, U32(data, 0));
  if (program.starts_with("Package") && AddPackagedFile(content, output)) return true;
  return AddEmbeddedFile(content, output);
}

void RtfShape::Set(std::string_view word, int number) {
  constexpr int kNoWrapping = 3;
  if (word == "shpleft") left_ = number / 20.0;
  if (word == "shptop") top_ = number / 20.0;
  if (word == "shpright") right_ = number / 20.0;
  if (word == "shpbottom") bottom_ = number / 20.0;
  if (word == "shpwr") unwrapped_ = number == kNoWrapping;
  if (word == "shpfblwtxt") behind_text_ = number != 0;
}

void RtfShape::SetProperty(std::string_view name, std::string_view value) {
  const auto number = static_cast<uint32_t>(CountIn(base::Trim(value)));
  name = base::Trim(name);
  if (name == "fillType") art_.fill_type = number;
  if (name == "fillColor") art_.fill_color = number;
  if (name == "fillOpacity") art_.opacity = number;
  if (name == "fFilled") art_.filled = number != 0;
  if (name == "fHidden") art_.hidden = number != 0;
  if (name == "fBehindDocument") behind_text_ = number != 0;
  if (name == "gtextUNICODE") art_.word_art = value;
  if (name == "pib") art_.picture = 1;
  if (name == "shapeType") is_rectangle_ = number == 1;
}

bool RtfShape::IsHidden(double page_size) const {
  return art_.hidden || IsOffPage(left_ > 0 ? left_ : std::min(right_, 0.0), page_size);
}

void RtfShape::AddTo(Output& output, FloatingShapes& floating, double page_size) const {
  if (IsHidden(page_size)) return;
  output.AddAppendix(art_.word_art);
  floating.Add(art_.picture != 0 ? kUnknownColor : Fill().color, right_ - left_, bottom_ - top_,
               behind_text_);
  if (is_rectangle_ && Fill().opaque && unwrapped_ && !behind_text_ && !has_text_) {
    output.AddCover(right_ - left_, bottom_ - top_);
  }
}

}  // namespace reprise::io::office::legacy

// What can be learnt of a picture without decoding its pixels.
#include <string>
#include <string_view>

#ifndef REPRISE_INDEX_IO_OFFICE_COMMON_PICTURES_H_
#define REPRISE_INDEX_IO_OFFICE_COMMON_PICTURES_H_

#include <vector>

namespace reprise::io::office {
inline namespace common {

// Whether it is sure to hide what lies behind it: a JPEG file, or a PNG file without transparency.
bool IsOpaquePicture(std::string_view bytes);

// Whether it is EMF, WMF or SVG. Text that is pasted "as a picture" stays text in these.
bool IsVectorPicture(std::string_view bytes);

struct VectorPicture {
  std::string text;                  // In the order of drawing. Empty if it is not all readable.
  std::vector<std::string> bitmaps;  // Image files.
};
VectorPicture ReadVectorPicture(std::string_view bytes);

// A BMP file from a device-independent bitmap, which lacks the file's header.
std::string BitmapFile(std::string_view bitmap);

}  // namespace common
}  // namespace reprise::io::office

#endif  // REPRISE_INDEX_IO_OFFICE_COMMON_PICTURES_H_

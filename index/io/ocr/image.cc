#include "index/io/ocr/image.h"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace reprise::io::ocr {
namespace {

constexpr int64_t kMaxMegapixels = 120;

bool IsTiff(std::string_view file) { return file.starts_with("II") || file.starts_with("MM"); }

int BigEndian(std::string_view bytes, size_t at, size_t size) {
  uint32_t value = 0;
  for (const char c : bytes.substr(at, size)) value = value << 8 | static_cast<uint8_t>(c);
  return static_cast<int>(value & INT32_MAX);
}

// Leptonica keeps the bytes of each 32-bit word from the most significant one.
uint8_t* RowOf(Pix* pix, int y) {
  const Library& lib = library();
  return reinterpret_cast<uint8_t*>(lib.pixGetData(pix) + ptrdiff_t{y} * lib.pixGetWpl(pix));
}

Bitmap ToBitmap(Image grey) {
  const Library& lib = library();
  lib.pixEndianByteSwap(grey.get());
  Bitmap bitmap = Bitmap::Of(lib.pixGetWidth(grey.get()), lib.pixGetHeight(grey.get()));
  for (int y = 0; y < bitmap.height; ++y) {
    std::memcpy(&bitmap.at(0, y), RowOf(grey.get(), y), bitmap.width);
  }
  return bitmap;
}

Image ToImage(const Bitmap& bitmap) {
  Image image(library().pixCreate(bitmap.width, bitmap.height, 8));
  if (!image) return image;
  for (int y = 0; y < bitmap.height; ++y) {
    std::memcpy(RowOf(image.get(), y), &bitmap.at(0, y), bitmap.width);
  }
  library().pixEndianByteSwap(image.get());
  return image;
}

// Leptonica refuses some steps, as for a very small picture. They are then left out.
void Replace(Image& image, Pix* better) {
  if (better != nullptr) image.reset(better);
}

}  // namespace

std::optional<std::pair<int, int>> PixelSize(std::string_view file) {
  if (file.size() < 24) return std::nullopt;
  if (file.starts_with("\x89PNG")) return std::pair(BigEndian(file, 16, 4), BigEndian(file, 20, 4));
  if (file.starts_with("GIF8")) {
    return std::pair(BigEndian(file, 6, 1) + 256 * BigEndian(file, 7, 1),
                     BigEndian(file, 8, 1) + 256 * BigEndian(file, 9, 1));
  }
  if (!file.starts_with("\xFF\xD8")) return std::nullopt;
  for (size_t at = 2; at + 9 <= file.size(); at += 2 + BigEndian(file, at + 2, 2)) {
    const int marker = BigEndian(file, at, 2);
    if (marker >= 0xFFC0 && marker <= 0xFFC2) {  // The start of a frame.
      return std::pair(BigEndian(file, at + 7, 2), BigEndian(file, at + 5, 2));
    }
  }
  return std::nullopt;
}

int CountPages(std::string_view file) {
  if (!IsTiff(file)) return 1;
  int count = 1;
  if (FILE* const stream = fmemopen(const_cast<char*>(file.data()), file.size(), "rb")) {
    library().tiffGetCount(stream, &count);
    std::fclose(stream);
  }
  return std::max(count, 1);
}

absl::StatusOr<Bitmap> DecodePage(std::string_view file, int page) {
  constexpr size_t kShortestFile = 12;
  const Library& lib = library();
  auto [width, height] = PixelSize(file).value_or(std::pair(0, 0));
  if (width == 0 && file.size() >= kShortestFile) {
    lib.pixReadHeaderMem(file.data(), file.size(), nullptr, &width, &height, nullptr, nullptr,
                         nullptr);
  }
  if (int64_t{width} * height > kMaxMegapixels * 1'000'000) {
    return absl::InvalidArgumentError(absl::StrCat("an image of more than the limit of ",
                                                   kMaxMegapixels, " megapixels; scale it down"));
  }
  Image image;
  if (file.size() >= kShortestFile) {
    image.reset(IsTiff(file) ? lib.pixReadMemTiff(file.data(), file.size(), page)
                             : lib.pixReadMem(file.data(), file.size()));
  }
  int across = 0;
  int down = 0;
  if (image) {
    lib.pixGetResolution(image.get(), &across, &down);
    Replace(image, lib.pixRemoveAlpha(image.get()));
    image.reset(lib.pixConvertTo8(image.get(), /*with_color_map=*/0));
  }
  if (!image) {
    return absl::InvalidArgumentError(
        "a picture that is damaged, or of a kind that OCR cannot open; save it as PNG or JPEG");
  }
  // The pixels of a fax are twice as high as wide.
  if (down > 0 && across / 3 > down / 2 && across / 3 < down) {
    Replace(image, lib.pixScale(image.get(), 1, static_cast<float>(across) / down));
  }
  return ToBitmap(std::move(image));
}

Image Cleaned(const Bitmap& bitmap, const DetectedText& text) {
  // In pixels. Lower-case letters of 11 points have about 22 at 300 dpi.
  constexpr double kBestHeight = 22;
  // The grain of a photograph is not worth enlarging.
  const double most_pixels = text.has_prose() ? 40e6 : std::max<double>(4e6, bitmap.pixels.size());
  constexpr double kLeastSkew = 0.01;
  const Library& lib = library();
  Image image = ToImage(bitmap);
  if (!image) return image;
  if (text.light_on_dark) lib.pixInvert(image.get(), image.get());

  const double scale =
      std::min(std::clamp(kBestHeight / std::max(text.letter_height, 1.0), 0.25, 4.0),
               std::sqrt(most_pixels / static_cast<double>(bitmap.pixels.size())));
  if (scale < 0.6 || scale > 1.3) Replace(image, lib.pixScale(image.get(), scale, scale));
  // A slight blur takes out the grain of a scanner, and joins the dots of dithered print.
  Replace(image, lib.pixBlockconv(image.get(), 1, 1));
  Replace(image, lib.pixBackgroundNormMorph(image.get(), nullptr, /*reduction=*/8, /*size=*/9,
                                            /*paper=*/240));
  if (std::abs(text.skew) > kLeastSkew) {
    constexpr int kAreaMap = 1;
    constexpr int kBringInWhite = 1;
    Replace(image,
            lib.pixRotate(image.get(), static_cast<float>(-text.skew), kAreaMap, kBringInWhite,
                          lib.pixGetWidth(image.get()), lib.pixGetHeight(image.get())));
  }
  return image;
}

}  // namespace reprise::io::ocr
